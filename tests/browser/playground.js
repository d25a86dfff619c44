// The `app` fixture: the built page, and what a user does with it. Any console error or outside request fails the test.
import { test as base, expect } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { serve } from "./server.js";

export { expect };

/** Runs the native command line, which scripts/test has built. */
export const lidgpr = (...words) =>
  execFileSync(`${process.env.CARGO_TARGET_DIR ?? "target"}/debug/lidgpr`, words, { encoding: "utf8", maxBuffer: 1e8 });

export const preset = (name) => JSON.parse(readFileSync(`static/presets/${name}.json`, "utf8"));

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
  go = (name) => this.page.getByRole("link", { name }).click();
  unfold = (name) => this.page.locator("summary", { hasText: name }).click();
  tick = (name) => this.page.getByRole("checkbox", { name }).click();
  choose = (name, label) => this.page.getByRole("combobox", { name, exact: true }).selectOption({ label });

  async open(fragment = "") {
    await this.page.goto(this.address + fragment);
    await expect(this.page.locator(".app")).toBeVisible();
  }

  /** The paper's scenario at its last step. */
  async openAtEnd() {
    await this.open();
    await this.seek(25);
  }

  async type(name, value) {
    const box = this.page.getByLabel(name, { exact: true });
    await box.fill(String(value));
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
    const digest = (canvas) =>
      [...canvas.toDataURL()].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) | 0, 0);
    return Promise.all((await this.page.locator("canvas.map").all()).map((map) => map.evaluate(digest)));
  }

  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download", { timeout: 90_000 }), action()]);
    return readFileSync(await download.path());
  }

  saved = async () => JSON.parse(await this.download(() => this.click("Save")));

  async load(name, content, mimeType = "text/plain") {
    const buffer = Buffer.from(content.constructor === Object ? JSON.stringify(content) : content);
    await this.page.getByLabel("Open", { exact: true }).setInputFiles({ name, mimeType, buffer });
  }

  async loadScenario(scenario, step = scenario.steps) {
    await this.load("scenario.json", scenario);
    await expect(this.page.getByRole("combobox", { name: "Preset" })).toContainText(`${scenario.name} (yours)`);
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
