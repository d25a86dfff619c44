import jsQR from "jsqr";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inflateSync } from "node:zlib";
import { Playground, expect, packed, preset, snapshot, test } from "./playground.js";

async function setSignal(app, value) {
  await app.unfold("What do they assume");
  await app.type("Signal variance value", value);
}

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
  expect(picture).toHaveLength(16);
  expect(new Set(picture).size).toBe(16);
  expect(elsewhere.errors).toEqual([]);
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

for (const source of ["link", "stored work"]) {
  test(`the frozen ${source} opens whole, on a workbench that shows what it showed @main`, async ({ app, page }) => {
    const work = readFileSync("tests/frozen/storage-1.txt", "utf8");
    const store = (work) => location.protocol === "http:" && localStorage.setItem("lidgpr.work", work);
    if (source !== "link") await page.addInitScript(store, work);
    await app.open(source === "link" ? `#s=${readFileSync("tests/frozen/link-1.txt", "utf8").trim()}` : "");
    await expect(app.slider("Time")).toHaveValue("17");
    for (const name of ["Compare", "Slice", "Arithmetic", "Variance", "Error"]) {
      await expect(app.button(name)).toHaveAttribute("aria-pressed", "true");
    }
    await expect(app.map("Agent C, second setting: error")).toBeVisible();
    await expect(page.getByLabel("its shared points")).toHaveValue("100");
    await expect(page.getByRole("group", { name: "Arithmetic at the probed point" })).toContainText("Fused estimate");
    const link = await app.shareLink();
    const opened = String(inflateSync(Buffer.from(link.split("#s=")[1], "base64url")));
    const parts = (text) => [text.split("\n", 1)[0], text.replace(/^.*\n/, "")].map((part) => JSON.parse(part));
    expect(parts(opened)[0]).toMatchObject(parts(work)[0]);
    expect(parts(opened)[1]).toEqual(parts(work)[1]);
  });
}

test("the frozen storage, link and file of a6e350c open whole", async ({ app, page }) => {
  const frozen = (name) => readFileSync(`tests/frozen/${name}`, "utf8");
  const stored = JSON.parse(frozen("storage-1-a6e350c.json"));
  const scenario = JSON.parse(stored["lidgpr.work"].replace(/^.*\n/, ""));
  const showsThePlume = async () => {
    await expect(app.slider("Time")).toHaveAttribute("aria-valuetext", "1987-06-07");
    await expect(page.locator("canvas.map")).toHaveCount(6);
    expect(await app.saved()).toEqual(scenario);
  };
  await app.open(frozen("link-1-a6e350c.txt").trim());
  await showsThePlume();
  await expect(app.slider("Shared points")).toHaveCount(0);
  await page.evaluate((stored) => Object.assign(localStorage, stored), stored);
  await app.open();
  await showsThePlume();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  await app.scene("Earlier work: Frames");
  expect(await app.stored()).toEqual(JSON.parse(frozen("scenario-1-a6e350c.json")));
  await expect(page.getByText(/^Method: .*BCM/)).toBeVisible();
  await expect(page.locator(".warnings")).not.toContainText("Not connected");
  await app.load("frozen.json", frozen("scenario-1-a6e350c.json"));
  await expect(app.slider("Time")).toHaveValue("0");
  await page.reload();
  await app.click("Scenes");
  await expect(page.getByRole("button", { name: "Earlier work:" })).toHaveCount(4);
});

test("Undo never leads out of a link, and the way back restores one's own view and controls", async ({ app, page }) => {
  const own = { ...preset("paper"), name: "Mine" };
  const link = `#s=${packed(snapshot(preset("survey"), { layout: "simple" }, 4))}&hide=signal`;
  const isOwn = async () => {
    await expect(page).toHaveTitle("Mine · LiDGPR");
    await expect(app.button("Both")).toHaveAttribute("aria-pressed", "true");
    await expect(app.slider("Signal variance")).toBeVisible();
  };
  await app.openWith(own, { mode: "both" }, link);
  await page.keyboard.press("Control+z");
  await expect(app.slider("Time")).toHaveValue("4");
  await expect(app.button("Undo")).toHaveCount(0);
  await app.click("Back to my work");
  await isOwn();
  await page.goto(app.address + link);
  await expect(app.slider("Signal variance")).toHaveCount(0);
  await page.goBack();
  await isOwn();
  await app.stored();
  await page.reload();
  await isOwn();
});

