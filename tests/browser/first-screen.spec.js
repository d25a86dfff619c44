import { CONTROLS, expect, lidgpr, preset, test } from "./playground.js";

const { steps } = preset("opening");
const clearOfFog = async (app, name) => {
  await app.settle();
  return Number((await app.map(name).getAttribute("aria-label")).match(/(\d+)% is clear of fog/)[1]);
};

for (const [width, height, least] of [
  [1366, 768, 220],
  [1920, 1080, 330],
]) {
  test(`at ${width}×${height} it plays, with large maps, few controls and no scrolling`, async ({ app, page }) => {
    await page.setViewportSize({ width, height });
    await page.emulateMedia({ reducedMotion: "no-preference" });
    await app.open();
    await expect(page.getByRole("heading", { name: /^Four robots map a landscape/ })).toBeVisible();
    await expect.poll(async () => Number(await app.slider("Time").inputValue())).toBeGreaterThan(3);
    await app.click("Pause");
    const maps = await page.getByRole("img", { name: /learned/ }).all();
    expect(maps).toHaveLength(4);
    for (const map of maps) expect((await map.boundingBox()).width).toBeGreaterThanOrEqual(least);
    const controls = await page.locator(CONTROLS).filter({ visible: true }).all();
    expect(controls.length).toBeLessThanOrEqual(20);
    for (const part of [...controls, ...maps]) await expect(part).toBeInViewport({ ratio: 0.99 });
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(height);
  });
}

test("talking at least halves the error, by the engine's own figure, and the switch undoes it @main", async ({
  app,
  page,
}) => {
  const rows = lidgpr("run", "static/presets/opening.json", "--curves").trim().split(/\r?\n/).slice(-4);
  const total = (column) => rows.reduce((sum, row) => sum + Number(row.split(",")[column]), 0);
  const saving = Math.round(100 * (1 - total(4) / total(2)));
  expect(saving).toBeGreaterThanOrEqual(50);
  await app.open();
  await app.seek(steps);
  await expect(page.locator(".gain")).toHaveText(`${saving}%less error than alone`);
  await expect(page.getByRole("status").filter({ hasText: `Talking cut the error by ${saving}%` })).toBeVisible();
  expect(await clearOfFog(app, "Agent A, together: learned map")).toBeGreaterThan(85);
  await page.getByRole("switch", { name: "Talking" }).click();
  expect(await clearOfFog(app, "Agent A, alone: learned map")).toBeLessThan(35);
  await expect(page.locator(".gain b")).toHaveText("0%");
});

test("a learned map has the world's colours where it is sure, and fog where it is not", async ({ app, page }) => {
  const colour = (canvas, place) =>
    canvas.evaluate(
      (canvas, [u, v]) => [...canvas.getContext("2d").getImageData(u * canvas.width, v * canvas.height, 1, 1).data],
      place,
    );
  const apart = (a, b) => Math.hypot(...a.map((part, k) => part - b[k]));
  const [lake, fog] = [
    [0.14, 0.8],
    [230, 232, 237, 255],
  ];
  await app.open();
  await app.settle();
  const truth = await colour(app.world, lake);
  await app.seek(steps);
  expect(apart(await colour(app.map("Agent B, together: learned map"), lake), truth)).toBeLessThan(60);
  await page.getByRole("switch", { name: "Talking" }).click();
  await app.settle();
  expect(await colour(app.map("Agent B, alone: learned map"), lake)).toEqual(fog);
  expect(apart(truth, fog)).toBeGreaterThan(200);
});

test("variance and error are one click away, and a click enlarges an agent @main", async ({ app, page }) => {
  const maps = (name) => page.locator("canvas").and(page.getByRole("img", { name }));
  await app.open();
  await app.seek(40);
  for (const [button, counts] of [
    ["Variance", [0, 4, 0]],
    ["Error", [0, 0, 4]],
    ["All", [4, 4, 4]],
    ["Learned map", [4, 0, 0]],
  ]) {
    await app.click(button);
    for (const [place, name] of [/learned/, /variance/, /error/].entries())
      await expect(maps(name)).toHaveCount(counts[place]);
  }
  const map = app.map("Agent C, together: learned map");
  const { width } = await map.boundingBox();
  await map.click();
  await expect(maps(/learned/)).toHaveCount(1);
  await expect.poll(async () => (await map.boundingBox()).width).toBeGreaterThan(1.9 * width);
  await app.click("All agents");
  await expect(maps(/learned/)).toHaveCount(4);
});

test("the world is edited directly: draw, move, link and cut @main", async ({ app, page }) => {
  const before = preset("opening");
  const [a, b, c] = before.agents.map(({ path }) => path.points[0]);
  const links = async () => (await app.stored()).network.phases[0].two_way.map(String);
  await app.open();
  await app.dragInWorld(a, c);
  expect(await links()).toContain("0,2");
  expect((await app.stored()).agents).toEqual(before.agents);
  await app.dragInWorld([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]);
  expect(await links()).not.toContain("0,1");
  await app.dragInWorld([(b[0] + c[0]) / 2, (b[1] + c[1]) / 2]);
  await expect(page.getByRole("status").filter({ hasText: "Not connected: B cut off" })).toBeVisible();
  await app.dragInWorld(b, [b[0] + 1, b[1] - 1]);
  expect((await app.stored()).agents[1].path.points[0]).toEqual([
    expect.closeTo(b[0] + 1, 1),
    expect.closeTo(b[1] - 1, 1),
  ]);
  await app.dragInWorld([1, 9], [9, 9]);
  expect((await app.stored()).agents[1].path.points.at(-1)).toEqual([expect.closeTo(9, 0), expect.closeTo(9, 0)]);
  for (let edit = 0; edit < 5; edit++) await app.click("Undo");
  expect(await app.stored()).toEqual(before);
});

