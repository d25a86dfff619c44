// Loads the worker's program and hands it each request in turn. Whatever is posted that is not JSON is why it failed.

/** @type {Promise<{ serve: (request: string, bytes: Uint8Array) => void }> | undefined} */
let loading;

self.onmessage = async ({ data: [[glue, wasm], request, bytes] }) => {
  loading ??= Promise.all([import(glue), fetch(wasm, { cache: "no-cache" })]).then(async ([program, response]) => {
    await program.default({ module_or_path: await response.arrayBuffer() });
    return program;
  });
  try {
    (await loading).serve(request, bytes);
  } catch (error) {
    self.postMessage(
      `The worker failed, as it can on a damaged file, or when the network or the memory runs out (${error})`,
    );
  }
};
