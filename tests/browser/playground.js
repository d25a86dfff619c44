// The `app` fixture: the built page, and what a user does with it. Any console error or outside request fails the test.
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { serve } from "./server.js";

export { expect };

/** Runs the native command line, which scripts/test has built. */
export const lidgpr = (...words) =>
  execFileSync(`${process.env.CARGO_TARGET_DIR ?? "target"}/debug/lidgpr`, words, { encoding: "utf8", maxBuffer: 1e8 });

export const CONTROLS = "a[href], button, input, select, textarea, summary, [tabindex='0']";

export const preset = (name) => JSON.parse(readFileSync(`static/presets/${name}.json`, "utf8"));

/** Stored work, as the page writes it. A view that names no layout is the workbench, with variance and error. */
export const snapshot = (scenario, view = {}, step = 0) =>
  `${JSON.stringify({ format: 1, step, view })}\n${JSON.stringify(scenario)}`;

/** Text as it stands in a link. */
export const packed = (text) => deflateSync(text).toString("base64url");

export class Playground {
  constructor(page, address) {
    Object.assign(this, { page, address, errors: [] });
    page.on("console", (message) => message.type() === "error" && this.errors.push(message.text()));
    page.on("pageerror", (error) => this.errors.push(error.message));
    page.on("request", (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(address)) this.errors.push(request.url());
    });
    this.world = page.getByRole("application");
    this.alert = page.getByRole("alert");
  }

  button = (name) => this.page.getByRole("button", { name, exact: typeof name === "string" });
  slider = (name) => this.page.getByRole("slider", { name });
  map = (name) => this.page.getByRole("img", { name: new RegExp(`^${name}, step`) });
  click = (name) => this.button(name).click();
  go = (name) => this.page.getByRole("navigation", { name: "Sections" }).getByRole("link", { name }).click();
  tick = (name) => this.page.getByRole("checkbox", { name }).click();
  choose = (name, label) => this.page.getByRole("combobox", { name, exact: true }).selectOption({ label });

  async open(fragment = "") {
    await this.page.goto(this.address + fragment);
    await expect(this.page.locator(".app")).toBeVisible();
  }

  /** Starts from a scenario on the workbench, as stored work with nothing to undo. */
  async openWith(scenario, view = {}, fragment = "") {
    const store = (work) => {
      if (!location.protocol.startsWith("http") || localStorage.getItem("test.seeded")) return;
      localStorage.setItem("test.seeded", "yes");
      localStorage.setItem("lidgpr.work", work);
    };
    await this.page.addInitScript(store, snapshot(scenario, view));
    await this.open(fragment);
  }

  openPaper = (fragment = "") => this.openWith(preset("paper"), {}, fragment);

  /** The paper's scenario at its last step. */
  async openAtEnd() {
    await this.openPaper();
    await this.seek(25);
  }

  /** Chooses from the gallery by the start of a title. */
  async scene(title) {
    await this.click("Scenes");
    await this.page.getByRole("dialog").getByRole("button", { name: title }).first().click();
    await expect(this.page.getByRole("dialog")).toHaveCount(0);
  }

  /** Opens or closes the drawer, and returns whether it was open. */
  async drawer(open = true) {
    const was = (await this.button("Settings").getAttribute("aria-expanded")) === "true";
    if (was !== open) await this.click("Settings");
    return was;
  }

  /** Opens the drawer, and the group that has these words in its heading. */
  async unfold(words) {
    await this.drawer();
    const group = this.page.locator("details", { has: this.page.locator("summary", { hasText: words }) });
    if (!(await group.evaluate((details) => details.open))) await group.locator("summary").click();
    await group.locator(".controls").first().waitFor();
  }

  /** Presses one of the buttons at the top of the drawer, such as Export. */
  async command(name) {
    await this.drawer();
    await this.click(name);
  }

  isFirefox = () => this.page.context().browser().browserType().name() === "firefox";

  async type(name, value) {
    const box = this.page.getByLabel(name, { exact: true });
    await box.fill(String(value));
    // Firefox sends no change event for text that a script has put in, so the text is typed over itself.
    if (this.isFirefox()) {
      await box.selectText();
      await box.pressSequentially(String(value));
    }
    await box.press("Enter");
  }

  async seek(step) {
    await this.slider("Time").fill(String(step));
    await this.settle();
  }

  /** Waits until the maps show the step on the timeline. */
  async settle() {
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    await expect(this.page.getByRole("progressbar", { name: "Recomputing" })).toHaveCount(0);
    const step = await this.slider("Time").inputValue();
    await expect(this.page.locator("canvas.map").first()).toHaveAttribute("aria-label", new RegExp(`step ${step}\\.`));
  }

  /** A map's average, from its text summary. */
  async average(name = "Agent A, together: variance") {
    await this.settle();
    return Number((await this.map(name).getAttribute("aria-label")).match(/Average (\S+),/)[1]);
  }

  /** A digest of every map's pixels. */
  async pixels() {
    await this.page.mouse.move(0, 0);
    await this.settle();
    return this.page.locator("canvas.map").evaluateAll((maps) =>
      maps.map((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return new Int32Array(data.buffer).reduce((sum, pixel) => (Math.imul(sum, 31) + pixel) | 0, 0);
      }),
    );
  }

  /** Firefox tells its driver of no download from a blob, so the text is read from the link that the page clicks. */
  async #offeredText(action) {
    await this.page.evaluate(() => {
      window.offered = new Promise((done) => {
        HTMLAnchorElement.prototype.click = function () {
          done(fetch(this.href).then((response) => response.text()));
        };
      });
    });
    await action();
    return this.page.evaluate(() => window.offered);
  }

  async download(action) {
    if (this.isFirefox()) return Buffer.from(await this.#offeredText(action));
    const [download] = await Promise.all([this.page.waitForEvent("download", { timeout: 90_000 }), action()]);
    return readFileSync(await download.path());
  }

  /** The scenario as a file, from the Share dialog. */
  async saved() {
    await this.click("Share");
    const dialog = this.page.getByRole("dialog");
    const file = await this.download(() => dialog.getByRole("button", { name: "Download the file" }).click());
    await this.click("Close");
    return JSON.parse(file);
  }

  /** The scenario as the browser stores it on leaving the page. */
  stored = () =>
    this.page.evaluate(() => {
      dispatchEvent(new Event("pagehide"));
      return JSON.parse(localStorage.getItem("lidgpr.work")?.replace(/^.*\n/, "") ?? "null");
    });

  async load(name, content, mimeType = "text/plain") {
    const buffer = Buffer.from(content.constructor === Object ? JSON.stringify(content) : content);
    await this.page.getByLabel("Open", { exact: true }).setInputFiles({ name, mimeType, buffer });
  }

  async loadScenario(scenario, step = scenario.steps) {
    await this.load("scenario.json", scenario);
    await expect(this.page).toHaveTitle(`${scenario.name} · LiDGPR`);
    // The title alone would not tell it from a scenario of the same name.
    await expect(this.slider("Time")).toHaveValue("0");
    await this.seek(step);
  }

  /** Screen positions of places in a square world of side 10, found from where the field is painted. */
  async places(...places) {
    await this.world.scrollIntoViewIfNeeded();
    await this.settle();
    const [left, top, side] = await this.world.evaluate((canvas) => {
      const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const solid = (x, y) => data[4 * (y * width + x) + 3] === 255;
      const count = (length, test) => Array.from({ length }, (_, k) => k).filter(test);
      const rows = count(height, (y) => count(width, (x) => solid(x, y)).length > Math.min(width, height) / 2);
      const columns = count(width, (x) => count(height, (y) => solid(x, y)).length > rows.length / 2);
      const box = canvas.getBoundingClientRect();
      const scale = box.width / width;
      return [box.left + columns[0] * scale, box.top + rows[0] * scale, rows.length * scale];
    });
    return places.map(([x, y]) => [left + (x / 10) * side, top + (1 - y / 10) * side]);
  }

  async drag([first, ...rest]) {
    await this.page.mouse.move(...first);
    await this.page.mouse.down();
    for (const point of rest) await this.page.mouse.move(...point, { steps: 6 });
    await this.page.mouse.up();
  }

  dragInWorld = async (...places) => this.drag(await this.places(...places));

  async centre(locator) {
    await locator.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await locator.boundingBox();
    return [x + width / 2, y + height / 2];
  }

  /** Drags a slider's thumb to a share of its track. */
  async slide(name, share) {
    const slider = this.slider(name);
    await slider.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await slider.boundingBox();
    const from = await slider.evaluate((input) => input.value / input.max);
    await this.drag([from, share].map((along) => [x + 8 + along * (width - 16), y + height / 2]));
  }

  async link(...names) {
    const ends = [];
    for (const name of names) ends.push(await this.centre(this.button(`Link from or to ${name}`)));
    await this.drag(ends);
  }

  /** What axe finds under all its default rules, and the one on visible labels, which some versions leave off. */
  async violations() {
    const rules = { "label-content-name-mismatch": { enabled: true } };
    // Listing all that passes would take most of the time.
    const options = { rules, resultTypes: ["violations"] };
    const { violations } = await new AxeBuilder({ page: this.page }).options(options).setLegacyMode().analyze();
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  }

  async shareLink() {
    await this.click("Share");
    const link = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.click("Close");
    return link;
  }
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  address: [async ({}, use) => use(await serve()), { scope: "worker" }],
  app: async ({ page, address }, use) => {
    const app = new Playground(page, address);
    await use(app);
    expect(app.errors).toEqual([]);
  },
});
