// A class server on loopback, and the people in its class.
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

const BINARY = `${process.env.CARGO_TARGET_DIR ?? "target"}/debug/lidgpr`;
/** With LIDGPR_PAGE set, a page that was built after the binary is served from that folder. */
const PAGE = process.env.LIDGPR_PAGE ? ["--page", process.env.LIDGPR_PAGE] : [];

export class Server {
  constructor(words = PAGE, binary = BINARY) {
    Object.assign(this, { words, binary, port: "0", state: mkdtempSync(join(tmpdir(), "lidgpr-")) });
  }

  /** Started again, it has the same port and the same classes. */
  async start() {
    const words = ["serve", "--port", this.port, "--state", this.state, ...this.words];
    this.process = spawn(this.binary, words, { stdio: ["ignore", "pipe", "pipe"] });
    let notes = "";
    this.process.stderr.on("data", (text) => (notes += text));
    const line = once(createInterface(this.process.stdout), "line");
    [this.address] = await Promise.race([line, once(this.process, "close").then(() => [])]);
    if (!this.address) throw new Error(`The server did not start. Run scripts/build, then cargo build.\n${notes}`);
    this.port = new URL(this.address).port;
    return this;
  }

  async kill() {
    if (this.process.kill("SIGKILL")) await once(this.process, "exit");
  }

  async remove() {
    await this.kill();
    rmSync(this.state, { recursive: true });
  }
}

/** Someone with a browser of their own. `errors` collects what the page throws. */
class Person {
  static async with(browser, options) {
    const context = await browser.newContext({ reducedMotion: "reduce", ...options });
    return new this(await context.newPage());
  }

  constructor(page) {
    Object.assign(this, { page, errors: [], status: page.getByRole("status"), alert: page.getByRole("alert") });
    page.on("pageerror", (error) => this.errors.push(error.message));
  }

  click = (name) => this.page.getByRole("button", { name, exact: typeof name === "string" }).click();
  /** With the pause of a real hand, in which the page answers the first click. */
  async doubleClick(name, answered) {
    await this.click(name);
    await answered();
    await this.page.mouse.down({ clickCount: 2 });
    await this.page.mouse.up({ clickCount: 2 });
  }

  step = async () => Number(await this.page.locator("[data-step]").getAttribute("data-step"));

  async wait(steps) {
    const end = (await this.step()) + steps;
    await expect.poll(this.step, { intervals: [50], timeout: 30_000 }).toBeGreaterThanOrEqual(end);
  }
}

export class Lecturer extends Person {
  link = () => this.page.getByRole("link", { name: "Join link" }).getAttribute("href");
  flip = (name) => this.page.getByRole("switch", { name }).click();

  async start(address) {
    await this.page.goto(address);
    await this.click("Start a class");
    await expect(this.status).toHaveText("0 players");
    return this;
  }
}

export class Student extends Person {
  static SCREEN = { viewport: { width: 390, height: 844 }, hasTouch: true };
  map = this.page.getByRole("img", { name: /learned/ });
  known = async () => Number((await this.map.getAttribute("aria-label")).match(/(\d+)%/)[1]);

  async join(link, name = "") {
    await this.page.goto(link);
    await this.page.getByLabel("Nickname").fill(name);
    await this.click("Join");
    await expect(this.map).toBeVisible();
    return this;
  }

  /** Waits until more than this percentage of the map is out of the fog. */
  learn = (percent) => expect.poll(this.known, { intervals: [100] }).toBeGreaterThan(percent);

  /** Runs `listener` in the page after each frame that it sends, with the socket as `this`. */
  onSend = (listener) =>
    this.page.evaluate(`{
      const { send } = WebSocket.prototype;
      WebSocket.prototype.send = function (frame) { send.call(this, frame); (${listener}).call(this, frame); };
    }; null`);

  /** Pushes the pad to the right, and keeps it there. */
  async holdPad() {
    const pad = await this.page.getByRole("application").boundingBox();
    await this.page.mouse.move(pad.x + pad.width / 2, pad.y + pad.height / 2);
    await this.page.mouse.down();
    await this.page.mouse.move(pad.x + pad.width, pad.y + pad.height / 2);
  }

  /** Taps the map at shares of its width and height. */
  async driveTo(across, down) {
    const { width, height } = await this.map.boundingBox();
    await this.map.tap({ position: { x: across * width, y: down * height } });
  }
}

export const test = base.extend({
  room: async ({ browser }, use) => {
    const server = await new Server().start();
    const people = [];
    const add = async (Kind, options) => people[people.push(await Kind.with(browser, options)) - 1];
    const lecturer = await add(Lecturer, { viewport: { width: 1366, height: 768 } });
    const phone = () => add(Student, Student.SCREEN);
    const join = async (name) => (await phone()).join(await lecturer.link(), name);
    await use({ server, lecturer, phone, join });
    await Promise.all(people.map(({ page }) => page.context().close()));
    await server.remove();
    expect(people.flatMap(({ errors }) => errors)).toEqual([]);
  },
});

/** The pages have no frames, so axe needs no second page to gather its results in. */
export async function violations({ page }) {
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ["violations"] });
  return (await axe.analyze()).violations.map(({ id }) => id);
}
