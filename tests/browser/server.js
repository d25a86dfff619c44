// Serves dist/ on loopback under a sub-path, as GitHub Pages does.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname } from "node:path";
import { gzipSync } from "node:zlib";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };

/** Resolves to the page's address. With `gzip` it compresses, as a host would. It does not keep the process alive. */
export async function serve({ gzip = false } = {}) {
  const packed = new Map();
  const server = createServer(async (request, response) => {
    const name = request.url === "/some/folder/" ? "index.html" : basename(request.url);
    const body = await readFile(new URL(`../../dist/${name}`, import.meta.url)).catch(() => null);
    if (!body || !request.url.startsWith("/some/folder/")) return response.writeHead(404).end();
    if (gzip && !packed.has(name)) packed.set(name, gzipSync(body));
    response.writeHead(200, { "content-type": TYPES[extname(name)], ...(gzip && { "content-encoding": "gzip" }) });
    response.end(packed.get(name) ?? body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  server.unref();
  return `http://127.0.0.1:${server.address().port}/some/folder/`;
}
