// Controls hold still, a double click is one click, and a notice covers nothing.
import { CONTROLS, expect, preset, test } from "./playground.js";

/** The places on the screen of all that can be seen or used, apart from the notice. */
const places = (page) =>
  page.locator(`:is(${CONTROLS}, canvas):not(.notices *)`).evaluateAll((parts) =>
    parts.map((part) => {
      const { left, top, right, bottom } = part.getBoundingClientRect();
      return { name: part.ariaLabel?.slice(0, 12) ?? part.textContent, left, top, right, bottom };
    }),
  );

test("the page brings its own font", async ({ app, page }) => {
  await app.open();
  const fonts = await page.evaluate(() => [...document.fonts].map(({ family, status }) => `${family} ${status}`));
  expect(fonts).toEqual(["Inter loaded"]);
});

test("at any size, Undo, Redo and a notice move and cover nothing, and nothing overflows", async ({ app, page }) => {
  const sizes = [320, 390, 520, 600, 700, 780, 820, 1024, 1200, 1366].map((width) => ({ width, height: 768 }));
  const layouts = async (inspect = () => {}) => {
    const all = [];
    for (const size of sizes) {
      await page.setViewportSize(size);
      await app.settle();
      await page.evaluate(() => scrollTo(0, 0));
      all.push(await places(page));
      await inspect(all.at(-1), size);
    }
    return all;
  };
  await app.open();
  const before = await layouts();
  await app.slider("Signal variance").press("ArrowRight");
  await app.click("Undo");
  await app.load(`${"a long name ".repeat(20)}.json`, "{");
  await expect(app.alert).toBeVisible();
  const after = await layouts(async (parts, { width }) => {
    const notice = await page.locator(".notice").boundingBox();
    const covered = parts.filter(
      ({ left, top, right, bottom }) =>
        left < notice.x + notice.width && right > notice.x && top < notice.y + notice.height && bottom > notice.y,
    );
    expect(covered, `${width} wide`).toEqual([]);
    expect(
      await app.alert.evaluate((text) => text.clientHeight / parseFloat(getComputedStyle(text).lineHeight)),
    ).toBeLessThan(2.1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });
  expect(after).toEqual(before);
  await app.click("More");
  await expect(page.getByRole("dialog")).toContainText("was not opened");
});

test("clicks on the place of Undo go on undoing, and Step counts every click", async ({ app, page }) => {
  await app.open();
  for (let edit = 0; edit < 3; edit++) await app.slider("Signal variance").press("ArrowRight");
  await page.mouse.click(...(await app.centre(app.button("Undo"))), { clickCount: 3 });
  await expect(app.slider("Signal variance")).toHaveAttribute("aria-valuetext", "1");
  await app.button("Step").dblclick();
  await expect(app.slider("Time")).toHaveValue("2");
});

test("a double click, or a held Enter, does no more than a click", async ({ app, page }) => {
  await app.openPaper();
  await app.click("Complete");
  await page.mouse.dblclick(...(await app.places([5, 5]))[0]);
  expect((await app.stored()).network.phases[0].two_way).toHaveLength(5);
  await app.button("Settings").dblclick();
  await app.unfold("Who are they");
  await app.button("Add an agent").dblclick();
  await app.button("Remove this one").focus();
  for (let repeat = 0; repeat < 3; repeat++) await page.keyboard.down("Enter");
  await page.keyboard.up("Enter");
  expect((await app.stored()).agents).toHaveLength(4);
  await app.drawer(false);
  await app.click("Workbench");
  await app.click("Scenes");
  // A robot's map lies under this card.
  await page.getByRole("button", { name: "Explorers divide the area" }).dblclick();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(page.locator("canvas.map")).toHaveCount(8);
  expect(await app.stored()).toEqual(preset("explorers"));
});

test.describe("a phone", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 320, height: 640 } });

  test("shows the whole world on its side, and never scrolls sideways", async ({ app, page }) => {
    await app.open();
    for (const [width, height] of [
      [320, 640],
      [667, 375],
      [844, 390],
    ]) {
      await page.setViewportSize({ width, height });
      await app.seek(110);
      await page.evaluate(() => scrollTo(0, 0));
      const world = await app.world.boundingBox();
      expect(world.y + world.height).toBeLessThanOrEqual((await page.locator(".clock").boundingBox()).y);
      expect(world.height).toBeGreaterThan(160);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }
  });

  test("keeps a slider in place when it brings up a warning", async ({ app, page }) => {
    const top = () => app.slider("Shared points").evaluate((slider) => slider.getBoundingClientRect().top + scrollY);
    await app.open();
    await app.settle();
    const before = await top();
    await app.slider("Shared points").fill("0");
    await expect(page.locator(".warnings")).toContainText("no shared points");
    expect(await top()).toBe(before);
  });
});
