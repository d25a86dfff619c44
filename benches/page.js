// Measures the built page in Chromium, and prints one JSON line for each row of the speed table.
// Words on the command line pick the benchmarks to run.
import { chromium } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { wholeBrowser } from "../tests/browser/chromium.js";
import { Playground, preset } from "../tests/browser/playground.js";
import { serve } from "../tests/browser/server.js";
import { instrument } from "./probes.js";
import { slowLine } from "./slow-line.js";

const FLEET = "tests/reference/fleet.scenario.json";
const FRAME = 16.7;
const METHOD_OPTIONS = { lidgpr: { gain: "full" } };
const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 3, isMobile: true, hasTouch: true };
/** These start on the first screen, and the rest on the workbench with variance and error for each agent. */
const LINE = { bytes: 10e6 / 8, ms: 20 };
const ON_FIRST_SCREEN = ["phone", "drag", "load", "arrival"];

/** @type {(what: string, measured: string, target: string, met: boolean) => void} */
const row = (what, measured, target, met) => console.log(JSON.stringify({ what, measured, target, met }));
/** @type {(values: number[], share: number) => number} */
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
/** @type {(value: number) => string} */
const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;

/** Random walkers on a ring. @type {(agents: number, side: number, steps: number) => object} */
function walkers(agents, side, steps) {
  const each = (make) => Array.from({ length: agents }, (_, k) => make(k));
  return {
    ...preset("paper"),
    name: "Walkers",
    steps,
    grid: [side, side],
    shared: { kind: "stride", every: side / 32 },
    network: { kind: "links", phases: [{ two_way: each((k) => [k, (k + 1) % agents]) }] },
    agents: each((k) => ({
      noise_variance: 0.125,
      path: { kind: "random_walk", start: [(k * 3.7 + 1) % 10, (k * 6.1 + 2) % 10], speed: 0.2 },
    })),
  };
}

/** Plays from the start to the end, and gives each frame's work. @type {(app: Playground, speed?: string) => Promise<number[]>} */
async function play(app, speed) {
  if (speed) await app.choose("Speed", speed);
  await app.page.evaluate(() => window.probes.idle());
  return app.page.evaluate(() => window.probes.play());
}

/** @type {(app: Playground, slider: string, values: number[]) => Promise<{ms: number, frames: number}[]>} */
async function answers(app, slider, values) {
  await app.page.evaluate(() => window.probes.idle());
  return app.page.evaluate(([slider, values]) => window.probes.answers(slider, values), [slider, values]);
}

/** @type {(app: Playground, shared: number) => Promise<{ms: number, frames: number}[]>} */
async function drags(app, shared) {
  const notches = (first) => Array.from({ length: 15 }, (_, k) => first + k);
  return [
    ...(await answers(app, "Signal variance", notches(110))),
    ...(await answers(app, "Shared points", notches(shared))),
  ];
}

/** The page takes fewer steps sooner than longer frames, so both are given. @type {(what: string, frames: number[], steps: number) => void} */
function framesRows(what, frames, steps) {
  const [within, typical] = [frames.filter((work) => work <= FRAME).length / frames.length, quantile(frames, 0.5)];
  const measured = `${(100 * within).toFixed(1)}% (median ${ms(typical)}; ${steps} steps in ${frames.length} frames)`;
  row(what, measured, `95% of frames within ${FRAME} ms`, within >= 0.95);
  row("The same: steps a frame", (steps / frames.length).toFixed(2), "1", frames.length <= steps + 2);
}

/**
 * It also gives the rate at which the program came, to show what the line really was.
 * @type {(app: Playground, how: string, emulated?: object) => Promise<void>}
 */
async function firstPictureRow(app, how, emulated) {
  const session = await app.page.context().newCDPSession(app.page);
  await session.send("Network.enable");
  await session.send("Network.setCacheDisabled", { cacheDisabled: true });
  if (emulated) await session.send("Network.emulateNetworkConditions", emulated);
  await app.page.emulateMedia({ reducedMotion: "no-preference" });
  const [times, rates] = [[], []];
  for (let round = 0; round < 5; round++) {
    await app.page.reload();
    times.push(await app.page.evaluate(() => window.probes.firstPicture));
    rates.push(await app.page.evaluate(() => window.probes.megabitsASecond()));
  }
  const typical = quantile(times, 0.5);
  const measured = `${ms(typical)} (median of 5; ${quantile(rates, 0.5).toFixed(1)} Mbit/s delivered)`;
  row(`First moving picture at 10 Mbit/s and 20 ms, cold cache, ${how}`, measured, "≤ 1.5 s", typical <= 1500);
}

