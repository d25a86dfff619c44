import { copyFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, lidgpr, preset, test } from "./playground.js";

const status = (page) => page.locator(".report [role=status]");
/** A study says "Running", and draws its charts, before any run is done. */
const someRunIsDone = (page) => expect(page.getByLabel("Study progress")).not.toHaveJSProperty("value", 0);

test("a study fills in, matches the command line, and saves its charts", async ({ app, page }) => {
  await app.openPaper("#experiment");
  await app.type("Random fields", 3);
  await app.type("Noise draws on each", 2);
  await app.click("Run study");
  await expect(status(page)).toHaveText("Finished: 6 of 6");
  const native = lidgpr("study", "static/presets/paper.json", "--fields", "3", "--repeats", "2").replace(/ +/g, " ");
  const rows = await page.getByRole("table").first().locator("tbody tr").all();
  expect(rows.length).toBeGreaterThanOrEqual(6);
  for (const row of rows) expect(native).toContain((await row.locator("th, td").allInnerTexts()).slice(0, 3).join(" "));
  const save = (format) =>
    app.download(() =>
      app
        .button(new RegExp(`^${format} of`))
        .first()
        .click(),
    );
  const mean = String(await save("CSV"));
  expect(mean.split("\n").length).toBeGreaterThan(6 * 25);
  expect(String(await save("SVG"))).toMatch(/^<svg[^]*<polyline[^]*<\/svg>\s*$/);
  expect((await save("PNG")).readUInt32BE(16)).toBe(1920);
  const table = String(
    await app.download(() =>
      app
        .button(/^Table as CSV/)
        .first()
        .click(),
    ),
  );
  expect(table).toMatch(/^"LiDGPR, nearest",0\.\d+,.*,182400$/m);
  await app.choose("Curves of", "Agent B");
  expect(String(await save("CSV"))).not.toBe(mean);
});

test("cancelling keeps what was found, and the playground works meanwhile", async ({ app, page }) => {
  await app.openAtEnd();
  const picture = await app.pixels();
  await app.go("Experiment");
  await app.click("Studies");
  await app.type("Random fields", 300);
  await app.click("Run study");
  await expect(page.locator("figure").first()).toBeVisible();
  await someRunIsDone(page);
  await app.go("Playground");
  expect(await app.pixels()).toEqual(picture);
  await app.go("Experiment");
  await app.click("Cancel");
  await expect(status(page)).toHaveText(/Cancelled after [1-9]\d* of 3000/);
  await expect(page.locator("figure").first()).toBeVisible();
  await expect.poll(() => page.workers().length).toBe(0);
});

test("a cancelled study leaves the finished one, and neither passes for what it is not", async ({ app, page }) => {
  await app.openWith({ ...preset("paper"), grid: [12, 12] }, {}, "#experiment");
  await app.type("Random fields", 1);
  await app.click("Run study");
  await expect(status(page)).toHaveText("Finished: 10 of 10");
  await app.type("Random fields", 900);
  await expect(status(page)).toHaveText("Out of date. The study's settings have changed since.");
  await app.button("Run study").dblclick();
  await expect(status(page)).toHaveText("Running");
  await someRunIsDone(page);
  await app.click("Cancel");
  await app.type("Random fields", 1);
  await expect(status(page)).toHaveText("Finished: 10 of 10");
  await app.click("Cancelled since");
  for (const name of [/^CSV of/, /^SVG of/, /^Table as CSV/]) {
    const file = await app.download(() => app.button(name).first().click());
    expect(String(file)).toMatch(/unfinished: \d+ of 9000 runs/);
  }
});

test("any key is swept as on the command line, and saved as numbers", async ({ app, page }) => {
  await app.openWith(preset("paper"), { compared: { chosen: ["lidgpr", "relay"] } }, "#experiment");
  await app.click("Sweep any setting");
  await app.choose("Setting", "Team size");
  await app.type("Random fields", 2);
  await app.type("Values", "2, 0");
  await app.click("Run study");
  await expect(app.alert).toContainText("team_size");
  await app.type("Values", "2, 5");
  await app.click("Run study");
  await expect(status(page)).toHaveText("Finished: 2 of 2");
  await expect(page.locator("figure h3").first()).toHaveText("Error against team_size");
  const options = ["--methods", "lidgpr,relay", "--vary", "team_size=2,5", "--fields", "2", "--csv"];
  const untimed = (csv) => csv.split("\n").map((row) => row.split(",").slice(0, 13).join());
  const saved = String(await app.download(() => app.click(/^Table as CSV/)));
  expect(untimed(saved)).toEqual(untimed(lidgpr("compare", "static/presets/paper.json", ...options)));
});

test("a study waits while its tab is hidden", async ({ app, page }) => {
  const hide = (value) =>
    page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, value);
  await app.openPaper("#experiment");
  await app.type("Random fields", 1);
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    window.errands = [];
    Worker.prototype.postMessage = function (message) {
      window.errands.push(...Object.keys(JSON.parse(message[1]).Study));
      post.call(this, message);
    };
    // The page hires the others when the first worker is ready, which is also when it hands out work.
    Object.defineProperty(navigator, "hardwareConcurrency", { value: 4 });
  });
  await hide(true);
  await app.click("Run study");
  await expect.poll(() => page.evaluate(() => window.errands)).toEqual(["Prepare", "Prepare", "Prepare"]);
  await hide(false);
  await expect(status(page)).toHaveText("Finished: 10 of 10");
});

test("a study that is too large is refused with its size", async ({ app }) => {
  await app.openPaper("#experiment");
  await app.type("Random fields", 10000);
  await app.type("Noise draws on each", 100);
  await app.click("Run study");
  await expect(app.alert).toContainText(/not started.*needs .*limit/);
  await expect(app.button("Run study")).toBeVisible();
});

test("every study runs, and a choice can be adopted", async ({ app, page }) => {
  await app.openWith({ ...preset("paper"), grid: [12, 12], steps: 8 }, {}, "#experiment");
  await app.type("Random fields", 2);
  await app.type("Noise draws on each", 1);
  for (const study of await page.getByRole("group", { name: "Study", exact: true }).getByRole("button").all()) {
    await study.click();
    await app.click("Run study");
    await expect(status(page)).toContainText("Finished");
    await expect(page.locator("figure").first()).toBeVisible();
  }
  await page.locator(".report > .row > button").first().click();
  expect((await app.saved()).local.kind).toBe("neighbours");
});

test("the single file plays and runs a study with no network", async ({ app, page, context }, info) => {
  copyFileSync("dist/lidgpr.html", info.outputPath("alone.html"));
  await context.setOffline(true);
  await page.goto(pathToFileURL(info.outputPath("alone.html")).href);
  await app.seek(25);
  expect(Math.abs(await app.average("Agent A, together: learned map"))).toBeGreaterThan(0);
  await app.go("Experiment");
  await app.click("Studies");
  await app.type("Random fields", 1);
  await app.click("Run study");
  await expect(status(page)).toHaveText("Finished: 10 of 10");
});
