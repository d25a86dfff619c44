// Lessons as files and links, and the composer. What a file may hold and what each change does are tested natively.
import { readFileSync } from "node:fs";
import { expect, packed, Playground, test } from "./playground.js";

const SAMPLE = readFileSync("tests/frozen/lesson-1.json", "utf8");
const heading = (page, name) => page.getByRole("heading", { name, exact: true });
const box = (page, name) => page.getByRole("textbox", { name, exact: true });

async function ask(page, question, choices) {
  await box(page, "Question").fill(question);
  for (const [place, choice] of choices.entries()) await box(page, `Choice ${place + 1}`).fill(choice);
}

test("scenes on screen become a lesson, whose link opens in another browser", async ({ app, page, browser }) => {
  await app.open();
  await app.seek(12);
  await app.click("Share");
  await app.click("Add to my lesson");
  await box(page, "Title").fill("<img src=x>Fog");
  const composer = page.getByRole("main");
  const share = () => composer.getByRole("button", { name: "Share", exact: true }).click();
  await share();
  await expect(app.alert).toContainText("Passage 1: Question is blank.");
  await ask(page, "Later?", ["<i>Less</i>", "More"]);
  await expect(app.alert).toHaveCount(0);
  await box(page, "Explanation").fill("The robots have **moved on**.");
  await app.click("Set up the answer");
  await app.seek(30);
  await app.click("Done");
  await app.click("Add the playground’s scene");
  await ask(page, "First?", ["Yes", "No"]);
  await app.click("Move up");
  await page.reload();
  await expect(box(page, "Question")).toHaveValue("First?");
  expect(await app.violations()).toEqual([]);
  await share();
  const link = await box(page, "Link").inputValue();

  const student = await browser.newPage({ reducedMotion: "reduce" });
  const theirs = new Playground(student, app.address);
  await student.goto(link);
  await expect(heading(student, "<img src=x>Fog")).toBeVisible();
  await expect(student.getByRole("group", { name: "Your prediction" })).toContainText(["First?", "Later?"]);
  const passage = student.locator(".passage").last();
  await passage.scrollIntoViewIfNeeded();
  await expect(passage.getByRole("slider", { name: "Time" })).toHaveValue("12");
  await theirs.click("<i>Less</i>");
  await expect(passage.getByRole("status")).toContainText("As you predicted.The robots have moved on.");
  await expect(passage.getByRole("slider", { name: "Time" })).toHaveValue("30");
  expect(theirs.errors).toEqual([]);
  await student.close();
});

test("a file opens with its exercise, and a mistake is refused with its place", async ({ app, page }) => {
  await app.open();
  await app.load("mine.json", SAMPLE.replace('{"map": 1}', '{"map": 7}'));
  await expect(app.alert).toContainText("mine.json was not opened. passages[0].figure.panels[1]: there is no agent 7");
  await app.load("mine.json", SAMPLE);
  await expect(heading(page, "Two robots and a hill")).toBeVisible();
  await page.reload();
  await page.getByRole("link", { name: "Try it in the playground" }).click();
  await app.click("Yes");
  await app.click("Line");
  await expect(page.getByText(/As you predicted. The error falls by \d+%/)).toBeVisible();
  await app.click("Back to the lesson");
  await page.getByRole("link", { name: "Challenge Draw the paths" }).click();
  await expect(page).toHaveURL(/#code&challenge=paths$/);
  await app.open(`#lessons=file&l=${packed(SAMPLE).slice(0, -40)}`);
  await expect(app.alert).toContainText("cut off or damaged");
});

test("one question of a built-in lesson is changed, and the rest is saved as it was", async ({ app, page }) => {
  await app.open("#lessons=talk");
  const original = JSON.parse(await app.download(() => app.click(/Save as a file ?: Why talk/)));
  await app.click(/Edit a copy ?: Why talk/);
  await box(page, "Question").fill("Mine?");
  original.passages[0].prediction.question = "Mine?";
  expect(JSON.parse(await app.download(() => app.click("Save as a file")))).toEqual(original);
  await app.click("New lesson");
  await app.click("Keep mine");
  await expect(box(page, "Question")).toHaveValue("Mine?");
});