/** @type {Record<string, (app: Playground) => Promise<void>>} */
const BENCHMARKS = {
  async wasm(app) {
    const [native, wasm] = [[], []];
    for (let round = 0; round < 7; round++) {
      const began = performance.now();
      execFileSync(`${process.env.CARGO_TARGET_DIR ?? "target"}/release/lidgpr`, ["run", FLEET, "--curves"], {
        env: { ...process.env, RAYON_NUM_THREADS: "1" },
      });
      native.push(performance.now() - began);
      wasm.push(
        await app.page.evaluate(
          (json) => window.probes.time(() => window.lidgprProgram.run_curves(json)),
          readFileSync(FLEET, "utf8"),
        ),
      );
    }
    const [ours, theirs] = [Math.min(...wasm), Math.min(...native)];
    row(
      "The fleet's steps as wasm, against native on one core",
      `${(ours / theirs).toFixed(2)}× (${ms(ours)} against ${ms(theirs)})`,
      "≤ 1.5×",
      ours <= 1.5 * theirs,
    );
  },

  async fleet(app) {
    await app.loadScenario(JSON.parse(readFileSync(FLEET, "utf8")), 0);
    framesRows("The fleet, set to a step a frame", await play(app, "1 a frame"), 300);
  },

  async pool(app, what = "Pool on the fleet, set to a step a frame") {
    await app.loadScenario({ ...JSON.parse(readFileSync(FLEET, "utf8")), method: { kind: "pool" } }, 0);
    framesRows(what, await play(app, "1 a frame"), 300);
  },

  async ahead(app) {
    await app.page.evaluate(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 8 }));
    await this.pool(app, "Pool on the fleet, with a worker scoring ahead whatever the cores");
  },

  async changing(app) {
    const team = walkers(16, 64, 300);
    const field = { kind: "swirl", amplitude: 1.5, period: 300 };
    await app.loadScenario({ ...team, field, kernel: { ...team.kernel, time_scale: 40 } }, 0);
    framesRows("16 agents on a changing field at 64×64, set to a step a frame", await play(app, "1 a frame"), 300);
  },

  async phone(app) {
    const session = await app.page.context().newCDPSession(app.page);
    await session.send("Emulation.setCPUThrottlingRate", { rate: 4 });
    await app.page.emulateMedia({ reducedMotion: "no-preference" });
    const frames = await play(app);
    const rate = await app.page.evaluate(() => window.probes.worldRate());
    const within = frames.filter((work) => work <= 33).length / frames.length;
    const measured = `${(100 * within).toFixed(1)}% (median ${ms(quantile(frames, 0.5))}; the world moves ${rate.toFixed(0)} times a second)`;
    row("The opening scene on a phone, CPU throttled 4×", measured, "95% of frames within 33 ms", within >= 0.95);
  },

  async edits(app) {
    const longest = [];
    for (const kind of ["lidgpr", "relay", "pool", "committee", "basis"]) {
      await app.loadScenario({ ...walkers(4, 64, 1000), name: kind, method: { ...METHOD_OPTIONS[kind], kind } });
      const tasks = await app.page.evaluate(() => window.probes.interruptions("Signal variance", [101, 102, 103, 104]));
      if (tasks.length) longest.push(`${kind} ${ms(Math.max(...tasks))}`);
    }
    const measured = longest.join(", ") || "none";
    row(
      "Tasks over 50 ms after edits at step 1,000, four agents on 64×64, each method",
      measured,
      "none",
      !longest.length,
    );
  },

  async drag(app) {
    await app.seek(preset("opening").steps);
    const all = await drags(app, 12);
    const [frames, worst] = [Math.max(...all.map((one) => one.frames)), Math.max(...all.map((one) => one.ms))];
    row(
      "Dragging σ_f or Z_agg, opening scene, last step",
      `frame ${frames} (worst ${ms(worst)})`,
      "the next frame",
      frames === 1,
    );
  },

  async late(app) {
    await app.loadScenario(walkers(4, 64, 1000));
    const times = (await drags(app, 25)).map((one) => one.ms);
    row(
      "The same at step 1,000, four agents on 64×64",
      `worst ${ms(Math.max(...times))}, median ${ms(quantile(times, 0.5))}`,
      "≤ 100 ms",
      Math.max(...times) <= 100,
    );
  },

  async scrub(app) {
    await app.loadScenario(walkers(4, 64, 10000), 0);
    await play(app, "Fastest");
    const times = (
      await answers(
        app,
        "Time",
        Array.from({ length: 60 }, (_, k) => ((k + 1) * 6181) % 10000),
      )
    ).map((one) => one.ms);
    row(
      "Scrubbing a played 10,000-step run, four agents on 64×64",
      `worst ${ms(Math.max(...times))}, median ${ms(quantile(times, 0.5))}`,
      "≤ 100 ms",
      Math.max(...times) <= 100,
    );
  },

  async relay(app) {
    await app.loadScenario(
      { ...walkers(4, 64, 300), local: { kind: "neighbours", count: 8 }, method: { kind: "relay" } },
      0,
    );
    framesRows(
      "Relay with 8 neighbours, four agents on 64×64, set to a step a frame",
      await play(app, "1 a frame"),
      300,
    );
  },

  async swarm(app) {
    await app.loadScenario(walkers(64, 128, 10000), 0);
    const longest = Math.max(...(await play(app, "Fastest")));
    const bytes = await app.page.evaluate(
      async () => (await window.lidgprProgram.default()).memory.buffer.byteLength + performance.memory.usedJSHeapSize,
    );
    const tasks = await app.page.evaluate(() => window.probes.longTasks);
    row(
      "64 agents on 128×128 for 10,000 steps: wasm and JavaScript memory",
      `${Math.round(bytes / 1e6)} MB`,
      "< 512 MB",
      bytes < 512e6,
    );
    row(
      "The same: tasks over 50 ms while playing",
      `${tasks.length} (longest frame ${ms(longest)})`,
      "none",
      tasks.length === 0,
    );
    const edits = await app.page.evaluate(() =>
      window.probes.interruptions("Signal variance", [110, 111, 112, 113, 114]),
    );
    const slowest = Math.max(0, ...edits);
    row(
      "The same: tasks over 50 ms over five edits at the last step",
      `${edits.length}${slowest ? ` (longest ${ms(slowest)})` : ""}`,
      "none",
      !slowest,
    );
  },

  async study(app) {
    await app.go("Experiment");
    await app.click("Studies");
    const took = await app.page.evaluate(() => window.probes.study());
    const tasks = await app.page.evaluate(() => window.probes.longTasks);
    row(
      "The paper's 100 runs in the browser",
      `${(took / 1000).toFixed(2)} s, ${tasks.length} tasks over 50 ms`,
      "< 5 s",
      took < 5000,
    );
  },

  async load(app) {
    const fetched = await app.page.evaluate(() =>
      performance.getEntriesByType("resource").map(({ name }) => name.split("/").at(-1)),
    );
    const files = readdirSync("dist").filter((name) => name === "index.html" || fetched.includes(name));
    const bytes = files.reduce((sum, name) => sum + gzipSync(readFileSync(`dist/${name}`)).length, 0);
    row("First load, gzipped", `${Math.round(bytes / 1000)} kB in ${files.length} files`, "≤ 1,200 kB", bytes <= 1.2e6);
  },

  async arrival(app) {
    const emulated = { offline: false, latency: LINE.ms, downloadThroughput: LINE.bytes, uploadThroughput: LINE.bytes };
    await firstPictureRow(app, "as Chromium emulates it", emulated);
    await app.page.goto("about:blank");
    const proxied = new Playground(await app.page.context().newPage(), await slowLine(app.address, LINE));
    await proxied.open();
    await firstPictureRow(proxied, "through a paced proxy");
    app.errors.push(...proxied.errors);
  },
};

const [browser, address, chosen] = [
  await chromium.launch(wholeBrowser),
  await serve({ gzip: true }),
  process.argv.slice(2),
];
for (const name of chosen.length ? chosen : Object.keys(BENCHMARKS)) {
  const context = await browser.newContext({
    ...(name === "phone" ? PHONE : { viewport: { width: 1366, height: 768 } }),
    reducedMotion: "reduce",
  });
  await context.addInitScript(instrument);
  const app = new Playground(await context.newPage(), address);
  await (ON_FIRST_SCREEN.includes(name) ? app.open() : app.openPaper());
  await BENCHMARKS[name](app);
  if (app.errors.length) throw new Error(app.errors.join("\n"));
  await context.close();
}
await browser.close();