test("the gallery has a picture of each scene, and the layout is remembered", async ({ app, page }) => {
  await app.open();
  await app.click("Workbench");
  await app.click("Scenes");
  for (const title of ["Four robots, one landscape", "The paper's four spirals", "A swarm of 16"]) {
    const picture = page.getByRole("button", { name: title }).locator("canvas");
    const colours = (canvas) =>
      new Set(new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer))
        .size;
    await expect.poll(() => picture.evaluate(colours)).toBeGreaterThan(500);
  }
  await page.getByRole("button", { name: "The paper's four spirals" }).click();
  await expect(app.slider("Time")).toHaveAttribute("max", "25");
  await page.reload();
  await expect(app.button("Workbench")).toHaveAttribute("aria-pressed", "true");
  await expect(page.getByRole("region", { name: "Network" })).toBeVisible();
});

test("a plume's source and wind are dragged, the world shows it now, and memory can be shortened", async ({ app }) => {
  const plume = { ...preset("plume"), steps: 20, local: { kind: "nearest" }, method: { kind: "lidgpr", gain: "full" } };
  plume.agents = plume.agents.map((agent, k) => ({ ...agent, path: { kind: "parked", at: [9, 1 + k] } }));
  const { source, wind } = plume.field;
  const world = async () => (
    await app.page.mouse.move(0, 0),
    await app.settle(),
    app.world.evaluate((canvas) => canvas.toDataURL())
  );
  await app.openWith(
    { ...plume, clock: { start: "1987-06-03T00:00:00Z", seconds_per_step: 86400 } },
    { layout: "simple" },
  );
  await app.seek(5);
  const early = await world();
  await app.seek(20);
  expect(await world()).not.toBe(early);
  await expect(app.slider("Time")).toHaveAttribute("aria-valuetext", "1987-06-22");
  await app.dragInWorld([source[0] + 12 * wind[0], source[1] + 12 * wind[1]], [source[0], source[1] + 3]);
  await app.dragInWorld(source, [4, 4]);
  expect((await app.stored()).field).toMatchObject({
    source: [expect.closeTo(4, 1), expect.closeTo(4, 1)],
    wind: [expect.closeTo(0, 1), expect.closeTo(0.25, 1)],
  });
  await app.slide("Memory", 0.1);
  expect((await app.stored()).kernel.time_scale).toBeLessThan(2);
});

test("every registered method can be chosen, with its options", async ({ app, page }) => {
  await app.openAtEnd();
  await app.drawer();
  const names = await page.getByRole("combobox", { name: "Method" }).getByRole("option").allInnerTexts();
  const kinds = new Set();
  for (const name of names) {
    await app.choose("Method", name);
    await app.settle();
    const { kind, ...options } = (await app.stored()).method;
    for (const key of Object.keys(options)) await expect(page.locator(`[data-control=${key}]`)).toBeVisible();
    kinds.add(kind);
  }
  expect(kinds.size).toBeGreaterThanOrEqual(5);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true, deviceScaleFactor: 2 });

  test("the sentence, the world, one large map and the play bar are in sight", async ({ app, page }) => {
    await app.open();
    await app.seek(40);
    const [first, last] = ["A", "D"].map((agent) => app.map(`Agent ${agent}, together: learned map`));
    for (const part of [page.locator(".story"), app.world, first, app.button("Play"), app.slider("Time")]) {
      await expect(part).toBeInViewport({ ratio: 0.99 });
    }
    for (const map of [app.world, first]) expect((await map.boundingBox()).width).toBeGreaterThan(200);
    await expect(last).not.toBeInViewport();
    await last.scrollIntoViewIfNeeded();
    await expect.poll(() => last.evaluate((canvas) => canvas.width / canvas.clientWidth)).toBeCloseTo(2, 1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  test("boxes have the 16 px type at which iOS does not zoom, and a drag selects nothing there", async ({
    app,
    page,
  }) => {
    await app.open();
    for (const group of ["Who hears whom", "Who are they", "What do they map"]) await app.unfold(group);
    const sizes = await page
      .locator("select, input[type=text], input[type=number]")
      .evaluateAll((boxes) => boxes.map((box) => parseFloat(getComputedStyle(box).fontSize)));
    expect(sizes.length).toBeGreaterThan(15);
    expect(Math.min(...sizes)).toBeGreaterThanOrEqual(16);
    // Chromium folds the prefixed property into the plain one, so the style sheets are read as text.
    const css = (await page.locator("style").allTextContents()).join();
    expect(css.match(/-webkit-user-select: ?none/g)).toHaveLength(css.match(/[^-]user-select: ?none/g).length);
    for (const part of [app.world, page.locator(".graph")]) await expect(part).toHaveCSS("user-select", "none");
  });
});
