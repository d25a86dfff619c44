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
};

for (const [name, tasks] of Object.entries(WALKS)) {
  const lesson = JSON.parse(readFileSync(`static/lessons/${name}.json`, "utf8").replace(/(σ|Z)_/g, "$1"));
  test(`the lesson "${lesson.title}" can be walked to its end`, async ({ app, page }) => {
    expect(tasks).toHaveLength(lesson.exercises.length);
    const strip = page.getByRole("region", { name: "Lesson" });
    await app.open("#lessons");
    await page.getByRole("button", { name: lesson.title }).click();
    for (const [index, exercise] of lesson.exercises.entries()) {
      await strip.getByRole("button", { name: exercise.choices[exercise.answer], exact: true }).click();
      await app.settle();
      await expect(strip).toContainText(exercise.task);
      await expect(page.locator(`[data-control=${exercise.control}]`)).toHaveCSS("outline-style", "solid");
      await expect(page.locator(`[data-control=${exercise.control}]`)).toBeInViewport();
      await tasks[index](app);
      await expect(strip).toContainText(`As you predicted. ${exercise.outcome}`);
      await strip.getByRole("button", { name: /^(Next|Finish)/ }).click();
    }
    await app.go("Lessons");
    await expect(page.getByRole("button", { name: lesson.title })).toContainText("Finished");
  });
}

test("a remote goes through every lesson, and the user's work comes back", async ({ app, page }) => {
  await app.openAtEnd();
  await app.click("Star");
  const picture = await app.pixels();
  await app.go("Lessons");
  await page.keyboard.press("f");
  const strip = page.getByRole("region", { name: "Lesson" });
  for (let exercise = 0; exercise < Object.values(WALKS).flat().length; exercise++) {
    for (const [key, lead] of [
      ["PageDown", "Predict."],
      ["PageDown", "The answer:"],
      ["PageUp", "Predict."],
      ["PageDown", "The answer:"],
    ]) {
      await page.keyboard.press(key);
      await expect(strip).toContainText(lead);
    }
  }
  await page.keyboard.press("PageDown");
  await expect(page.getByText("Finished")).toHaveCount(8);
  await page.keyboard.press("f");
  await app.go("Playground");
  expect(await app.pixels()).toEqual(picture);
  await expect(app.button("Undo")).toBeEnabled();
});
