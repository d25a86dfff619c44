import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { homedir } from "node:os";
import { pathToFileURL } from "node:url";
import { wholeBrowser } from "./chromium.js";
import { Server } from "./class.js";
import { CodeTab } from "./code.js";
import { expect, Playground, preset, test } from "./playground.js";

/** A method and a planner that use all that a robot is told, and print where they end up. */
const TEAMWORK = `
import lidgpr
import numpy as np
from lidgpr.examples import LiDGPR, Spread

class Mine(LiDGPR):
    def predict(self):
        mean, variance = super().predict()
        if self.step == self.steps:
            print(mean @ np.arange(len(mean)), variance.sum(), *self.position)
        return mean, variance

class Steering(Spread): ...
`;

/** Plays a program under the package that scripts/test-python has built. It prints the scores after the program's lines. */
function underThePackage(program, scenario) {
  const script = `
import lidgpr, sys
scores = lidgpr.Simulation(lidgpr.Scenario.load(sys.argv[2]), *lidgpr.load_program(sys.argv[1])).run().scores[-1]
print(scores.error, scores.numbers_sent)`;
  const python = `${process.env.XDG_CACHE_HOME ?? `${homedir()}/.cache`}/lidgpr/python/bin/python`;
  const env = { ...process.env, PYTHONPATH: "python" };
  return execFileSync(python, ["-B", "-c", script, program, scenario], { env, encoding: "utf8" });
}

const numbersIn = (text) => text.trim().split(/\s+/).map(Number);

test("the starter equals LiDGPR, and a program scores as under the package @main", async ({ app, page }, info) => {
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  const code = new CodeTab(page);
  await app.open();
  await app.settle();
  expect(fetched.filter((url) => url.includes("/code"))).toEqual([]);
  await app.go("Code");
  await expect(code.program).toContainText("class Mine(lidgpr.Method)");
  expect(fetched.filter((url) => url.includes("code-python"))).toEqual([]);
  await code.run();
  await expect(code.curves).toHaveAttribute("aria-label", /yours (\S+),.*LiDGPR \1,.*best possible/);

  const explorers = preset("explorers");
  const network = { ...explorers.network, rounds: 2 };
  const scenario = { ...explorers, steps: 12, network, radio: { ...explorers.radio, loss: 0.2, budget: 1500 } };
  await app.load("scenario.json", scenario);
  await expect(app.slider("Time")).toHaveAttribute("max", "12");
  const asOnWindows = Buffer.from(`\ufeff${TEAMWORK.replaceAll("\n", "\r\n")}`, "utf16le");
  await app.load("teamwork.py", asOnWindows);
  await expect(code.program).toContainText("class Steering");
  await code.run();
  const files = [info.outputPath("program.py"), info.outputPath("scenario.json")];
  writeFileSync(files[0], asOnWindows);
  writeFileSync(files[1], JSON.stringify(scenario));
  const expected = numbersIn(underThePackage(...files));
  const [error, sent] = expected.splice(-2);
  const printed = numbersIn(await code.printed.innerText());
  expect(printed).toHaveLength(16);
  printed.forEach((number, place) => expect(number).toBeCloseTo(expected[place], 6));
  await expect(page.getByRole("row", { name: /^Yours/ })).toContainText(sent.toLocaleString("en"));
  await expect(code.curves).toHaveAttribute("aria-label", new RegExp(`yours ${error.toPrecision(4)}`));
});

test("a program runs on a scene whose robots learn their kernel, and is told that they do not here", async ({
  app,
  page,
}) => {
  await app.openWith({ ...preset("learning"), steps: 3 }, {}, "#code");
  await expect(page.getByText("Learning and checking are off here.")).toBeVisible();
  await new CodeTab(page).run();
  await app.click("Challenges");
  await app.click("Set your own…");
  await app.type("Title", "Week 4");
  await app.type("Task", "Learn.");
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("has learning or checking on");
});

