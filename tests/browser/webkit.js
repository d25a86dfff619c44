// The `webkit` fixture: the built page in WebKitGTK, over plain WebDriver. Playwright drives only its own build of WebKit.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { test as base, expect } from "./playground.js";
import { onPath } from "./programs.js";

export const hasWebKit = Boolean(onPath("WebKitWebDriver") && onPath("xvfb-run"));

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function post(address, body) {
  const response = await fetch(address, { method: "POST", body: JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}

class WebKit {
  constructor(session) {
    this.command = (name, body = {}) => post(`${session}/${name}`, body);
  }

  run = (script, ...args) => this.command("execute/sync", { script: `return (${script})(...arguments)`, args });
  text = (selector) => this.run((selector) => document.querySelector(selector)?.textContent, selector);

  /** Waits for the first element that the XPath finds. */
  find = async (value) => Object.values(await this.command("element", { using: "xpath", value }))[0];

  async click(words) {
    const element = await this.find(`//*[self::button or self::a][starts-with(normalize-space(), "${words}")]`);
    await this.command(`element/${element}/click`);
  }

  /** Drags the mouse through points of the window. */
  drag([first, ...rest]) {
    const move = ([x, y]) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y), duration: 50 });
    const [down, up] = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));
    const actions = [move(first), down, ...rest.map(move), up];
    return this.command("actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
  }
}

export const test = base.extend({
  webkit: async ({ address }, use) => {
    const port = await freePort();
    const words = ["--auto-servernum", "--server-args=-screen 0 1400x900x24", "WebKitWebDriver", `--port=${port}`];
    // WebKitGTK 2.50's in-place interpreter crashes if a signal comes as a call with many arguments returns.
    const env = { ...process.env, JSC_useWasmIPInt: "false" };
    // A group of its own lets the screen, the driver and the browser be stopped together.
    const driver = spawn("xvfb-run", words, { env, stdio: "ignore", detached: true });
    try {
      const home = `http://127.0.0.1:${port}`;
      await expect(() => fetch(`${home}/status`)).toPass({ timeout: 20_000 });
      const capabilities = { alwaysMatch: { timeouts: { implicit: 20_000 } } };
      const webkit = new WebKit(`${home}/session/${(await post(`${home}/session`, { capabilities })).sessionId}`);
      await webkit.command("window/rect", { width: 1366, height: 860 });
      await webkit.command("url", { url: address });
      await webkit.find('//canvas[@class="map"]');
      await use(webkit);
    } finally {
      process.kill(-driver.pid);
    }
  },
});
