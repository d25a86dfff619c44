/** Runs in the page before it loads, and leaves `window.probes`. It times the page from outside, with no help from it. */
export function instrument() {
  const ask = window.requestAnimationFrame.bind(window);
  const state = { waiting: 0, work: [], mapsPainted: 0 };
  /** A message posted during a frame arrives once that frame's style, layout and painting are done. */
  const afterRendering = () =>
    new Promise((done) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = done;
      port2.postMessage(null);
    });
  const nextFrame = () => new Promise(ask).then(afterRendering);

  window.requestAnimationFrame = (callback) => {
    state.waiting++;
    return ask((time) => {
      const began = performance.now();
      state.waiting--;
      callback(time);
      afterRendering().then(() => state.work.push(performance.now() - began));
    });
  };
  const wipe = CanvasRenderingContext2D.prototype.clearRect;
  CanvasRenderingContext2D.prototype.clearRect = function (...given) {
    if (this.canvas.className === "map") state.mapsPainted++;
    wipe.apply(this, given);
  };

  window.probes = {
    async idle() {
      do await new Promise((done) => setTimeout(done, 100));
      while (state.waiting);
    },

    /** Plays to the end of the run, or for so long. It gives each frame's work, and how long it played. */
    async play(ms) {
      const button = document.querySelector("button.play");
      const began = performance.now();
      state.work = [];
      button.click();
      do await nextFrame();
      while (button.textContent !== "Play" && performance.now() - began < ms);
      const played = { frames: [...state.work], seconds: (performance.now() - began) / 1000 };
      if (button.textContent !== "Play") button.click();
      return played;
    },

    /** For each value given to a slider, the time until every map on the page has been painted afresh. */
    async answers(label, values) {
      const slider = document.querySelector(`[aria-label="${label}"]`);
      const times = [];
      for (const value of values) {
        const began = performance.now();
        state.mapsPainted = 0;
        slider.value = value;
        slider.dispatchEvent(new InputEvent("input", { bubbles: true }));
        while (state.mapsPainted < document.querySelectorAll("canvas.map").length) await nextFrame();
        times.push(performance.now() - began);
      }
      return times;
    },
  };
}
