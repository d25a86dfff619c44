import { expect, test } from "./playground.js";

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

test("paths, links and shared points can be edited by keyboard @main", async ({ app, page }) => {
  await app.openPaper();
  while (!(await app.world.evaluate((canvas) => canvas === document.activeElement))) await press(page, "Tab");
  await expect(app.world).toHaveCSS("outline-style", "solid");
  await press(page, "3", "Enter", "n", "n", "Enter");
  await expect(app.button("Cut link A–C")).toBeVisible();
  await press(page, "2", "n", "Enter", "Shift+ArrowUp", "Shift+ArrowUp", "ArrowLeft", "Enter");
  await press(page, "4", "Enter", "ArrowLeft", "Enter");
  await app.button("Cut link A–B").press("Enter");
  await app.button("Link from or to B").press("Enter");
  await app.button("Link from or to D").press("Space");
  await app.slider("Signal variance").press("ArrowRight");
  const { agents, shared, kernel } = await app.stored();
  expect(agents[3].path.points).toEqual([
    [7.5, 2.5],
    [7.5, 3.5],
    [7.5, 4.5],
    [7.25, 4.5],
  ]);
  expect(shared.indices.length).toBeGreaterThan(400);
  expect(kernel.signal_variance).toBe(1.15);
  await expect(app.button("Cut link A–B")).toHaveCount(0);
  await expect(app.button("Cut link B–D")).toBeVisible();
});

test("keys that all arrive before the page renders again still make a link", async ({ app }) => {
  await app.openPaper();
  await app.settle();
  await app.world.evaluate((canvas) => {
    for (const key of ["Enter", "n", "n", "Enter"]) {
      canvas.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    }
  });
  await expect(app.button("Cut link A–C")).toBeVisible();
});

test("keys play, step, help and present", async ({ app, page }) => {
  await app.open();
  await press(page, "ArrowRight", "ArrowRight", "PageDown", "ArrowLeft");
  await expect(app.slider("Time")).toHaveValue("2");
  await press(page, "t", "e");
  await expect(page.locator("canvas.map")).toHaveAttribute("aria-label", /^Agent A, alone/);
  await press(page, "Escape", "w");
  await expect(app.button("Enlarge A")).toBeVisible();
  await press(page, "?");
  await expect(page.getByRole("dialog")).toContainText("Play or pause");
  await press(page, "Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  const size = () => app.button("Step").evaluate((button) => parseFloat(getComputedStyle(button).fontSize));
  const usual = await size();
  await press(page, "f");
  await expect.poll(size).toBeGreaterThan(usual);
  await press(page, "Space");
  await expect(app.slider("Time")).not.toHaveValue("2");
});

for (const [device, viewport] of Object.entries({
  phone: { width: 390, height: 844 },
  tablet: { width: 820, height: 1180 },
})) {
  test.describe(device, () => {
    test.use({ viewport, hasTouch: true, isMobile: true, deviceScaleFactor: 2 });

    test("a finger draws a path and edits links, and nothing overflows", async ({ app, page, context }) => {
      const screen = await context.newCDPSession(page);
      // The timestamps make it a flick on any machine. The tap after a flick must still count.
      const swipe = async (points) => {
        const began = Date.now() / 1000;
        for (const [index, place] of [...points, null].entries()) {
          await screen.send("Input.dispatchTouchEvent", {
            type: place ? (index ? "touchMove" : "touchStart") : "touchEnd",
            touchPoints: place ? [{ x: place[0], y: place[1] }] : [],
            timestamp: began + 0.016 * index,
          });
        }
      };
      const bringToMiddle = (part) => part.evaluate((node) => node.scrollIntoView({ block: "center" }));
      await app.openPaper();
      await bringToMiddle(app.world);
      await swipe(await app.places([5, 9], [5, 7], [5, 5], [5, 3], [5, 1]));
      await app.click("Dismiss");
      await app.button("Link").tap();
      await expect(app.button("Link")).toHaveAttribute("aria-pressed", "true");
      await bringToMiddle(page.locator(".graph"));
      await swipe([
        await app.centre(app.button("Link from or to A")),
        await app.centre(page.locator(".graph")),
        await app.centre(app.button("Link from or to C")),
      ]);
      await expect(app.button("Cut link A–C")).toBeVisible();
      await app.button("Cut link A–B").tap();
      await expect(app.button("Cut link A–B")).toHaveCount(0);
      expect((await app.stored()).agents[0].path.points.at(-1)).toEqual([expect.closeTo(5, 0), expect.closeTo(1, 0)]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
      expect(await app.world.evaluate((canvas) => canvas.width / canvas.clientWidth)).toBeCloseTo(2, 1);
    });
  });
}

const GROUPS = ["Who hears whom", "What do they assume", "Who are they", "What do they map", "How is it shown"];
const VIEWS = {
  "first screen": (app) => app.seek(110),
  gallery: (app) => app.click("Scenes"),
  settings: async (app) => {
    await app.click("Close");
    await app.click("All");
    for (const group of GROUPS) await app.unfold(group);
    await app.click("Silence A");
  },
  workbench: async (app) => {
    await app.choose("Layout", "Workbench");
    await app.click("Close the drawer");
    for (const name of ["Compare", "Scores", "Brush", "Line"]) await app.click(name);
  },
  probe: async (app) => {
    for (const name of ["Arithmetic", "Take the centre", "Enlarge A"]) await app.click(name);
    await app.type("Step shown", -1);
  },
  share: (app) => app.click("Share"),
  export: (app) => app.click("Pictures and numbers…"),
  help: async (app) => (await app.click("Close"), app.command("Help")),
  import: async (app) => (
    await app.click("Close"),
    await app.load("log.csv", "agent,t,x,y,v\na,1,0,0,1\na,2,1,1,2\n"),
    app.button("Import").waitFor()
  ),
  lessons: async (app) => (await app.click("Close"), app.go("Lessons")),
  experiment: (app) => app.go("Experiment"),
  study: async (app) => {
    await app.click("Studies");
    for (const name of ["Random fields", "Noise draws on each"]) await app.type(name, 1);
    await app.click("Run study");
    await app.page.getByText("Finished").waitFor();
  },
};

for (const [colorScheme, viewport] of [
  ["light", { width: 1366, height: 768 }],
  ["dark", { width: 390, height: 844 }],
]) {
  test(`axe finds no violation in any view, ${colorScheme}, ${viewport.width} wide`, async ({ app, page }) => {
    test.slow();
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    await app.open();
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    for (const [view, show] of Object.entries(VIEWS)) {
      await show(app);
      expect.soft(await app.violations(), view).toEqual([]);
    }
  });
}
