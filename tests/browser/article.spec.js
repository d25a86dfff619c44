import AxeBuilder from "@axe-core/playwright";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "./playground.js";

const KEYS = readdirSync("static/lessons").flatMap((name) => name.match(/^(\w+)\.json$/)?.[1] ?? []);
const read = (key) => JSON.parse(readFileSync(`static/lessons/${key}.json`, "utf8").replace(/(σ|Z)_|\*\*/g, "$1"));
const passageOf = (page, key, number = 1) => page.locator(`[id="lessons=${key}-${number}"]`);

/** The figure's live numbers must be those that the text claims of it, to the figures that both show. */
async function expectReadouts(passage, { figure, claims }, state) {
  for (const [place, [measure]] of (figure.readouts ?? []).entries()) {
    const claim = claims?.[state]?.find(([, claimed]) => JSON.stringify(claimed) === JSON.stringify(measure))?.[0];
    if (claim === undefined) continue;
    const number = (text) => parseFloat(text.replace(",", "").replace("−", "-"));
    const shown = async () => number(await passage.locator(".readouts b").nth(place).innerText());
    await expect.poll(shown).toBeCloseTo(number(claim), claim.includes(".") ? 1.9 : 0);
  }
}

// The text's numbers are checked against the engine natively, for every passage.
test("a figure waits for a prediction, and then shows the numbers that the text claims", async ({ app, page }) => {
  await app.open("#lessons=talk");
  for (const key of ["talk", "gain"]) {
    const [written] = read(key).passages;
    const { choices, answer, outcome } = written.prediction;
    const passage = passageOf(page, key);
    await passage.scrollIntoViewIfNeeded();
    await expectReadouts(passage, written, "before");
    await expect(passage.getByRole("status")).toBeEmpty();
    await passage.getByRole("button", { name: choices[answer], exact: true }).click();
    await expect(passage.getByRole("status")).toContainText(`As you predicted.${outcome.join("")}`);
    await expectReadouts(passage, written, "after");
  }
});

test("samples can be added, dragged and removed, by pointer and by key", async ({ app, page }) => {
  await app.open("#lessons=process");
  const figure = passageOf(page, "process").locator("figure");
  const [samples, plot] = [figure.getByRole("button", { name: /^Sample of/ }), figure.locator(".plot")];
  const widest = async () => Number((await plot.getByRole("img").getAttribute("aria-label")).match(/to (\S+) wide/)[1]);
  await expect(samples).toHaveCount(3);
  const { x, y, width, height } = await plot.boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
  await expect(samples.nth(3)).toHaveAccessibleName(/Sample of -?0.0 at x = 5.0/);
  await app.drag([await app.centre(samples.nth(3)), [x + 0.6 * width, y + height / 4]]);
  await expect(samples.nth(3)).toHaveAccessibleName(/Sample of 1.[56] at x = 6.0/);
  await samples.nth(3).press("ArrowLeft");
  await expect(samples.nth(3)).toHaveAccessibleName(/x = 5.8/);
  const before = await widest();
  await figure.getByRole("slider", { name: "Length scale" }).press("End");
  await expect.poll(widest).toBeLessThan(before / 2);
  await samples.nth(3).press("Enter");
  await expect(samples).toHaveCount(3);
  await samples.first().click();
  await expect(samples).toHaveCount(2);
  await figure.getByRole("button", { name: "Clear" }).click();
  await expect(plot.getByRole("img")).toHaveAccessibleName(/with 0 samples. The band is from 3.9 wide/);
  await figure.getByRole("button", { name: "Add a sample" }).press("Enter");
  await expect(samples).toHaveCount(1);
});

