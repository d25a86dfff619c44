// Doing, setting and marking challenges. python/tests/test_challenges.py solves each shipped one.
import { readFileSync } from "node:fs";
import { CodeTab } from "./code.js";
import { expect, preset, test } from "./playground.js";

const outcome = (page) => page.locator(".check-result");
const summary = (page) => page.getByRole("dialog").getByRole("status");

/** Drops files, given as text by name, on an element. */
function drop(locator, files) {
  return locator.evaluate((element, files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
    element.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, files);
}

/** Three loops that part and meet again. */
const LOOPS = JSON.parse(readFileSync("python/tests/solutions/paths.json", "utf8"));

test("drawn paths are checked, kept, handed in and marked, with no Python", async ({ app, page }) => {
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  await app.open("#code&challenges");
  await app.click(/Draw the paths/);
  await app.click("Check");
  await expect(outcome(page)).toContainText("Not passed");
  for (const [robot, loop] of LOOPS.entries()) {
    await page.getByRole("group", { name: "Whose path" }).getByRole("button").nth(robot).click();
    await app.dragInWorld(...loop);
  }
  await expect(outcome(page)).toContainText("has changed since");
  await app.go("Playground");
  await app.go("Code");
  await expect(page).toHaveURL(/challenge=paths/);
  await page.reload();
  await app.click("Check");
  await expect(outcome(page)).toContainText("Passed");
  expect(await app.violations()).toEqual([]);
  const shared = await app.saved();

  await app.click("Hand in…");
  await page.getByLabel("Your name").fill("Ada");
  const answer = JSON.parse(await app.download(() => app.click("Download my answer")));
  expect(shared.agents).toEqual(answer.agents);
  const far = { ...answer, name: "Bo", network: { kind: "range", range: 20 } };
  await drop(app.world, { "a.json": JSON.stringify(answer), "b.json": JSON.stringify(far), "c.json": "{" });
  await app.click("Mark");
  await expect(summary(page)).toContainText("3 submissions: 1 passed, 1 off the rules, 1 broken.");
  await expect(page.getByRole("row", { name: "Bo b.json" })).toContainText("network.range: may not be changed");
  expect(fetched.filter((url) => url.includes("code-python"))).toEqual([]);
});

const method = (body) => `import lidgpr\nimport numpy as np\nclass Mine(lidgpr.Method):\n    ${body}\n`;

const SUBMISSIONS = {
  "alone.py": `# Name: =1+1 <img src=x>\n${method("pass")}`,
  "broken.py": method("def send(self): return 1 / 0"),
  "endless.py": method("def start(self):\n        while True: pass"),
  "long.py": method("def send(self): return np.zeros(11)"),
  // If robots shared a module, the second would send too much.
  "module.py": `${method("def start(self): seen.append(0)\n    def send(self): return seen * 10")}seen = []\n`,
  "wrong.py": method("def predict(self): return self.local[0] + 5, self.local[1]"),
};

test("a teacher sets a challenge, and each submission gets a result or a reason @main", async ({ app, page }) => {
  await app.openWith({ ...preset("paper"), steps: 3 }, {}, "#code");
  await app.click("Challenges");
  await app.click("Set your own…");
  await expect(summary(page)).toHaveText("Title is empty.");
  const form = { Title: "<b>Week 3</b>", Task: "Be brief.", Seeds: 7, "Seconds a seed": 5, "Longest message": 10 };
  for (const [name, value] of Object.entries({ ...form, "At most": 2 })) await app.type(name, value);
  expect(await app.violations()).toEqual([]);
  const file = await app.download(() => app.click("Download the file"));
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  const title = page.getByRole("region", { name: "Challenge" }).getByRole("heading");
  await page.goto(link);
  await expect(title).toHaveText(form.Title);
  await app.open("#code&challenge=consensus");
  await expect(title).toHaveText("Agree on an average");
  await app.go("Playground");
  await app.load("week.json", file);
  await expect(title).toHaveText(form.Title);

  await new CodeTab(page).write(SUBMISSIONS["alone.py"]);
  await app.click("Check");
  await expect(outcome(page)).toHaveText("Passed.", { timeout: 90_000 });

  await app.click("Challenges");
  await app.click("Mark submissions…");
  const files = Object.entries(SUBMISSIONS).map(([name, text]) => ({ name, mimeType: "", buffer: Buffer.from(text) }));
  await page.getByLabel("Add submissions").setInputFiles(files);
  await expect(summary(page)).toHaveText("6 submissions: 6 not marked.");
  await app.type("Seeds", 41);
  await app.click("Mark");
  const counts = "6 submissions: 2 passed, 1 not passed, 1 off the rules, 1 broken, 1 too slow.";
  await expect(summary(page)).toContainText(counts, { timeout: 90_000 });
  await expect(page.getByRole("rowheader").filter({ hasText: "alone.py" })).toContainText("=1+1 <img src=x>");
  const asksBeforeLeaving = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  await expect.poll(asksBeforeLeaving).toBe(true);
  const rows = String(await app.download(() => app.click("Download CSV"))).split("\n");
  await expect.poll(asksBeforeLeaving).toBe(false);
  expect(rows[1]).toMatch(/^'=1\+1 <img src=x>,alone.py,Passed,1,\d\.\d+,,,<b>Week 3<\/b>,41$/);
  expect(rows[2]).toMatch(/Broken.*Seed 41, line 4: .*ZeroDivisionError/);
  expect(rows[4]).toMatch(/Off the rules.*sent 11 numbers/);
});
