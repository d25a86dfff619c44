import { readFileSync } from "node:fs";
import { expect, test } from "./playground.js";

/** Each lesson's tasks, done with the controls that its text names. */
const WALKS = {
  kernel: [(app) => app.slide("Length scale", 0.7), (app) => app.slide("Noise variance", 0)],
  nearest: [(app) => app.choose("Local model", "Full"), (app) => app.choose("Local model", "Neighbours")],
  talk: [
    (app) => app.click("Ring"),
    (app) =>
      app.page
        .locator("canvas.map")
        .first()
        .click({ position: { x: 85, y: 25 } }),
  ],
  consensus: [
    async (app) => {
      while ((await app.slider("Time").inputValue()) !== "4") await app.click("Step");
    },
    (app) => app.slide("Time", 1),
  ],
  graph: [(app) => app.click("Cut link B–C"), (app) => app.link("D", "A")],
  shared: [(app) => app.slide("Shared points", 1), (app) => app.slide("Shared points", 0.18)],
  gain: [
    (app) => app.choose("Gain", "As printed"),
    (app) => app.slide("Noise variance", 0.8),
    (app) => app.slide("Signal variance", 0.9),
  ],
  beyond: [(app) => app.choose("Method", "Relay"), (app) => app.choose("Method", "Relay")],
  experts: [(app) => app.choose("Rule", "BCM")],
  summary: [(app) => app.type("Samples before sharing", 4)],
  memory: [(app) => app.slide("Memory", 0.2)],
};

const stripOf = (page) => page.getByRole("region", { name: "Lesson", exact: true });

for (const [key, tasks] of Object.entries(WALKS)) {
  const { title, practice } = JSON.parse(readFileSync(`static/lessons/${key}.json`, "utf8").replace(/(σ|Z)_/g, "$1"));
  test(`the exercises of "${title}" can be done in the playground`, async ({ app, page }) => {
    expect(tasks).toHaveLength(practice.exercises.length);
    const strip = stripOf(page);
    const entry = page.getByRole("region", { name: title }).getByRole("link", { name: "Try it in the playground" });
    await app.open(`#lessons=${key}`);
    await entry.click();
    for (const [index, exercise] of practice.exercises.entries()) {
      await strip.getByRole("button", { name: exercise.choices[exercise.answer], exact: true }).click();
      await app.settle();
      await expect(strip).toContainText(exercise.task);
      await expect(page.locator(`[data-control=${exercise.control}]`)).toHaveCSS("outline-style", "solid");
      await expect(page.locator(`[data-control=${exercise.control}]`)).toBeInViewport();
      await tasks[index](app);
      await expect(strip).toContainText(`As you predicted. ${exercise.outcome}`);
      await strip.getByRole("button", { name: /^(Next|Back to the lesson)/ }).click();
    }
    await expect(page.getByRole("heading", { name: title })).toBeInViewport();
    await expect(entry).toContainText("Finished");
  });
}

test("a remote goes through every exercise, and the user's work comes back", async ({ app, page }) => {
  await app.openAtEnd();
  await app.click("Star");
  const picture = await app.pixels();
  await app.go("Lessons");
  await page.getByRole("link", { name: "Try it in the playground" }).first().click();
  await expect(stripOf(page)).toBeVisible();
  for (let exercise = 0; exercise < Object.values(WALKS).flat().length; exercise++) {
    for (const [lead, key] of [
      ["Predict.", "PageDown"],
      ["The answer:", "PageUp"],
      ["Predict.", "PageDown"],
      ["The answer:", "PageDown"],
    ]) {
      await expect(stripOf(page)).toContainText(lead);
      await page.keyboard.press(key);
    }
  }
  await expect(page.getByRole("list", { name: "Lessons" }).getByText("Finished")).toHaveCount(
    Object.keys(WALKS).length,
  );
  await app.go("Playground");
  expect(await app.pixels()).toEqual(picture);
  await expect(app.button("Undo")).toBeEnabled();
});
