// What passes an exercise and what its outcome says are tested natively, in web/model. These test the page around that.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "./playground.js";

const read = (key) => JSON.parse(readFileSync(`static/lessons/${key}.json`, "utf8").replace(/(σ|Z)_/g, "$1"));
const stripOf = (page) => page.getByRole("region", { name: "Lesson", exact: true });
const statusOf = (page) => stripOf(page).getByRole("status");
const flip = (app, name) => app.page.getByRole("switch", { name }).click();

/** Each lesson's tasks, done with the controls that its text names. */
const WALKS = {
  kernel: [(app) => app.slide("Length scale", 0.7), (app) => app.slide("Noise variance", 0)],
  talk: [
    (app) => app.click("Ring"),
    async (app) => {
      const map = app.page.locator("canvas.map").first();
      const { width, height } = await map.boundingBox();
      await map.click({ position: { x: 0.75 * width, y: 0.25 * height } });
    },
  ],
  nearest: [(app) => app.choose("Local model", "Full"), (app) => app.choose("Local model", "Neighbours")],
  consensus: [
    async (app) => {
      for (let press = 0; press < 3; press++) await app.click("Step");
    },
    (app) => app.slide("Time", 1),
  ],
  shared: [(app) => app.slide("Shared points", 1), (app) => app.slide("Shared points", 0.18)],
  graph: [(app) => app.click("Cut link B–C"), (app) => app.link("D", "A")],
  gain: [
    (app) => app.choose("Gain", "As printed"),
    (app) => app.slide("Noise variance", 0.8),
    (app) => app.slide("Signal variance", 0.9),
  ],
  beyond: [(app) => app.choose("Method", "Relay"), (app) => app.choose("Method", "Relay")],
  experts: [(app) => app.choose("Rule", "BCM")],
  summary: [(app) => app.type("Samples before sharing", 4)],
  memory: [(app) => app.slide("Memory", 0.2)],
  learning: [(app) => flip(app, "Learning"), (app) => app.slide("Length scale", 0.35)],
  faults: [
    (app) => app.page.getByRole("group", { name: "Broken sensors" }).getByRole("button", { name: "B" }).click(),
    (app) => flip(app, "Checking"),
  ],
};

test("every exercise can be done with the control that it points at", async ({ app, page }) => {
  test.slow();
  const keys = readdirSync("static/lessons").flatMap((name) => name.match(/^(\w+)\.json$/)?.[1] ?? []);
  expect(Object.keys(WALKS).sort()).toEqual(keys.filter((key) => read(key).practice).sort());
  const strip = stripOf(page);
  await app.open("#lessons=kernel&exercise=1");
  for (const [key, tasks] of Object.entries(WALKS)) {
    const { exercises } = read(key).practice;
    expect(tasks).toHaveLength(exercises.length);
    for (const [index, exercise] of exercises.entries()) {
      await expect(strip).toContainText(exercise.question);
      await strip.getByRole("button", { name: exercise.choices[exercise.answer], exact: true }).click();
      await expect(strip).toContainText(exercise.task);
      await expect(page.locator(`[data-control=${exercise.control}]`)).toHaveCSS("outline-style", "solid");
      await expect(page.locator(`[data-control=${exercise.control}]`)).toBeInViewport();
      await tasks[index](app);
      await expect(strip).toContainText(`As you predicted. ${exercise.outcome.split("{")[0]}`);
      // The outcome shows during a drag too. The exercise is done a frame after the drag ends, and stops pointing.
      await expect(strip.locator("style")).toHaveJSProperty("textContent", "");
      await page.keyboard.press("PageDown");
    }
  }
  await expect(page.getByRole("heading", { name: read("faults").title })).toBeInViewport();
  await expect(page.getByRole("list", { name: "Lessons" }).getByText("Finished")).toHaveCount(
    Object.keys(WALKS).length,
  );
});

test("a wrong action earns a hint, and the outcome is only ever of the run on screen", async ({ app, page }) => {
  await app.open("#lessons=graph&exercise=1");
  await app.click("Two");
  await app.click("Cut link A–B");
  await expect(statusOf(page)).toContainText("not the change asked for");
  await app.click("Start over");
  await expect(statusOf(page)).toContainText("Now try it");
  await app.click("Cut link B–C");
  await expect(statusOf(page)).toContainText("the saving drops to 10%");
  await expect(stripOf(page)).toContainText("At the start: The robots form a line");
  await app.click("None");
  await expect(statusOf(page)).toContainText("The run has changed");
  await app.click("Next");
  await expect(page.getByRole("heading", { name: "2 of 2" })).toBeVisible();
});

test("a remote goes both ways and across lessons, and the user's work comes back", async ({ app, page }) => {
  await app.openAtEnd();
  await app.click("Star");
  const picture = await app.pixels();
  await app.go("Lessons");
  await page.getByRole("link", { name: "Try it in the playground" }).first().click();
  for (const [shown, key] of [
    [/1 of 2.*Predict\./, "PageDown"],
    [/1 of 2.*The answer:/, "PageUp"],
    [/1 of 2.*Predict\./, "PageDown"],
    [/1 of 2.*The answer:/, "PageDown"],
    [/2 of 2.*Predict\./, "PageDown"],
    [/2 of 2.*The answer:/, "PageDown"],
    [/Why talk 1 of 2/, "PageUp"],
    [/kernel 2 of 2.*Predict\./, "PageDown"],
  ]) {
    await expect(stripOf(page)).toContainText(shown);
    await page.keyboard.press(key);
  }
  await app.click("Back to the lesson");
  await expect(page.getByRole("link", { name: "Try it in the playground" }).first()).toContainText("Finished");
  await app.go("Playground");
  expect(await app.pixels()).toEqual(picture);
  await expect(app.button("Undo")).toBeEnabled();
});

test("at a small projector the maps keep their letters, and a lossy network is connected", async ({ app, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await app.open("#lessons=beyond&exercise=2");
  await page.keyboard.press("f");
  await expect(page.locator(".standing")).toHaveCount(4);
  await app.settle();
  const isCut = (name) => name.scrollWidth > name.clientWidth;
  for (const name of await page.locator(".owner .badge span").all()) expect(await name.evaluate(isCut)).toBe(false);
  await expect(page.locator(".report li").first()).toContainText("Connected, but 50% of messages are lost");
});

test("on a phone an exercise opens at its top", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.open("#lessons=talk");
  await page.getByRole("link", { name: `Try it in the playground : ${read("talk").title}` }).click();
  await expect(stripOf(page)).toBeVisible();
  expect(await page.evaluate(() => scrollY)).toBe(0);
});
