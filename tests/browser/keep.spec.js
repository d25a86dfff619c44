import jsQR from "jsqr";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { Playground, expect, preset, test } from "./playground.js";

const packed = (text) => deflateSync(text).toString("base64url");

test("a link gives the same picture in another browser, and its QR code is the link", async ({
  app,
  page,
  browser,
  address,
}) => {
  await app.openAtEnd();
  await app.dragInWorld([1, 5], [9, 5]);
  await app.seek(17);
  await app.click("Both");
  const [picture, link] = [await app.pixels(), await app.shareLink()];
  const elsewhere = new Playground(await (await browser.newContext()).newPage(), address);
  await elsewhere.open(new URL(link).hash);
  await expect(elsewhere.slider("Time")).toHaveValue("17");
  expect(await elsewhere.pixels()).toEqual(picture);
  await elsewhere.page.close();

  await app.click("Share");
  const [side, cells] = await page.getByRole("img", { name: "QR code" }).evaluate((svg) => {
    const context = new OffscreenCanvas(4 * svg.viewBox.baseVal.width, 4 * svg.viewBox.baseVal.width).getContext("2d");
    const side = context.canvas.width;
    context.fillStyle = "white";
    context.fillRect(0, 0, side, side);
    context.fillStyle = "black";
    context.setTransform(4, 0, 0, 4, 16, 16);
    context.fill(new Path2D(svg.firstChild.getAttribute("d")));
    return [side, Array.from(context.getImageData(0, 0, side, side).data).join()];
  });
  expect(jsQR(Uint8ClampedArray.from(cells.split(",")), side, side).data).toBe(link);
});

test("the frozen link and stored work open", async ({ app, page }) => {
  const work = readFileSync("tests/frozen/storage-1.txt", "utf8");
  const { step } = JSON.parse(work.split("\n")[0]);
  await app.open(`#s=${readFileSync("tests/frozen/link-1.txt", "utf8").trim()}`);
  await expect(app.slider("Time")).toHaveValue(String(step));
  const linked = await app.saved();
  await page.addInitScript((work) => localStorage.setItem("lidgpr.work", work), work);
  await app.open();
  expect(await app.saved()).toEqual(linked);
  expect(linked).toEqual(JSON.parse(work.replace(/^.*\n/, "")));
});

test("an embed shows the picture, and stores nothing", async ({ app, page }) => {
  await app.openAtEnd();
  const link = await app.shareLink();
  await page.goto("about:blank");
  await app.open(`${new URL(link).hash}&embed`);
  await page.evaluate(() => localStorage.clear());
  await expect(app.button("Save")).toBeHidden();
  await app.click("Star");
  await page.reload();
  await expect(app.slider("Time")).toHaveValue("25");
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
});

test("work survives a reload, a link, and edits to the link", async ({ app, page }) => {
  await app.open();
  await app.choose("Preset", "Lawnmowers over peaks");
  const link = await app.shareLink();
  await app.choose("Preset", "The paper's four spirals");
  await app.type("Signal variance value", 3.21);
  await app.seek(9);
  const own = async () => {
    await expect(page.getByLabel("Signal variance value")).toHaveValue("3.21");
    await expect(app.slider("Time")).toHaveValue("9");
  };
  await page.reload();
  await own();
  await page.goto(link);
  await expect(page.getByText("Your own work is safe")).toBeVisible();
  await app.open();
  await own();
  await page.goto(link);
  await app.click("Star");
  await expect(page).toHaveURL(app.address);
  await page.reload();
  await app.choose("Preset", "Earlier work: Four spirals");
  await own();
});

test("a second tab does not destroy the first one's work", async ({ app, page, context, address }) => {
  const other = new Playground(await context.newPage(), address);
  await other.open();
  await app.open();
  await app.type("Signal variance value", 6.5);
  await page.goto("about:blank");
  await other.seek(3);
  await other.page.reload();
  await other.choose("Preset", "Earlier work: Four spirals");
  await expect(other.page.getByLabel("Signal variance value")).toHaveValue("6.5");
});

test("a scenario too big for a link is offered as a file", async ({ app }) => {
  const points = Array.from({ length: 4000 }, (_, k) => [5 + 5 * Math.sin(k * k), 5 + 5 * Math.cos(k), Math.sin(k)]);
  await app.open();
  await app.loadScenario({ ...preset("paper"), name: "Big", field: { kind: "points", points } });
  await app.click("Share");
  await expect(app.alert).toContainText(/A link to this scenario needs .* characters/);
  expect(JSON.parse(await app.download(() => app.click("Download the file"))).field.points).toHaveLength(4000);
});

const fail = (method, name) => `Storage.prototype.${method} = () => { throw new DOMException("no", "${name}") }`;
for (const [trouble, { fragment, script }, message] of [
  ["a cut-off link", { fragment: `#s=${packed(JSON.stringify(preset("paper"))).slice(0, 200)}` }, /cut off or damaged/],
  ["a link that inflates", { fragment: `#s=${packed(" ".repeat(2e7))}` }, /more than the limit/],
  ["corrupt storage", { script: `localStorage.setItem("lidgpr.work", "{oops")` }, /stored work is damaged/],
  [
    "blocked storage",
    { script: `Object.defineProperty(window, "localStorage", { get() { throw new Error("no") } })` },
    /blocks storage/,
  ],
  ["full storage", { script: fail("setItem", "QuotaExceededError") }, /no room left/],
]) {
  test(`${trouble} gives a message and a working page`, async ({ app, page }) => {
    if (script) await page.addInitScript(script);
    await app.open(fragment);
    await app.seek(25);
    await expect(app.alert).toContainText(message);
    expect(await app.average()).toBeLessThan(1);
  });
}

test("a panic is reported, and the scenario can be saved", async ({ app, page }) => {
  await app.open();
  await app.type("Signal variance value", 4.56);
  // Calling back into the page while it paints is a real panic, which no user can cause.
  await page.evaluate(() => {
    CanvasRenderingContext2D.prototype.clearRect = () => dispatchEvent(new Event("pagehide"));
    // The step is then still waiting to be stored when the page is left.
    const later = setTimeout;
    window.setTimeout = (work, delay) => (delay ? 0 : later(work));
  });
  await app.click("Step");
  await expect(app.alert).toContainText("The engine has stopped");
  const file = await app.download(() => page.getByRole("link", { name: "Save the scenario" }).click());
  expect(JSON.parse(file).kernel.signal_variance).toBe(4.56);
  await app.click("Start afresh");
  await expect(page.getByLabel("Signal variance value")).toHaveValue("1.1");
  await app.choose("Preset", "Earlier work: Four spirals");
  await expect(page.getByLabel("Signal variance value")).toHaveValue("4.56");
  app.errors.length = 0;
});

test("there is a loading state, and a plain message without WebAssembly", async ({ app, page }) => {
  await page.route("**/*.wasm", () => {});
  await page.goto(app.address);
  await expect(page.getByRole("status")).toContainText("Loading");
  await page.addInitScript("delete window.WebAssembly");
  await page.reload();
  await expect(app.alert).toContainText("needs WebAssembly");
});

test("work that a preset replaces is still there after a reload, and so is the section", async ({ app, page }) => {
  await app.open();
  await app.type("Signal variance value", 7.5);
  await app.choose("Preset", "A swarm of 16");
  await app.go("Experiment");
  await page.reload();
  await expect(app.button("Run study")).toBeVisible();
  await app.choose("Preset", "Earlier work: Four spirals");
  await expect(page.getByLabel("Signal variance value")).toHaveValue("7.5");
});
