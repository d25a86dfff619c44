// Measures a built page in Chromium, and prints one JSON line for each figure.
//
//   node benches/page.js [--site FOLDER] [BENCHMARK...]
//
// The folder is dist/ unless another is given. It may hold any version's page, so that two can be set side by side.
import { chromium } from "@playwright/test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { wholeBrowser } from "../tests/browser/chromium.js";
import { CodeTab } from "../tests/browser/code.js";
import { preset, snapshot } from "../tests/browser/playground.js";
import { serve } from "../tests/browser/server.js";
import { instrument } from "./probes.js";

const FRAME_MS = 16.7;
/** Frames are counted over this long a play, or over the whole run if that is shorter. */
const PLAY_MS = 20_000;
const FLEET = JSON.parse(readFileSync("tests/reference/fleet.scenario.json", "utf8"));
const { values, positionals } = parseArgs({
  options: { site: { type: "string", default: "dist" } },
  allowPositionals: true,
});

const row = (what, measured, target = "", met = null) => console.log(JSON.stringify({ what, measured, target, met }));
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Opens the first screen, or else the workbench with a scenario. It stands paused at step 0. */
async function open(page, scenario) {
  if (scenario) await page.addInitScript((work) => localStorage.setItem("lidgpr.work", work), snapshot(scenario));
  await page.goto(address);
  await page.locator("canvas.map").first().waitFor();
  await page.evaluate(() => window.probes.idle());
}

/** The page takes fewer steps sooner than longer frames, so both are given. */
async function framesRow(page, what) {
  await page.emulateMedia({ reducedMotion: "no-preference" });
  const { frames, seconds } = await page.evaluate((ms) => window.probes.play(ms), PLAY_MS);
  const steps = await page.getByRole("slider", { name: "Time" }).inputValue();
  const within = frames.filter((work) => work <= FRAME_MS).length / frames.length;
  const pace = `${(steps / seconds).toFixed(1)} steps a second`;
  const measured = `${(100 * within).toFixed(1)}% of ${frames.length} (median ${median(frames).toFixed(1)} ms; ${pace})`;
  row(`Frames within ${FRAME_MS} ms: ${what}`, measured, "95%", within >= 0.95);
}

/** In the page: presses Run, and gives the times until a map of the new run's steps is up, and until it has finished. */
async function timeRun() {
  const text = (selector) => document.querySelector(selector).textContent;
  const step = () => Number(document.querySelector("[aria-label=Time]").value);
  const before = step();
  const began = performance.now();
  const until = async (isDone) => {
    do await new Promise(requestAnimationFrame);
    while (!isDone());
    return performance.now() - began;
  };
  document.querySelector("button.run").click();
  return Promise.all([until(() => step() > 0 && step() < before), until(() => text(".run-status") === "Finished")]);
}

/** In the page: notes the time from each key's press to the end of the next frame. */
function timeKeys() {
  window.keyTimes = [];
  const note = ({ timeStamp }) =>
    requestAnimationFrame(() => setTimeout(() => window.keyTimes.push(performance.now() - timeStamp)));
  addEventListener("keydown", note, { capture: true });
}

const BENCHMARKS = {
  async opening(page) {
    await open(page);
    await framesRow(page, "the opening scene");
  },

  async fleet(page) {
    await open(page, FLEET);
    await page.getByRole("combobox", { name: "Speed", exact: true }).selectOption({ label: "1 a frame" });
    await framesRow(page, "the fleet, at a step a frame");
  },

  async drag(page) {
    await open(page);
    await page.getByRole("slider", { name: "Time" }).fill(String(preset("opening").steps));
    await page.evaluate(() => window.probes.idle());
    const notches = Array.from({ length: 15 }, (_, k) => 110 + k);
    const times = await page.evaluate((notches) => window.probes.answers("Signal variance", notches), notches);
    const measured = `median ${median(times).toFixed(0)} ms, worst ${Math.max(...times).toFixed(0)} ms`;
    row("From a move of Signal variance to the maps, at the opening scene's last step", measured);
  },

  async code(page) {
    const code = new CodeTab(page);
    await page.goto(`${address}#code`);
    await page.emulateMedia({ reducedMotion: "no-preference" });
    const began = Date.now();
    await code.run();
    row(
      "The first Run of the starter, which fetches and starts Python",
      `${((Date.now() - began) / 1000).toFixed(1)} s`,
    );
    const runs = [];
    for (let count = 0; count < 5; count++) {
      await page.evaluate(() => window.probes.idle());
      runs.push(await page.evaluate(timeRun));
    }
    const [first, last] = [0, 1].map((end) => median(runs.map((run) => run[end])));
    row("From Run to the starter's first step on screen", `median ${first.toFixed(0)} ms`, "500 ms", first <= 500);
    row("From Run to Finished", `median ${last.toFixed(0)} ms`, "2,000 ms", last <= 2000);

    await code.program.press("ControlOrMeta+End");
    await page.evaluate(timeKeys);
    await code.program.press("ControlOrMeta+Enter");
    await page.keyboard.type("# typed while the starter runs and plays", { delay: 80 });
    const keys = await page.evaluate(() => window.keyTimes);
    const worst = Math.max(...keys);
    const measured = `median ${median(keys).toFixed(0)} ms, worst ${worst.toFixed(0)} ms`;
    row("From a key to its frame, during a run", measured, "100 ms", worst <= 100);
  },

  async load(page) {
    await open(page);
    const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
    const files = [
      "index.html",
      ...fetched.filter((url) => url.startsWith(address)).map((url) => url.slice(address.length)),
    ];
    const bytes = files.reduce((sum, name) => sum + gzipSync(readFileSync(join(values.site, name))).length, 0);
    row("First load, gzipped", `${Math.round(bytes / 1000)} kB in ${files.length} files`, "1,600 kB", bytes < 1.6e6);
  },
};

const chosen = positionals.length ? positionals : Object.keys(BENCHMARKS);
if (!chosen.every((name) => name in BENCHMARKS)) throw new Error(`Choose from ${Object.keys(BENCHMARKS).join(", ")}`);
const address = await serve(values.site);
const browser = await chromium.launch(wholeBrowser);
for (const name of chosen) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, reducedMotion: "reduce" });
  page.on("pageerror", (error) => {
    throw error;
  });
  await page.addInitScript(instrument);
  await BENCHMARKS[name](page);
  await page.close();
}
await browser.close();