test("a link without drawing and linking still has the assumptions, Probe and Slice", async ({ app, page }) => {
  await app.open(`#s=${packed(snapshot(preset("paper"), {}, 5))}&hide=editing`);
  await expect(page.getByRole("group", { name: "Assumptions and weights" })).toContainText("Given weights");
  await expect(page.getByRole("group", { name: "Tool" }).getByRole("button")).toHaveText(["Probe", "Slice"]);
  await expect(app.button(/Cut link|Link from|Ring|Add a phase/)).toHaveCount(0);
  await page.keyboard.press("6");
  await page.keyboard.press("2");
  await app.dragInWorld([1, 5], [9, 5]);
  await expect(page.getByRole("img", { name: /^Slice/ })).toBeVisible();
  await expect(app.button("Undo")).toHaveCount(0);
});

test("a teacher chooses the controls, and the embed shows only those and stores nothing", async ({
  app,
  page,
  browser,
}) => {
  await app.open();
  await app.seek(30);
  await app.click("Share");
  for (const name of ["Settings and workbench", "Shared points slider", "Drawing and linking"]) await app.tick(name);
  const code = await page.getByRole("textbox", { name: "Embed code" }).inputValue();
  const course = await (await browser.newContext()).newPage();
  await course.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body: code }));
  await course.goto(`${app.address}course.html`);
  const frame = course.frameLocator("iframe");
  await expect(frame.getByRole("slider")).toHaveCount(2);
  await expect(frame.getByRole("slider", { name: "Time" })).toHaveValue("30");
  await expect(frame.getByRole("button", { name: /Settings|Scenes|Share|Workbench/ })).toHaveCount(0);
  await expect(frame.getByRole("application")).toHaveCount(0);
  await expect(frame.getByRole("button", { name: "Undo" })).toHaveCount(0);
  await frame.getByRole("slider", { name: "Signal variance" }).press("ArrowRight");
  await expect(frame.getByRole("button", { name: "Undo" })).toBeVisible();
  await course.reload();
  await expect(frame.getByRole("slider", { name: "Signal variance" })).toHaveAttribute("aria-valuetext", "1");
  expect(await course.evaluate(() => Object.keys(localStorage))).toEqual([]);
  await course.close();
});

test("the single file tells teachers that iOS cannot open it", async ({ app, page }) => {
  await page.goto(pathToFileURL("dist/lidgpr.html").href);
  await app.click("Share");
  await expect(page.getByRole("dialog")).toContainText("iPhones and iPads cannot open a downloaded HTML file");
});

test("work survives a reload, a link, and edits to the link @main", async ({ app, page }) => {
  await app.open();
  await app.scene("Lawnmowers over peaks");
  const link = await app.shareLink();
  await app.scene("The paper's four spirals");
  await setSignal(app, 3.21);
  await app.seek(9);
  const own = async () => {
    await expect(app.slider("Signal variance")).toHaveAttribute("aria-valuetext", "3.21");
    await expect(app.slider("Time")).toHaveValue("9");
  };
  await page.reload();
  await own();
  await page.goto(link);
  await expect(page.getByText("Your own work is safe")).toBeVisible();
  await app.open();
  await own();
  await page.goto(link);
  await app.slider("Shared points").press("ArrowLeft");
  await expect(page).toHaveURL(app.address);
  await page.reload();
  await app.scene("Earlier work: Four");
  await own();
});

test("a second tab does not destroy the first one's work", async ({ app, page, context, address }) => {
  const other = new Playground(await context.newPage(), address);
  await other.open();
  await app.open();
  await setSignal(app, 6.5);
  await page.goto("about:blank");
  await other.seek(3);
  await other.page.reload();
  await expect(other.slider("Signal variance")).toHaveAttribute("aria-valuetext", "1");
  await other.scene("Earlier work: Four");
  await expect(other.slider("Signal variance")).toHaveAttribute("aria-valuetext", "6.5");
  expect(other.errors).toEqual([]);
});

test("earlier work has dates, room beyond local storage, and a way to remove it @main", async ({ app, page }) => {
  const large = { ...preset("paper"), name: "Large", field: { kind: "raster", x: [0, 10], y: [0, 10] } };
  large.field.rows = Array.from({ length: 560 }, (_, row) => Array(560).fill(1 / (row + 3.1)));
  await app.open();
  await app.load("large.json", large);
  await expect(app.alert).toContainText("look under Scenes");
  for (const seed of [2, 3]) await app.loadScenario({ ...preset("paper"), name: "Twin", seed }, seed);
  await app.loadScenario(preset("paper"), 1);
  await page.reload();
  await app.click("Scenes");
  const cards = page.locator(".earlier");
  await expect(cards.locator("b")).toHaveText(["Twin (2)", "Twin", "Large"].map((name) => `Earlier work: ${name}`));
  await expect(cards.first()).toContainText(/\d+ \w+ \d{4}.*\d\d:\d\d/);
  for (const name of ["Remove Large", "Remove Twin", "Put back Twin"]) await app.click(name);
  await expect(app.button("Remove Twin")).toBeVisible();
  await app.click("Close");
  await app.click("Scenes");
  await expect(cards.locator("b")).toHaveText([/Twin/, /Twin/]);
});

