// Serves a built page on loopback under a sub-path, as GitHub Pages does.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };

/** Resolves to the page's address. It does not keep the process alive. */
export async function serve(folder = "dist") {
  const server = createServer(async (request, response) => {
    const name = request.url === "/some/folder/" ? "index.html" : basename(request.url);
    const body = await readFile(join(folder, name)).catch(() => null);
    if (!body || !request.url.startsWith("/some/folder/")) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  server.unref();
  return `http://127.0.0.1:${server.address().port}/some/folder/`;
}
