// Asking the room: the real server, a lecturer with a remote, and phones that vote.
import { expect } from "@playwright/test";
import { readFileSync } from "node:fs";
import { test, violations } from "./class.js";

const choice = ({ page }, name) => page.getByRole("group", { name: "Your vote" }).getByRole("button", { name });
const says = ({ page }, text) => expect(page.getByText(text)).toBeVisible();

async function savedVotes(lecturer) {
  const [download] = await Promise.all([lecturer.page.waitForEvent("download"), lecturer.click("Save the votes")]);
  return readFileSync(await download.path(), "utf8");
}

test("the remote leads through a lesson from a file, and its votes outlast reloads and a restart", async ({ room }) => {
  const { server, lecturer, join } = room;
  await lecturer.start(server.address);
  const link = await lecturer.link();
  const ada = await join("Ada");
  const bo = await join("Bo");
  const press = (key) => lecturer.page.keyboard.press(key);
  const open = (text) => {
    const file = { name: "mine.json", mimeType: "application/json", buffer: Buffer.from(text) };
    return lecturer.page.getByLabel("Open a lesson file").setInputFiles(file);
  };
  const lesson = readFileSync("static/lessons/talk.json", "utf8").replace("Why talk", "<img src=x>Mine");
  await lecturer.click("Ask the room");
  await open(lesson.replace('"answer": 2', '"answer": 9'));
  await expect(lecturer.alert).toContainText("prediction.answer");
  await open(lesson);
  await says(lecturer, "0 of 2 have voted");
  await expect(lecturer.page.getByRole("img", { name: /learned/ })).toBeVisible();

  await choice(ada, "All four").dblclick();
  await says(ada, "Your vote for C is counted.");
  await choice(ada, "borders").tap({ force: true });
  await server.kill();
  await choice(bo, "borders").tap();
  await says(bo, "Sending your vote…");
  await server.start();
  await says(bo, "Your vote for A is counted.");
  await lecturer.page.reload();
  await says(lecturer, "2 of 2 have voted");
  await says(lecturer, "Four robots sweep a quarter each.");

  // Each phone returns after a pause of its own, and of two tabs that ask at once the later gets the robot.
  await says(lecturer, "2 players");

  // A second tab takes the robot, and its vote with it.
  ada.page = await ada.page.context().newPage();
  await ada.page.goto(link);
  await ada.click("Join");
  await says(ada, "Your vote for C is counted.");
  const choices = lecturer.page.getByRole("region", { name: "Question" }).getByRole("listitem");
  const place = await choices.first().boundingBox();
  await expect(choices.first()).not.toContainText("%");
  await press("PageDown");
  await expect(choices).toContainText(["50% 1", "0% 0", "50% 1"]);
  await expect(ada.page.getByRole("status")).toHaveText("Closed");
  await expect(ada.page.getByRole("img", { name: "the right answer" })).toHaveCount(0);
  await press("PageDown");
  await says(lecturer, "News travels on");
  await says(ada, "The answer is C. You were right.");
  await says(bo, "The answer is C. You chose A.");
  expect(await choices.first().boundingBox()).toEqual(place);
  expect([await violations(lecturer), await violations(ada)]).toEqual([[], []]);
  for (const { page } of [lecturer, ada]) await expect(page.locator("img")).toHaveCount(0);

  await press("PageDown");
  await bo.wait(2);
  await press("PageUp");
  await says(lecturer, "1 of 2 chose the right answer");
  await press("PageUp");
  await press("PageUp");
  await says(lecturer, "2 votes. Voting is closed.");
  expect(await savedVotes(lecturer)).toContain("closed,C,All four quarters,yes,1\n");
});

test("the longest typed question fits the projector and a phone, and leads back to the lesson", async ({ room }) => {
  const { server, lecturer, join } = room;
  await lecturer.start(server.address);
  const ada = await join("Ada");
  const field = (name) => lecturer.page.getByRole("textbox", { name, exact: true });
  await lecturer.click("Ask the room");
  await lecturer.click(/Why talk/);
  await says(ada, "how much of A’s fog lifts?");
  await lecturer.click("Ask the room");
  await field("Question").fill("W".repeat(401));
  await field("Question").press("Enter");
  await expect(lecturer.alert).toHaveText("The question has 401 characters, and the limit is 400.");
  await field("Question").fill("W".repeat(400));
  for (const letter of "ABCDEF") await field(`Choice ${letter}`).fill(`<b>${letter.repeat(117)}`);
  await lecturer.page.keyboard.press("Escape");
  await lecturer.click("Ask the room");
  await lecturer.click("Ask");

  await choice(ada, "<b>FFF").tap();
  await expect(ada.page.getByText("Your vote for F is counted.")).toBeInViewport();
  expect(await ada.page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await expect(lecturer.page.getByText("1 of 1 have voted")).toBeInViewport({ ratio: 1 });
  await lecturer.click("Show the spread");
  await lecturer.click("Return to the lesson");
  await says(lecturer, "0 of 1 have voted");
  await says(ada, "how much of A’s fog lifts?");
});

test("a lesson is presented from a link, and from the composer as it is now", async ({ room }) => {
  const { server, lecturer, join } = room;
  await lecturer.start(server.address);
  const ada = await join("Ada");
  const desk = await lecturer.page.context().newPage();
  const question = desk.getByRole("textbox", { name: "Question" });
  await desk.goto(new URL("#lessons=talk", server.address).href);
  await desk.getByRole("button", { name: /Edit a copy ?: Why talk/ }).click();
  await question.fill("From the link?");
  await desk.getByRole("main").getByRole("button", { name: "Share" }).click();
  const link = await desk.getByRole("textbox", { name: "Link" }).inputValue();
  await desk.keyboard.press("Escape");
  await question.fill("");

  await lecturer.click("Ask the room");
  await lecturer.click("Yours Why talk");
  await expect(lecturer.alert).toHaveText("Your lesson is not ready. Passage 1: Question is blank.");
  await lecturer.page.getByLabel("A lesson’s link").fill(link);
  await lecturer.page.keyboard.press("Enter");
  await says(ada, "From the link?");
  await question.fill("From the composer?");
  await lecturer.click("Ask the room");
  await lecturer.click("Yours Why talk");
  // Both questions have the same choices, and a vote goes to the one that the phone shows.
  await says(ada, "From the composer?");
  await choice(ada, "All four").tap();
  await ada.page.reload();
  await says(ada, "From the composer?");
  await says(ada, "Your vote for C is counted.");
});