test("a program served by lidgpr serve is contained, and its faults lose no code", async ({ playwright }) => {
  let reached = 0;
  const witness = createServer().on("connection", (socket) => (reached++, socket.destroy()));
  await once(witness.listen(0, "127.0.0.1"), "listening");
  const outside = `127.0.0.1:${witness.address().port}`;
  const server = await new Server().start();
  // Under a name, the page lacks all that a browser keeps for https and localhost, as on a classroom's network.
  const browser = await playwright.chromium.launch({
    // Unlike the headless shell, it gives the sandbox a process of its own.
    ...wholeBrowser,
    args: ["--host-resolver-rules=MAP class.test 127.0.0.1", "--no-proxy-server"],
  });
  try {
    const page = await browser.newPage();
    const app = new Playground(page, `http://class.test:${server.port}/`);
    const code = new CodeTab(page);
    const workers = [];
    page.on("worker", (worker) => workers.push(worker));
    await app.open("#code");
    expect(await page.evaluate(() => isSecureContext)).toBe(false);
    await code.write(
      `import numpy\nnumpy.pi = 3\nopen("left", "w").close()\nprint("<b>looping</b>")\nwhile True: pass`,
    );
    await code.run("Running");
    await expect(code.printed).toHaveText("<b>looping</b>");

    // The first worker made Python's image. The second is busy, and the third is the spare, which is made in the same way.
    await expect.poll(() => workers.length).toBe(3);
    const [, busy, spare] = workers;
    const outcomes = await spare.evaluate(async (outside) => {
      const attempts = [
        () => fetch(`http://${outside}/`, { mode: "no-cors" }),
        () => import(`http://${outside}/a.js`),
        () => new Promise((onopen, onerror) => Object.assign(new WebSocket(`ws://${outside}/`), { onopen, onerror })),
        () => indexedDB.open("lidgpr"),
      ];
      return (await Promise.allSettled(attempts.map(async (attempt) => attempt()))).map(({ status }) => status);
    }, outside);
    expect(outcomes).toEqual(Array(4).fill("rejected"));
    expect(reached).toBe(0);
    await expect(page.frames()[1].evaluate(() => parent.document.title)).rejects.toThrow("SecurityError");
    await expect(page.frames()[1].evaluate(() => localStorage.length)).rejects.toThrow("SecurityError");
    await Promise.all([busy.waitForEvent("close"), code.click("Stop")]);
    await expect(code.status).toHaveText("Stopped before step 1");

    for (const [program, words] of [
      ["while True: print('x' * 999)", "printed more than 1 MB"],
      ["import numpy\nnumpy.ones(200_000_000)", "Line 2: The program ran out of memory"],
      ["import numpy, os\n\nassert 0, (numpy.pi, os.listdir())", "Line 3: AssertionError: (3.141592653589793, [])"],
    ]) {
      await code.write(program);
      await code.click("Run");
      await expect(app.alert).toContainText(words);
    }
    await expect(page.locator(".error-line")).toContainText("assert 0");
    await page.reload();
    await expect(code.program).toContainText("assert 0");
  } finally {
    await browser.close();
    witness.close();
    await server.remove();
  }
});

test("a link carries a program without running it or replacing the user's own", async ({ app, page }) => {
  const code = new CodeTab(page);
  await app.open("#code");
  await code.write("print('shared')");
  const link = await app.shareLink();
  await code.program.press("ControlOrMeta+a");
  await code.program.pressSequentially("# mine? f");
  await page.goto(link);
  await expect(code.program).toHaveText("print('shared')");
  await expect(page.locator("iframe")).toHaveCount(0);
  expect(await app.violations()).toEqual([]);
  await app.click("Back to my program");
  await expect(code.program).toHaveText("# mine? f");
  expect(String(await app.download(() => app.click("Download")))).toBe("# mine? f");
});

test("a page without Python says why", async ({ app, page }) => {
  await page.route("**/code.json", (route) => route.fulfill({ json: { missing: "npm is not installed" } }));
  await app.open("#code");
  await app.click("Run");
  await expect(app.alert).toContainText("built without Python, because npm is not installed");
  await page.goto(`${pathToFileURL("dist/lidgpr.html").href}#code`);
  await expect(page.getByText("one-file page leaves Python out")).toBeVisible();
  await expect(new CodeTab(page).program).toHaveValue(/class Mine/);
});
