/** Runs in the page before it loads, and leaves `window.probes`. It times the page from outside, with no help from it. */
export function instrument() {
  const ask = window.requestAnimationFrame.bind(window);
  const state = { waiting: 0, work: [], mapsPainted: 0, worldPainted: [], longTasks: [] };
  const firstPicture = Promise.withResolvers();
  /** A message posted during a frame arrives once that frame's style, layout and painting are done. */
  const afterRendering = () =>
    new Promise((done) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = done;
      port2.postMessage(null);
    });
  const nextFrame = () => new Promise(ask).then(afterRendering);
  const button = (name) => [...document.querySelectorAll("button")].find((button) => button.textContent === name);

  window.requestAnimationFrame = (callback) => {
    state.waiting++;
    return ask((time) => {
      const began = performance.now();
      state.waiting--;
      callback(time);
      afterRendering().then(() => state.work.push(performance.now() - began));
    });
  };
  for (const name of ["drawImage", "putImageData"]) {
    const draw = CanvasRenderingContext2D.prototype[name];
    CanvasRenderingContext2D.prototype[name] = function (...given) {
      if (this.canvas.className === "map" && !state.mapsPainted++) {
        afterRendering().then(() => firstPicture.resolve(performance.now()));
      }
      draw.apply(this, given);
    };
  }
  const wipe = CanvasRenderingContext2D.prototype.clearRect;
  CanvasRenderingContext2D.prototype.clearRect = function (...given) {
    if (this.canvas.className === "world-map") state.worldPainted.push(performance.now());
    wipe.apply(this, given);
  };
  new PerformanceObserver((list) => state.longTasks.push(...list.getEntries().map((task) => task.duration))).observe({
    type: "longtask",
  });

  async function idle() {
    do await new Promise((done) => setTimeout(done, 100));
    while (state.waiting);
  }

  window.probes = {
    idle,
    longTasks: state.longTasks,
    /** The time from the request for the page until its first map is on screen. */
    firstPicture: firstPicture.promise,

    /** The rate at which the page's program and its glue arrived, from their first byte to their last. */
    megabitsASecond() {
      const files = performance.getEntriesByType("resource");
      const [first, last] = [
        Math.min(...files.map((file) => file.responseStart)),
        Math.max(...files.map((file) => file.responseEnd)),
      ];
      return (8 * files.reduce((bytes, file) => bytes + file.encodedBodySize, 0)) / (last - first) / 1000;
    },

    time(work) {
      const began = performance.now();
      work();
      return performance.now() - began;
    },

    async play() {
      [state.work.length, state.longTasks.length, state.worldPainted.length] = [0, 0, 0];
      button("Play").click();
      do await nextFrame();
      while (document.querySelector(".play").textContent !== "Play");
      return [...state.work];
    },

    /** How many times a second the world was painted in the last play. */
    worldRate: () => (1000 * (state.worldPainted.length - 1)) / (state.worldPainted.at(-1) - state.worldPainted[0]),

    /** For each value given to a slider, the frames and the time until the maps are on screen. */
    async answers(label, values) {
      const [slider, results] = [document.querySelector(`[aria-label="${label}"]`), []];
      for (const value of values) {
        const [began, before] = [performance.now(), state.mapsPainted];
        slider.value = value;
        slider.dispatchEvent(new InputEvent("input", { bubbles: true }));
        let frames = 0;
        for (; state.mapsPainted === before; frames++) await nextFrame();
        results.push({ frames, ms: performance.now() - began });
      }
      slider.dispatchEvent(new Event("change", { bubbles: true }));
      return results;
    },

    /** The long tasks while a slider is moved twice a second, without waiting for the run to catch up. */
    async interruptions(label, values) {
      await idle();
      state.longTasks.length = 0;
      for (const value of values) {
        const slider = Object.assign(document.querySelector(`[aria-label="${label}"]`), { value });
        slider.dispatchEvent(new InputEvent("input", { bubbles: true }));
        await new Promise((done) => setTimeout(done, 500));
      }
      return state.longTasks;
    },

    async study() {
      const began = performance.now();
      state.longTasks.length = 0;
      button("Run study").click();
      do await new Promise((done) => setTimeout(done, 20));
      while (button("Cancel"));
      if (!document.body.textContent.includes("Finished: 100 of 100")) throw new Error("The study did not finish");
      return performance.now() - began;
    },
  };
}
