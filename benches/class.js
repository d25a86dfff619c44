// How long a steer takes to show on the projector, in real browsers, in a class of 100. Run it with `node benches/class.js`,
// after scripts/build and `cargo bench --bench class --no-run`.
import { chromium, expect } from "@playwright/test";
import { execFileSync, spawn } from "node:child_process";
import { wholeBrowser } from "../tests/browser/chromium.js";
import { Lecturer, Server, Student } from "../tests/browser/class.js";

const STEERS = Number(process.argv[2] ?? 100);

const built = execFileSync("cargo", ["bench", "--bench", "class", "--no-run", "--message-format", "json"], {
  encoding: "utf8",
  maxBuffer: 1e8,
});
const artifacts = built.trim().split("\n").map(JSON.parse);
const program = (name) => artifacts.find((made) => made.executable && made.target.name === name).executable;

/** Runs in the projector. `moved` resolves once the first robot has moved and a frame has been painted since. */
function watchFirstRobot() {
  let [place, tell] = [];
  window.moved = () => new Promise((resolve) => (tell = resolve));
  window.WebSocket = class extends WebSocket {
    constructor(address) {
      super(address);
      this.addEventListener("message", ({ data }) => {
        if (!data.startsWith('{"class":{"motion"')) return;
        const [before, waiting] = [place, tell];
        place = String(JSON.parse(data).class.motion[0]);
        if (place !== before) requestAnimationFrame(() => setTimeout(() => waiting?.(Date.now())));
      });
    }
  };
}

const [server, browser] = [await new Server([], program("lidgpr")).start(), await chromium.launch(wholeBrowser)];
let crowd;
try {
  const lecturer = await Lecturer.with(browser, {
    viewport: { width: 1366, height: 768 },
    reducedMotion: "no-preference",
  });
  await lecturer.page.addInitScript(watchFirstRobot);
  await lecturer.start(server.address);
  const { page } = await (await Student.with(browser, Student.SCREEN)).join(await lecturer.link());
  await page.evaluate(() => addEventListener("keydown", () => (window.pressed = Date.now()), true));
  const code = await lecturer.page.locator(".class-code").textContent();
  crowd = spawn(program("class"), ["crowd", server.port, code], { stdio: "inherit" });
  await expect(lecturer.status).toHaveText("100 players", { timeout: 60_000 });
  await lecturer.flip("Talking");
  await lecturer.wait(25);

  const [delays, start, first] = [[], Date.now(), await lecturer.step()];
  for (let turn = 0; turn < STEERS; turn++) {
    const key = turn % 2 ? "ArrowLeft" : "ArrowRight";
    await lecturer.page.evaluate(() => void (window.shown = window.moved()));
    await page.keyboard.down(key);
    delays.push((await lecturer.page.evaluate(() => window.shown)) - (await page.evaluate(() => window.pressed)));
    await page.keyboard.up(key);
    await page.waitForTimeout(600 + ((37 * turn) % 200));
  }
  const pace = ((await lecturer.step()) - first) / ((Date.now() - start) / 1000);
  const [median, high] = [0.5, 0.95].map((share) => delays.sort((a, b) => a - b)[Math.ceil(share * STEERS) - 1]);
  console.log(`100 players, ${pace.toFixed(2)} steps a second (target 5)`);
  console.log(`key press to painted frame: median ${median} ms, 95th percentile ${high} ms of ${STEERS} (target 250)`);
} finally {
  crowd?.kill();
  await browser.close();
  await server.remove();
}
