// Python, in a worker inside the sandboxed frame. sandbox.js is the other end of its port.
//
// Starting Python and importing NumPy takes seconds. So the first worker does only that, and hands back an image of its
// files and memory. Each run then gets a new worker, restored from the image, which no program has ever touched.

/** @typedef {{ files: Blob, index: [name: string, start: number, end: number][], memory: Blob }} Image */
/** @typedef {Map<string, Uint8Array<ArrayBuffer>>} Files */

const SITE = "/site";
/** Where Pyodide is told that its files are. No server has this address. */
const PYODIDE_URL = "http://python.invalid/";
const MOST_MEMORY = 2 ** 30;
const MOST_WRITTEN = 2 ** 26;
const PAGE_BYTES = 2 ** 16;
// Each compiled module is imported now, because the image cannot take in one that is loaded later.
const PRELUDE = `
import sys
sys.path.insert(0, "${SITE}")
sys.dont_write_bytecode = True
import dataclasses, random, numpy.fft, numpy.linalg, numpy.ma, numpy.random
from lidgpr._robots.session import Session
session = Session()
random.seed(0)
numpy.random.seed(0)

def answer(header, floats):
    try:
        return session.answer(header, floats.to_bytes())
    finally:
        sys.__stdout__.flush()
`;

/**
 * Reads an archive of pack.py's, in which every entry is deflated and has its sizes in front.
 * @param {Blob} archive
 * @returns {Promise<Files>}
 */
async function unzip(archive) {
  const bytes = await archive.arrayBuffer();
  const view = new DataView(bytes);
  /** @type {Files} */
  const files = new Map();
  for (let at = 0; view.getUint32(at, true) === 0x04034b50;) {
    const name = new Uint8Array(bytes, at + 30, view.getUint16(at + 26, true));
    const start = at + 30 + name.length + view.getUint16(at + 28, true);
    at = start + view.getUint32(at + 18, true);
    const inflated = new Response(bytes.slice(start, at)).body?.pipeThrough(new DecompressionStream("deflate-raw"));
    files.set(new TextDecoder().decode(name), new Uint8Array(await new Response(inflated).arrayBuffer()));
  }
  if (!files.has("pyodide.mjs")) throw new Error("code-python.zip is damaged");
  return files;
}

/**
 * Writes the packages' files, and links their compiled modules before Python starts. They then lie at the same
 * addresses in every worker, as the image's pointers need.
 * @param {any} emscripten
 * @param {Files} files
 */
function install(emscripten, files) {
  for (const [name, bytes] of files) {
    if (!name.startsWith("site/")) continue;
    const path = `/${name}`;
    emscripten.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    emscripten.FS.writeFile(path, bytes, { canOwn: true });
    if (!name.endsWith(".so")) continue;
    emscripten.loadDynamicLibrary(path, { global: false, nodelete: true }, {});
    for (const [symbol, entry] of Object.entries(emscripten.LDSO.loadedLibsByName[path].exports)) {
      if (symbol.startsWith("PyInit_")) emscripten.addFunction(entry);
    }
  }
}

/**
 * @param {Files} files
 * @param {object} options Those of `loadPyodide` that make or load a snapshot.
 */
async function startPyodide(files, options) {
  /** @type {(name: string, type: string) => Blob} */
  const blob = (name, type) => new Blob([files.get(name) ?? ""], { type });
  /** @param {string} name */
  const script = (name) => import(URL.createObjectURL(blob(name, "text/javascript")));
  const [{ loadPyodide }, runtime] = await Promise.all([script("pyodide.mjs"), script("pyodide.asm.mjs")]);
  const blockedFetch = fetch;
  // Pyodide asks for its WebAssembly and its standard library by address.
  self.fetch = async (address, settings) => {
    const file = files.get(String(address).replace(PYODIDE_URL, ""));
    return file
      ? new Response(file, { headers: { "content-type": "application/wasm" } })
      : blockedFetch(address, settings);
  };
  /** @param {any} settings */
  const createPyodideModule = (settings) =>
    runtime.default({
      ...settings,
      onRuntimeInitialized() {
        install(this, files);
        // Pyodide asks for this much room for the image, but its build has a fixed first size.
        if (settings.INITIAL_MEMORY > this.HEAP8.length) this.growMemory(settings.INITIAL_MEMORY);
      },
    });
  const pyodide = await loadPyodide({
    indexURL: PYODIDE_URL,
    lockFileContents: await blob("pyodide-lock.json", "").text(),
    env: { PYTHONHASHSEED: "0" },
    jsglobals: {},
    createPyodideModule,
    ...options,
  });
  self.fetch = blockedFetch;
  return pyodide;
}

