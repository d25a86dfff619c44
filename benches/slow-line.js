// A proxy on loopback that delivers a server's answers no sooner than a slow line would.
import { connect, createServer } from "node:net";
import { setTimeout as wait } from "node:timers/promises";

const PIECE_BYTES = 8192;

/**
 * Resolves to `address` as seen through a line of so many bytes a second, and so many ms there and back.
 * @type {(address: string, line: {bytes: number, ms: number}) => Promise<string>}
 */
export async function slowLine(address, line) {
  const url = new URL(address);
  const [host, port] = [url.hostname, Number(url.port)];
  // All connections share the line. Times are planned ahead, so that a late timer costs no bandwidth.
  let freeAt = 0;
  const proxy = createServer({ noDelay: true }, async (client) => {
    const server = connect({ host, port });
    let askedAt = 0;
    client.on("data", () => (askedAt = performance.now())).pipe(server);
    for (const socket of [client, server]) socket.on("error", () => client.destroy());
    for await (const chunk of server) {
      for (let start = 0; start < chunk.length; start += PIECE_BYTES) {
        const piece = chunk.subarray(start, start + PIECE_BYTES);
        freeAt = Math.max(freeAt, askedAt + line.ms) + (1000 * piece.length) / line.bytes;
        const early = freeAt - performance.now();
        if (early > 0) await wait(early);
        client.write(piece);
      }
    }
    client.end();
  });
  await new Promise((resolve) => proxy.listen(0, host, resolve));
  proxy.unref();
  url.port = String(proxy.address().port);
  return url.href;
}
