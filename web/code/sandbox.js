// Gives the page interpreters that are safe for a stranger's program. web/src/ui/code/runner.rs uses them.
//
// Each is a worker in a frame of its own. The frame has no origin, so it reaches neither the page nor its storage, and
// its policy, which the worker inherits, forbids every request. One port is the only way in or out.

const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob: data:; worker-src data:";
const FRAME = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>
addEventListener("message", ({ data, ports }) => {
  const worker = new Worker("data:text/javascript," + encodeURIComponent(data), { type: "module" });
  worker.onerror = () => ports[1].postMessage(null);
  worker.postMessage(null, [ports[0]]);
}, { once: true });
</script>`;
/** In bytes: how much printed text is shown, and how much ends the run. */
const PRINTING = { shown: 20_000, most: 1_000_000 };

/**
 * Why a promise of this module is rejected. `ended` is `unavailable`, `crash`, `flood`, or what `close` was given.
 * @typedef {{ ended: string, detail?: string }} Ending
 */

/** @type {(detail: string) => Ending} */
const unavailable = (detail) => ({ ended: "unavailable", detail });

class Sandbox {
  #frame = document.createElement("iframe");
  #port;
  /** @type {PromiseWithResolvers<any> | undefined} */
  #waiting;
  /** @type {Ending | undefined} */
  #ending;
  /** @type {(text: string, cut: boolean) => void} */
  onprint = () => {};

  /** @param {string} source The worker's. */
  constructor(source) {
    const channel = new MessageChannel();
    const errors = new MessageChannel();
    this.#port = channel.port1;
    this.#port.onmessage = ({ data }) => {
      if (data?.ended) this.close(data);
      else if (typeof data?.printed === "string") this.onprint(data.printed, data.cut === true);
      else this.#waiting?.resolve(data);
    };
    errors.port1.onmessage = () => this.close({ ended: "crash", detail: "its worker failed" });
    this.#frame.setAttribute("sandbox", "allow-scripts");
    this.#frame.hidden = true;
    this.#frame.title = "Python";
    this.#frame.srcdoc = FRAME;
    this.#frame.onload = () => this.#frame.contentWindow?.postMessage(source, "*", [channel.port2, errors.port2]);
    document.body.append(this.#frame);
  }

  /** @param {object} message */
  ask(message) {
    if (this.#ending) return Promise.reject(this.#ending);
    this.#waiting = Promise.withResolvers();
    this.#port.postMessage(message);
    return this.#waiting.promise;
  }

  /**
   * A worker cannot outlive its frame.
   * @param {Ending} ending
   */
  close(ending) {
    this.#ending ??= ending;
    this.#port.onmessage = null;
    this.#port.close();
    this.#frame.remove();
    this.#waiting?.reject(this.#ending);
  }
}

/** @type {Set<(share: number) => void>} Those who wait for the download. */
const watchers = new Set();

/** @param {string} name */
async function fetchFile(name) {
  const response = await fetch(new URL(name, import.meta.url), { cache: "no-cache" });
  if (!response.ok) throw new Error(`${name} gave ${response.status}`);
  return response;
}

async function fetchArchive() {
  const { bytes } = await (await fetchFile("code.json")).json();
  let received = 0;
  const counter = new TransformStream({
    transform(chunk, stream) {
      received += chunk.length;
      watchers.forEach((watcher) => watcher(Math.min(received / bytes, 1)));
      stream.enqueue(chunk);
    },
  });
  return new Response((await fetchFile("code-python.zip")).body?.pipeThrough(counter)).blob();
}

async function prepare() {
  const fetches = Promise.all([fetchFile("code-worker.js").then((response) => response.text()), fetchArchive()]);
  const [source, archive] = await fetches.catch((error) => {
    throw unavailable(`Python could not be fetched: ${error.message}. Check the connection, and try again.`);
  });
  const maker = new Sandbox(source);
  const image = await maker.ask({ archive });
  return { source, image, maker };
}

/** @type {ReturnType<typeof prepare> | undefined} */
let prepared;

async function restore() {
  prepared ??= prepare();
  try {
    const { source, image, maker } = await prepared;
    const sandbox = new Sandbox(source);
    // A browser takes a large blob's bytes over at leisure, so their maker stays until they have been read once.
    await sandbox.ask({ image, printing: PRINTING }).finally(() => maker.close({ ended: "done" }));
    return sandbox;
  } catch (ending) {
    // The next run tries again.
    prepared = undefined;
    throw unavailable(/** @type {Ending} */ (ending).detail ?? `Python could not start. ${ending}`);
  }
}

/** @type {Promise<Sandbox>[]} They are restored ahead of need, so that Run does not wait. */
let spares = [];
/** A second spare is made between runs, so that making the next one takes no processor from a run. */
const SPARES = { duringRun: 1, betweenRuns: 2 };

/** @param {number} count */
function keepSpares(count) {
  if (spares.length >= count) return;
  const spare = restore();
  spares.push(spare);
  spare.catch(() => (spares = spares.filter((other) => other !== spare)));
}

/** @param {Sandbox} sandbox Its run was stopped before it began. */
function keepUnused(sandbox) {
  if (spares.length < SPARES.betweenRuns) spares.unshift(Promise.resolve(sandbox));
  else sandbox.close({ ended: "done" });
}

/** One run's Python. */
export class Interpreter {
  /** @type {Sandbox | undefined} */
  #sandbox;
  /** @type {PromiseWithResolvers<void>} */
  #ready = Promise.withResolvers();
  #closed = false;

  /**
   * @param {(share: number) => void} onfetch
   * @param {(text: string, cut: boolean) => void} onprint
   */
  constructor(onfetch, onprint) {
    const restoring = spares.shift() ?? restore();
    watchers.add(onfetch);
    this.#ready.promise.catch(() => {}).then(() => watchers.delete(onfetch));
    restoring.then((sandbox) => {
      if (this.#closed) return keepUnused(sandbox);
      this.#sandbox = sandbox;
      sandbox.onprint = onprint;
      this.#ready.resolve();
      keepSpares(SPARES.duringRun);
    }, this.#ready.reject);
  }

  ready() {
    return this.#ready.promise;
  }

  /**
   * @param {string} header
   * @param {Uint8Array} floats
   */
  ask(header, floats) {
    return this.#sandbox?.ask({ header, floats });
  }

  /** @param {string} ended What any promise that is waiting is rejected with. */
  close(ended) {
    this.#closed = true;
    this.#ready.reject({ ended });
    this.#sandbox?.close({ ended });
    if (this.#sandbox) keepSpares(SPARES.betweenRuns);
  }
}

/** @param {ConstructorParameters<typeof Interpreter>} listeners */
export const openInterpreter = (...listeners) => new Interpreter(...listeners);