/**
 * @param {Blob} archive
 * @returns {Promise<Image>}
 */
async function makeImage(archive) {
  const files = await unzip(archive);
  // The file system takes the bytes over, so they are copied first.
  const packed = new Blob([...files.values()]);
  let end = 0;
  /** @type {Image["index"]} */
  const index = [...files].map(([name, bytes]) => [name, end, (end += bytes.length)]);
  const pyodide = await startPyodide(files, { _makeSnapshot: true });
  pyodide.runPython(PRELUDE);
  return { files: packed, index, memory: new Blob([pyodide.makeMemorySnapshot()]) };
}

/**
 * Past these limits Python raises MemoryError or OSError, where otherwise the browser might close the whole page.
 * @param {any} fileSystem
 */
function limitMemory(fileSystem) {
  const grow = WebAssembly.Memory.prototype.grow;
  /** @param {number} pages */
  WebAssembly.Memory.prototype.grow = function (pages) {
    if (this.buffer.byteLength + pages * PAGE_BYTES > MOST_MEMORY) throw new RangeError("out of memory");
    return grow.call(this, pages);
  };
  const write = fileSystem.write;
  const NO_SPACE = 51;
  let written = 0;
  /** @type {(stream: any, bytes: unknown, offset: number, length: number, ...rest: unknown[]) => number} */
  fileSystem.write = (stream, bytes, offset, length, ...rest) => {
    if (fileSystem.isFile(stream.node.mode) && (written += length) > MOST_WRITTEN) {
      throw new fileSystem.ErrnoError(NO_SPACE);
    }
    return write.call(fileSystem, stream, bytes, offset, length, ...rest);
  };
}

/**
 * Passes on the start of what is printed, and says when there is far too much.
 * @param {MessagePort} port
 * @param {{ shown: number, most: number }} limits In bytes.
 */
function printer(port, limits) {
  const decoder = new TextDecoder();
  let count = 0;
  return {
    /** @param {Uint8Array} bytes */
    write(bytes) {
      const before = count;
      count += bytes.length;
      if (before <= limits.shown) {
        const printed = decoder.decode(bytes.slice(0, limits.shown - before), { stream: true });
        port.postMessage({ printed, cut: count > limits.shown });
      }
      if (before <= limits.most && count > limits.most) port.postMessage({ ended: "flood" });
      return bytes.length;
    },
  };
}

/**
 * Restores Python, and from then on answers each request on the port.
 * @param {MessagePort} port
 * @param {Image} image
 * @param {{ shown: number, most: number }} printing
 */
async function serve(port, image, printing) {
  const [packed, memory] = await Promise.all([image.files.arrayBuffer(), image.memory.arrayBuffer()]);
  const files = new Map(image.index.map(([name, start, end]) => [name, new Uint8Array(packed, start, end - start)]));
  const pyodide = await startPyodide(files, { _loadSnapshot: memory });
  const output = printer(port, printing);
  pyodide.setStdout(output);
  pyodide.setStderr(output);
  pyodide.setStdin({ stdin: () => null });
  limitMemory(pyodide.FS);
  const answer = pyodide.globals.get("answer");
  port.onmessage = ({ data }) => {
    try {
      const result = answer(data.header, data.floats);
      const [header, floats] = result.toJs();
      result.destroy();
      port.postMessage({ header, floats }, [floats.buffer]);
    } catch (error) {
      port.postMessage({ ended: "crash", detail: String(error).slice(0, 200) });
    }
  };
}

self.onmessage = ({ ports: [port] }) => {
  port.onmessage = async ({ data }) => {
    try {
      port.postMessage(
        data.archive ? await makeImage(data.archive) : (await serve(port, data.image, data.printing), {}),
      );
    } catch (error) {
      port.postMessage({ ended: "unavailable", detail: `Python could not start. ${error}` });
    }
  };
};
