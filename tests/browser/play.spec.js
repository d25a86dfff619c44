// What maps and charts hold, and how frames are paced, are tested natively in web/model.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { expect, lidgpr, preset, test } from "./playground.js";

/** The first columns of a CSV file. */
const cells = (text, columns) =>
  text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(",").slice(0, columns));

test("the workbench has everything in sight, and hovering over one map marks them all", async ({ app, page }) => {
  await app.openAtEnd();
  const maps = page.locator("canvas.map");
  await expect(maps).toHaveCount(8);
  for (const part of await page.locator("canvas, .play-bar, .graph, .shapes").all()) {
    await expect(part).toBeInViewport({ ratio: 0.99 });
  }
  const last = () => maps.last().evaluate((canvas) => canvas.toDataURL());
  const before = await last();
  await maps.first().hover();
  await expect.poll(last).not.toBe(before);
});

test("stepping, playing and scrubbing both ways give the same picture @main", async ({ app }) => {
  await app.openPaper();
  expect(await app.average()).toBe(1.1);
  for (let step = 0; step < 5; step++) await app.click("Step");
  const early = await app.pixels();
  await app.choose("Speed", "Fastest");
  await app.click("Play");
  await expect(app.slider("Time")).toHaveValue("25");
  const late = await app.pixels();
  expect(late).not.toEqual(early);
  await app.slide("Time", 0.2);
  expect(await app.pixels()).toEqual(early);
  await app.slide("Time", 1);
  expect(await app.pixels()).toEqual(late);
  await app.click("Restart");
  expect(await app.average()).toBe(1.1);
});

test("a paused page asks for no frames", async ({ app, page }) => {
  await app.openAtEnd();
  await page.evaluate(() => {
    const ask = requestAnimationFrame;
    window.asked = 0;
    window.requestAnimationFrame = (callback) => (window.asked++, ask(callback));
  });
  const askedInAWhile = () =>
    page.evaluate(() => new Promise((done) => ((window.asked = 0), setTimeout(() => done(window.asked), 500))));
  await expect.poll(askedInAWhile).toBe(0);
  await app.click("Play");
  await expect.poll(askedInAWhile).toBeGreaterThan(0);
});

test("the browser gives the native numbers @main", async ({ app, page }) => {
  await app.openPaper();
  for (const name of ["paper", "lossy", "relay", "explorers", "calibration"]) {
    const file = `static/presets/${name}.json`;
    const curves = await page.evaluate((json) => window.lidgprProgram.run_curves(json), readFileSync(file, "utf8"));
    // The six columns that are about the agents. Baselines follow them.
    const [ours, native] = [curves, lidgpr("run", file, "--curves")].map((text) => cells(text, 6));
    expect(ours, name).toHaveLength(1 + preset(name).steps * preset(name).agents.length);
    expect(ours, name).toEqual(native);
  }
});

test("the maps on the page are the native ones after an edit", async ({ app }, info) => {
  await app.openAtEnd();
  await app.slide("Signal variance", 0.7);
  writeFileSync(info.outputPath("edited.json"), JSON.stringify(await app.saved()));
  const native = JSON.parse(lidgpr("run", info.outputPath("edited.json"), "--json"));
  await app.command("Export");
  const [head, ...rows] = String(await app.download(() => app.click("Maps as CSV")))
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const column = head.findLastIndex((name) => /fused/.test(name) && /mean/.test(name));
  expect(rows.map((row) => Number(row[column]))).toEqual(native.agents.at(-1).fused.mean);
});

test("the curves are the native ones even where no step's scores fit a frame", async ({ app, page }, info) => {
  await page.addInitScript(() => {
    const now = performance.now.bind(performance);
    performance.now = () => 30 * now();
  });
  const scenario = { ...preset("paper"), steps: 8, method: { kind: "pool" } };
  writeFileSync(info.outputPath("slow.json"), JSON.stringify(scenario));
  await app.openWith(scenario);
  await app.click("Play");
  await expect(app.slider("Time")).toHaveValue("8");
  await app.command("Export");
  const curves = await app.download(() => app.click("Curves as CSV"));
  const native = lidgpr("run", info.outputPath("slow.json"), "--curves", "--compare", "central_nearest");
  expect(cells(String(curves), 8)).toEqual(cells(native, 8));
});

test("each view's button brings its maps", async ({ app, page }) => {
  await app.openAtEnd();
  await app.click("Both");
  const alone = await app.average("Agent B, alone: variance");
  await app.click("Change");
  await expect(app.map("Agent B, drop from talking: variance")).toBeVisible();
  await app.click("Compare");
  await app.choose("Against", "LiDGPR as printed");
  await expect.poll(() => app.average("Agent B, second setting: variance")).toBe(alone);
  await app.map("Agent B, together: error").click();
  await app.click("Enlarge B");
  await expect(page.locator("canvas.map")).toHaveCount(15);
  await expect(app.map("Baseline, central full: variance")).toBeVisible();
});