test("work that neither store takes is offered as a file", async ({ app, page }) => {
  await page.addInitScript(
    `${fail("setItem", "QuotaExceededError")}; IDBObjectStore.prototype.put = Storage.prototype.setItem`,
  );
  await app.open();
  await app.slider("Signal variance").press("ArrowRight");
  await expect(app.alert).toContainText("no room left to keep a piece of your work");
  expect(JSON.parse(await app.download(() => app.click("Download it"))).kernel.signal_variance).toBe(1.05);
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
    await app.click("Variance");
    await app.seek(25);
    await expect(app.alert).toContainText(message);
    expect(await app.average()).toBeLessThan(0.9);
  });
}

/** Calling back into the page while it paints is a real panic, which no user can cause. */
async function crash(app) {
  await app.settle();
  await app.page.evaluate(() => {
    const paintFails = () =>
      (CanvasRenderingContext2D.prototype.clearRect = () => dispatchEvent(new Event("pagehide")));
    addEventListener("click", paintFails, { capture: true });
    // The step is then still waiting to be stored when the page is left.
    const later = setTimeout;
    window.setTimeout = (work, delay) => (delay ? 0 : later(work));
  });
  await app.click("Step");
  await expect(app.alert).toContainText("The engine has stopped");
}

async function startAfresh(app) {
  await app.click("Start afresh");
  await expect(app.page).toHaveTitle("Four robots, one landscape · LiDGPR");
  await expect(app.slider("Signal variance")).toHaveAttribute("aria-valuetext", "1");
  // The panic's own errors are expected. Any from here on fail the test.
  app.errors.length = 0;
}

test("a panic is reported, and the scenario can be saved", async ({ app, page }) => {
  await app.open();
  await setSignal(app, 4.56);
  await app.stored();
  await crash(app);
  const file = await app.download(() => page.getByRole("link", { name: "Save the scenario" }).click());
  expect(JSON.parse(file).kernel.signal_variance).toBe(4.56);
  await startAfresh(app);
  await app.scene("Earlier work: Four");
  await expect(app.slider("Signal variance")).toHaveAttribute("aria-valuetext", "4.56");
});

test("a crash while a file opens saves that file's scenario", async ({ app, page }) => {
  await app.open();
  await app.settle();
  await page.evaluate(() => {
    // Yew panics when it cannot place a node, which here is the new scenario's fifth map.
    const place = Node.prototype.insertBefore;
    Node.prototype.insertBefore = function (node, next) {
      return place.call(this, node, node.localName === "figure" ? document.body : next);
    };
  });
  await app.load("swarm.json", preset("swarm"));
  const file = await app.download(() => page.getByRole("link", { name: "Save the scenario" }).click());
  expect(JSON.parse(file)).toEqual(preset("swarm"));
  await startAfresh(app);
});

test("starting afresh clears stored work that fills over half the quota, and keeps it", async ({ app, page }) => {
  await app.open();
  // White space makes it large without making it slow.
  const work = snapshot({ ...preset("paper"), name: "Large" }) + " ".repeat(3e6);
  await page.evaluate((work) => localStorage.setItem("lidgpr.work", work), work);
  expect(
    await page.evaluate((work) => {
      try {
        localStorage.setItem("copy", work);
      } catch (error) {
        return error.name;
      }
    }, work),
  ).toBe("QuotaExceededError");
  await page.reload();
  await expect(page).toHaveTitle("Large · LiDGPR");
  await crash(app);
  await startAfresh(app);
  await app.scene("Earlier work: Large");
  await expect(page).toHaveTitle("Large · LiDGPR");
});

test("there is a first picture while the program loads, and a plain message without WebAssembly", async ({
  app,
  page,
}) => {
  await page.route("**/*.wasm", () => {});
  await page.goto(app.address);
  await expect(page.getByRole("status")).toContainText("Loading");
  await expect(page.getByRole("heading", { name: /^Four robots map a landscape/ })).toBeVisible();
  await expect(page.locator(".loading .world-map")).toHaveCSS("background-image", /^url\("data:image/);
  await page.addInitScript("delete window.WebAssembly");
  await page.reload();
  await expect(app.alert).toContainText("needs WebAssembly");
});

test("work that a preset replaces is still there after a reload, and so is the section", async ({ app, page }) => {
  await app.open();
  await setSignal(app, 7.5);
  await app.scene("A swarm of 16");
  await app.go("Experiment");
  await page.reload();
  await expect(page.getByRole("link", { name: "Experiment" })).toHaveAttribute("aria-current", "page");
  await app.scene("Earlier work: Four");
  await expect(app.slider("Signal variance")).toHaveAttribute("aria-valuetext", "7.5");
});
