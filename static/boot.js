// What must work without the Rust program: the theme, loading it, double clicks, and saying that it has stopped.

/**
 * @param {string} key
 * @returns {string | null}
 */
function stored(key) {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

document.documentElement.dataset.theme =
  stored("lidgpr.theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

// The first picture is of the opening scene, so it is shown only where the address asks for nothing else.
document.documentElement.toggleAttribute("data-linked", location.hash.length > 1);

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElement}
 */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

const parsed = new Promise((done) => addEventListener("DOMContentLoaded", done));
let givenUp = false;

/**
 * Puts a message in place of the page. Only the first is shown, as it names the cause.
 * @param {string} message
 * @param {...Node} extras
 */
function giveUp(message, ...extras) {
  if (givenUp) return;
  givenUp = true;
  const parts = [element("h1", {}, "LiDGPR"), element("p", { role: "alert" }, message), ...extras];
  const show = () => document.getElementById("app")?.replaceWith(element("main", { class: "splash" }, ...parts));
  // Removing a focused control calls back into the program, which may be in the middle of its panic.
  parsed.then(() => setTimeout(show));
}

/** The stored work may be what stopped the program, so it moves to the earlier work that Scenes lists. */
function putWorkAside() {
  const work = stored("lidgpr.work");
  if (work === null) return;
  // It goes first, as storage may have no room for two copies.
  localStorage.removeItem("lidgpr.work");
  try {
    localStorage.setItem("lidgpr.earlier", JSON.stringify([work, ...JSON.parse(stored("lidgpr.earlier") ?? "[]")]));
  } catch {
    // Without JSON's escapes it takes no more room than it did, and Scenes looks here too.
    localStorage.setItem("lidgpr.damaged", work);
  }
}

/** @type {() => string | undefined} */
let openScenario = () => undefined;

/** @param {() => string | undefined} scenario The program's way to write out the scenario that is open. */
function lidgprRescueWith(scenario) {
  openScenario = scenario;
}

/** If the program cannot say, it is taken from the stored work, whose first line is the view. */
function newestScenario() {
  const fromStorage = stored("lidgpr.work")?.replace(/^.*\n/, "");
  try {
    return openScenario() ?? fromStorage;
  } catch {
    return fromStorage;
  }
}

let crashed = false;

/** @param {string} cause */
function lidgprCrashed(cause) {
  // Asking for the scenario can crash the program again.
  if (crashed) return;
  crashed = true;
  const scenario = newestScenario();
  const actions = element("div", { class: "row" });
  if (scenario) {
    const href = URL.createObjectURL(new Blob([scenario], { type: "application/json" }));
    actions.append(element("a", { class: "button primary", href, download: "scenario.json" }, "Save the scenario"));
  }
  const again = element("button", { type: "button" }, "Start afresh");
  again.onclick = () => {
    // What is left of the program may store its work as the page goes, and this listener comes after its own.
    addEventListener("pagehide", putWorkAside);
    history.replaceState(null, "", location.href.split("#")[0]);
    location.reload();
  };
  actions.append(again);
  giveUp("The engine has stopped on a fault of its own.", actions, element("p", { class: "hint" }, cause));
}

/**
 * Large type does not depend on it, so a refusal passes in silence.
 * @param {boolean} on
 */
function lidgprFullScreen(on) {
  if (on) document.documentElement.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
}

/**
 * Makes a double click one click, since its second half may land on whatever the first has put under the pointer.
 * A held Enter is one press likewise. Within `data-repeats`, as on Step and Undo, every one counts.
 */
function ignoreRepeats() {
  /** @type {(target: EventTarget | null, selector: string) => Element | null} */
  const within = (target, selector) => (target instanceof Element ? target.closest(selector) : null);
  /** @type {EventTarget | null} */
  let firstTarget = null;
  /** @type {MouseEvent | null} */
  let repeatedPress = null;
  /** @param {MouseEvent} event */
  const isRepeat = ({ detail, target }) => {
    const repeater = within(target, "[data-repeats]");
    return detail > 1 && !(repeater && repeater === within(firstTarget, "[data-repeats]"));
  };
  /** @param {Event} event */
  const drop = (event) => {
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  const early = { capture: true };
  addEventListener("pointerdown", () => (repeatedPress = null), early);
  addEventListener(
    "mousedown",
    (event) => {
      if (event.detail <= 1) firstTarget = event.target;
      repeatedPress = isRepeat(event) ? event : null;
      // On the same element it may select a word. On another it would move a slider or open a list.
      if (repeatedPress && event.target !== firstTarget) event.preventDefault();
    },
    early,
  );
  // Pointer events have no count of clicks, so a repeat is known only after it has begun. One that moves is a drag.
  addEventListener(
    "pointerup",
    (event) => {
      const press = repeatedPress;
      if (!press || Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > 4) return;
      if (within(event.target, "input")) return;
      event.stopImmediatePropagation();
      event.target?.dispatchEvent(new PointerEvent("pointercancel", event));
    },
    early,
  );
  addEventListener("click", (event) => isRepeat(event) && drop(event), early);
  addEventListener(
    "keydown",
    (event) =>
      event.repeat && event.key === "Enter" && !within(event.target, "[data-repeats], textarea") && drop(event),
    early,
  );
}

ignoreRepeats();

const asksForClass = () => /[#&](host|join)([=&]|$)/.test(location.hash);
const isClass = asksForClass();

// Only the fragment differs between the playground and a class's pages, and for that a browser loads nothing.
addEventListener("hashchange", () => {
  if (isClass || asksForClass()) location.reload();
});

let isOneFile = false;
/** @type {{ missing?: string } | undefined} What scripts/code-tab has written. */
let codeFiles;

/**
 * Each program is the address of the JavaScript that wasm-bindgen wrote, and that of its WebAssembly.
 * @param {string[]} page
 * @param {string[]} [worker] It is fetched when it is first needed.
 * @param {string[]} [reader] The worker that reads data files.
 * @param {string[]} [phone] It runs instead of `page` if the address asks to join a class.
 * @param {string[]} [projector] It does so if the address asks to host one.
 */
async function lidgprStart(
  page,
  worker = ["worker.js", "worker_bg.wasm"],
  reader = ["reader.js", "reader_bg.wasm"],
  phone = ["class.js", "class_bg.wasm"],
  projector = ["projector.js", "projector_bg.wasm"],
) {
  isOneFile = page[1].startsWith("data:");
  // The one-file page has no server, and so no projector. There the phone's program says how to host a class.
  const liveClass = isOneFile || /[#&]join([=&]|$)/.test(location.hash) ? phone : projector;
  const [glue, wasm] = isClass ? liveClass : page;
  const [lidgprWorkerFiles, lidgprReaderFiles] = [worker, reader].map((files) =>
    files.map((file) => (file.startsWith("data:") ? file : new URL(file, location.href).href)),
  );
  Object.assign(window, { lidgprWorkerFiles, lidgprReaderFiles });
  if (typeof WebAssembly !== "object") {
    return giveUp("This page needs WebAssembly, which this browser lacks or has switched off. Try a current browser.");
  }
  try {
    // Text on a canvas is not drawn again when its font arrives.
    const font = parsed.then(() => document.fonts.load("1em Inter")).catch(() => {});
    const [response, program] = await Promise.all([fetch(wasm), import(new URL(glue, location.href).href), font]);
    // Given the response itself, the browser compiles the program while it arrives.
    await program.default({ module_or_path: response });
    Object.assign(window, { lidgprProgram: program });
  } catch (error) {
    const old = error instanceof WebAssembly.CompileError;
    giveUp(
      old
        ? `This page needs WebAssembly with SIMD. Try a current browser. ${error}`
        : `The page could not load. ${error}`,
    );
  }
}

/**
 * Imports a script of the Code tab, or rejects with a sentence on why this copy of the page has no Python.
 * @param {string} name
 */
async function lidgprCodeModule(name) {
  if (isOneFile) throw "This one-file page leaves Python out, so it cannot run programs. The full site can.";
  const unreachable = () => Promise.reject("Python could not be fetched. Check the connection, and reload the page.");
  codeFiles ??= await fetch("code.json", { cache: "no-cache" })
    .then((response) => response.json())
    .catch(unreachable);
  if (codeFiles?.missing) throw `This copy of the page was built without Python, because ${codeFiles.missing}.`;
  return import(new URL(name, location.href).href).catch(unreachable);
}

// Running out of memory stops the program without a panic.
addEventListener("error", ({ error }) => {
  if (typeof WebAssembly === "object" && error instanceof WebAssembly.RuntimeError) lidgprCrashed(error.message);
});

Object.assign(window, { lidgprCodeModule, lidgprCrashed, lidgprFullScreen, lidgprRescueWith, lidgprStart });
