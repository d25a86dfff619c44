import { writeFileSync } from "node:fs";
import { expect, lidgpr, preset, test } from "./playground.js";

const small = (name, changes = {}) => ({ ...preset(name), grid: [16, 16], steps: 20, ...changes });
const chart = (page) => page.getByRole("img", { name: /^Error against numbers sent/ });
const details = (page) => page.getByRole("region", { name: "Selected method" });

async function open(app, scenario, view = {}) {
  await app.page.emulateMedia({ reducedMotion: "reduce" });
  await app.openWith(
    scenario,
    { shown: { learned: true, variance: false, error: false }, ...view },
    "#experiment=compare",
  );
}

/** The chart's words, once it shows the step on the timeline. */
async function figures(app) {
  await app.settle();
  const step = await app.slider("Time").inputValue();
  await expect(chart(app.page)).toHaveAttribute("aria-label", new RegExp(`step ${step}\\.`));
  return chart(app.page).getAttribute("aria-label");
}

const errorOf = (words, name) => parseFloat(words.split(` ${name}: `)[1]);

test("it is one step from the first screen, and plays every method in step", async ({ app, page }) => {
  await app.open();
  await app.go("Experiment");
  await app.seek(3);
  await expect(page.locator("canvas.map")).toHaveCount(7);
  await app.click("Play");
  await expect.poll(async () => Number(await app.slider("Time").inputValue())).toBeGreaterThan(5);
  await page.locator("body").press("Home");
  await app.click("Pause");
  await app.click("Step");
  const step = await app.slider("Time").inputValue();
  for (const map of await page.locator("canvas.map").all()) {
    await expect(map).toHaveAttribute("aria-label", new RegExp(`agent A's learned map, step ${step}\\.`));
  }
});

test("its errors are those of the command line, by play or by a jump", async ({ app }, info) => {
  const scenario = small("regime-short", { method: { kind: "pool" }, local: { kind: "full" } });
  writeFileSync(info.outputPath("scenario.json"), JSON.stringify(scenario));
  const run = JSON.parse(lidgpr("run", info.outputPath("scenario.json"), "--compare", "flooding_limit", "--json"));
  const native = (map) => {
    const squares = run.agents.flatMap((agent) => agent[map].mean.map((mean, k) => (mean - run.truth[k]) ** 2));
    return squares.reduce((sum, square) => sum + square) / squares.length;
  };
  await open(app, scenario);
  await app.seek(20);
  const [jumped, picture] = [await figures(app), await app.pixels()];
  expect(errorOf(jumped, "Pool, full")).toBeCloseTo(native("fused"), 3);
  expect(errorOf(jumped, "Flooding limit")).toBeCloseTo(native("flooding_limit"), 3);
  expect(new Set(picture).size).toBeGreaterThan(3);
  await app.seek(17);
  await app.click("Play");
  await expect(app.slider("Time")).toHaveValue("20");
  expect(await figures(app)).toBe(jumped);
});

test("methods are added, changed and removed, and a link carries them with the budget", async ({ app, page }) => {
  await open(app, small("regime-short"), { compared: { chosen: ["lidgpr", "pool/full"] } });
  await app.seek(20);
  const free = await figures(app);
  await app.choose("Add a method", "Committee (PoE)");
  await expect(details(page)).toContainText(/Committee \(PoE\), full[^]*A message: [^]*Credit: Tresp/);
  expect(await figures(app)).toMatch(/Committee \(PoE\), full: [^:]*overconfident/);
  await app.click("Pool, full");
  await app.type("Records a message", 0);
  await expect(app.alert).toContainText("outside the range");
  await app.type("Records a message", 9);
  await app.choose("Agent", "C");
  await app.slider("Link budget").fill("3");
  const tight = await figures(app);
  expect(errorOf(tight, "LiDGPR, nearest")).toBeGreaterThan(errorOf(free, "LiDGPR, nearest"));
  expect(errorOf(tight, "Pool, records 9, full")).toBeLessThan(1.1 * errorOf(free, "Pool, full"));
  const [link, picture] = [await app.shareLink(), await app.pixels()];
  await app.click("Remove");
  await expect(page.locator("canvas.map")).toHaveCount(3);
  await page.evaluate(() => localStorage.removeItem("lidgpr.work"));
  await page.goto("about:blank");
  await page.goto(link);
  expect(await figures(app)).toBe(tight);
  expect(await app.pixels()).toEqual(picture);
  await expect(app.slider("Link budget")).toHaveAttribute("aria-valuetext", "50 numbers a step");
});

test("a method that cannot run says why, and the rest go on", async ({ app, page }) => {
  await open(app, small("regime-changing"));
  await app.seek(10);
  await expect(page.locator(".absence")).toHaveText([/^Left out: basis is for static fields/]);
  expect(await figures(app)).toMatch(/Flooding limit: \d.* Pool, full: /);
});

test("the comparison is averaged over fresh fields in workers, as on the command line", async ({ app, page }, info) => {
  const scenario = small("regime-short");
  writeFileSync(info.outputPath("scenario.json"), JSON.stringify(scenario));
  await open(app, scenario, { compared: { chosen: ["lidgpr", "pool/full"], budget: 200 } });
  await app.click("Average over fresh fields");
  await expect(page.locator(".report [role=status]")).toHaveText("Finished: 10 of 10");
  const options = ["--methods", "lidgpr,pool/full", "--budget", "200"];
  const native = lidgpr("compare", info.outputPath("scenario.json"), ...options).replace(/ +/g, " ");
  const rows = await page.getByRole("table").locator("tbody tr").all();
  expect(rows).toHaveLength(4);
  for (const row of rows) expect(native).toContain((await row.locator("th, td").allInnerTexts()).slice(0, 3).join(" "));
  const svg = String(await app.download(() => app.click("SVG of the comparison")));
  expect(svg).toBe(lidgpr("compare", info.outputPath("scenario.json"), ...options, "--svg"));
});

test("a fixed field gives way to fresh ones, and the result follows the budget", async ({ app, page }) => {
  const status = page.locator(".report [role=status]");
  await open(app, small("opening"), { compared: { chosen: ["lidgpr"] } });
  await app.click("Average over fresh fields");
  await expect(status).toHaveText("Finished: 10 of 10");
  expect(String(await app.download(() => app.click("SVG of the comparison")))).toContain("fields drawn from the prior");
  await app.click("Compare methods");
  await app.slider("Link budget").fill("3");
  await app.click("Studies");
  await expect(status).toHaveText("Out of date. The link budget has changed since.");
  await app.tick("Draw fields from the prior");
  await app.click("Run study");
  await expect(status).toHaveText("Finished: 10 of 10");
  expect(String(await app.download(() => app.click(/^Table as CSV/)))).toContain("on one fixed field");
});