test("a map is the right way up, with more cells than pixels or fewer", async ({ app }) => {
  await app.openPaper();
  for (const side of [20, 400]) {
    // Agent A's only sample is near the top left, and agent B's is elsewhere.
    const agents = [2, 8].map((x) => ({ noise_variance: 0.01, path: { kind: "parked", at: [x, 10 - x] } }));
    const scenario = { ...preset("paper"), name: `Side ${side}`, grid: [side, side], steps: 1, agents };
    const kernel = { ...scenario.kernel, length_scale: 2 };
    await app.loadScenario({ ...scenario, kernel, network: { kind: "links", phases: [{}] } });
    const reds = await app.map("Agent A, together: variance").evaluate((canvas) => {
      const red = (u, v) => canvas.getContext("2d").getImageData(u * canvas.width, v * canvas.height, 1, 1).data[0];
      return { dense: canvas.width < 400, corners: [red(0.1, 0.1), red(0.9, 0.1), red(0.1, 0.9), red(0.9, 0.9)] };
    });
    expect(reds).toEqual({ dense: true, corners: [expect.closeTo(90, -2), 241, 241, 241] });
  }
});

test("the figures and the report on an unbalanced network follow play", async ({ app, page }) => {
  const network = { kind: "links", phases: [{ one_way: [[0, 1]] }] };
  await app.openPaper();
  await app.loadScenario({ ...preset("paper"), name: "One way", steps: 400, network }, 0);
  await expect(page.getByText("Consensus has drifted")).toHaveCount(0);
  await app.choose("Speed", "3 a second");
  await app.click("Play");
  await expect(page.getByText("Consensus has drifted")).toBeVisible();
  await expect(page.locator(".standing .better")).toHaveCount(1);
  await expect(app.button("Pause")).toBeVisible();
});

test("the probe, the slice and the figures follow the engine", async ({ app, page }) => {
  await app.openAtEnd();
  const { width, height } = await app.map("Agent A, together: variance").boundingBox();
  await app.map("Agent A, together: variance").click({ position: { x: (30 / 39) * width, y: (9 / 39) * height } });
  const fused = JSON.parse(lidgpr("run", "static/presets/paper.json", "--json")).agents[0].fused;
  const results = page.locator(".stages li", { hasText: "Fused estimate" }).locator("math > mrow > mn:last-child");
  await expect(results).toHaveText(
    [fused.mean, fused.variance].map((map) => String(Number(map[1230].toPrecision(3))).replace("-", "−")),
  );
  expect(
    await page
      .locator("mfrac")
      .first()
      .evaluate((node) => node instanceof MathMLElement),
  ).toBe(true);
  await app.click("Slice");
  await app.dragInWorld([1, 1], [9, 9]);
  await expect(page.getByRole("img", { name: /Slice through agent A.*alone, 95% band.*true field/ })).toBeVisible();
  await app.click("Scores");
  const variance = await page
    .getByRole("row", { name: /^together/ })
    .getByRole("cell")
    .nth(1)
    .innerText();
  expect(Number(variance)).toBeCloseTo(await app.average(), 1);
});

test("one line says why talking is useless", async ({ app, page }) => {
  await app.openAtEnd();
  await app.click("None");
  await expect(page.getByRole("status").filter({ hasText: "no links" })).toBeVisible();
  await expect(page.locator(".standing b").first()).toHaveText("0%");
});

/** Presses each button in turn, and lets the page paint what it brings. */
const flickThrough = (page, names) =>
  page.evaluate(async (names) => {
    for (const name of names) {
      [...document.querySelectorAll("button")].find((button) => button.textContent === name).click();
      for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    }
  }, names);

test("every scene, and scenarios at the edges, paint in every view", async ({ app, page }) => {
  const paper = preset("paper");
  const network = { kind: "links", phases: [{}] };
  const edges = [
    { ...paper, name: "Alone", network, agents: [{ ...paper.agents[0], noise_variance: 0 }] },
    { ...paper, name: "Empty", network, agents: [{ noise_variance: 1, path: { kind: "log", samples: [] } }] },
    { ...paper, name: "Instant", steps: 1 },
    { ...paper, name: "Thin", grid: [2, 2], domain: { x: [0, 1000], y: [0, 1] } },
  ];
  const scenes = readdirSync("static/presets").map((file) => preset(file.replace(".json", "")));
  const views = ["Scores", "Arithmetic", "Take the centre", "Along a line", "Take the diagonal", "Enlarge A"];
  await app.openPaper();
  await app.click("Scenes");
  await expect(page.locator(".gallery b")).toHaveCount(scenes.length);
  await app.click("Close");
  for (const scenario of [...edges, ...scenes]) {
    await app.loadScenario(scenario, Math.min(3, scenario.steps));
    await flickThrough(page, edges.includes(scenario) ? ["Compare", ...views] : views);
    await expect(page.getByRole("img", { name: /^Slice through/ }), scenario.name).toBeVisible();
  }
});