test("the index, links and the back button lead to lessons", async ({ app, page }) => {
  await app.open("#lessons=memory");
  const heading = (key) => page.getByRole("heading", { name: read(key).title });
  await expect(heading("memory")).toBeInViewport();
  await page.getByRole("link", { name: "All lessons" }).last().click();
  await expect(page.getByRole("list", { name: "Lessons" }).getByRole("link")).toHaveCount(KEYS.length);
  await page
    .getByRole("list", { name: "Lessons" })
    .getByRole("link", { name: read("graph").title })
    .click();
  await expect(heading("graph")).toBeInViewport();
  await page.getByRole("link", { name: `Try it in the playground : ${read("graph").title}` }).click();
  await expect(page.getByRole("region", { name: "Lesson", exact: true })).toBeInViewport();
  await page.goBack();
  await expect(heading("graph")).toBeInViewport();
  await app.open("#lessons=gain&exercise=2");
  await expect(page.getByRole("heading", { name: "2 of 3" })).toBeVisible();
  await app.go("Lessons");
  await expect(page.getByRole("list", { name: "Lessons" })).toBeInViewport();
  await app.open("#lessons=gain&exercise=99");
  await expect(heading("gain")).toBeInViewport();
});

test("a figure is built and plays only in sight, and never by itself under reduced motion", async ({ app, page }) => {
  await app.open("#lessons=talk");
  await expect(passageOf(page, "talk").getByRole("slider", { name: "Time" })).toHaveValue("40");
  await expect(passageOf(page, "memory").locator("canvas")).toHaveCount(0);
  await page.emulateMedia({ reducedMotion: "no-preference" });
  const passage = passageOf(page, "memory", 2);
  const step = async () => Number(await passage.getByRole("slider", { name: "Time" }).inputValue());
  await passage.getByRole("button", { name: "Just show me" }).click();
  await expect.poll(step).toBeGreaterThan(13);
  await page.evaluate(() => window.scrollTo(0, 0));
  await expect(passage.getByRole("button", { name: "Play" })).toHaveCount(1);
  expect(await step()).toBeLessThan(50);
  await passage.scrollIntoViewIfNeeded();
  await expect(passage.getByRole("button", { name: "Pause" })).toBeVisible();
});

test("presenting keeps the reader's place, and a remote shows each answer and then moves on", async ({ app, page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await app.open("#lessons=experts");
  await page.keyboard.press("f");
  await expect(page.getByRole("heading", { name: read("experts").title })).toBeInViewport();
  const [first, second] = [1, 2].map((number) => passageOf(page, "experts", number));
  await page.keyboard.press("PageDown");
  await expect(first.getByRole("status")).toContainText("The answer");
  await page.keyboard.press("PageUp");
  await expect(first.getByRole("status")).toBeEmpty();
  await page.keyboard.press("PageDown");
  await expect(first.getByRole("status")).toContainText("The answer");
  await page.keyboard.press("PageDown");
  await expect(second.locator("figure")).toBeInViewport({ ratio: 0.99 });
  await expect(second.getByRole("status")).toBeEmpty();
  await page.keyboard.press("f");
  await expect(second.locator("figure")).toBeInViewport({ ratio: 0.99 });
});

test("the remote leads through every passage, with each answer on a small projector's screen", async ({
  app,
  page,
}) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await app.open("#lessons");
  await page.keyboard.press("f");
  for (const passage of await page.locator(".passage").all()) {
    await page.keyboard.press("PageDown");
    await expect(passage.locator("figure")).toBeInViewport({ ratio: 0.99 });
    if (!(await passage.locator(".ask").count())) continue;
    const control = passage.locator("fieldset :is(button, input)").first();
    await expect(control).toBeDisabled();
    await page.keyboard.press("PageDown");
    await expect(control).toBeEnabled();
    await expect(passage.locator(".outcome")).toBeInViewport({ ratio: 0.99 });
  }
});

for (const [colorScheme, viewport] of [
  ["light", { width: 1366, height: 768 }],
  ["dark", { width: 390, height: 844 }],
]) {
  test(`the article passes axe and keeps its shape, ${colorScheme} at ${viewport.width} px`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(viewport);
    await app.open("#lessons");
    const height = () => page.evaluate(() => document.documentElement.scrollHeight);
    const unbuilt = await height();
    await page.locator(".passage > figure").evaluateAll(async (figures) => {
      for (const figure of figures) {
        figure.scrollIntoView();
        while (!figure.querySelector(".picture [role=img]")) await new Promise(requestAnimationFrame);
      }
    });
    expect(await height()).toBe(unbuilt);
    await page
      .getByRole("group", { name: "Your prediction" })
      .evaluateAll((questions) => questions.forEach((one, index) => index % 3 && one.querySelector("button").click()));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  });
}
