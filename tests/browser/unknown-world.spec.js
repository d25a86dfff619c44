import { expect, lidgpr, packed, preset, snapshot, test } from "./playground.js";

const SIMPLE = { layout: "simple", shown: { learned: true, variance: false, error: false } };
const openAt = (app, scenario, step) => app.open(`#s=${packed(snapshot(scenario, SIMPLE, step))}`);
const mapOf = (app, name) => app.map(`Agent ${name}, together: learned map`);

/** How many of a canvas's pixels have the red that marks a broken or suspected sensor. */
const alarmed = (canvas) =>
  canvas.evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xff1e26b3).length;
  });

test("a click breaks a sensor, checking names it, and seeking, links and undo follow", async ({ app, page }) => {
  const scenario = preset("faults");
  const checking = page.getByRole("switch", { name: "Checking" });
  const summary = page.locator(".findings").getByRole("status");
  await openAt(app, scenario, 0);
  const [robot] = await app.places(scenario.agents[1].path.from);
  expect(await alarmed(app.world)).toBe(0);
  await page.mouse.dblclick(...robot);
  await expect(summary).toHaveText("Every reading is believed, even those of B.");
  await expect.poll(() => alarmed(app.world)).toBeGreaterThan(20);

  await app.seek(scenario.steps);
  await expect(page.locator(".gain")).toContainText("more error than alone");
  const place = await checking.boundingBox();
  await checking.click();
  await expect(summary).toHaveText("All suspect B, even B itself.");
  await expect(page.locator(".gain")).toContainText("less error than alone");
  await expect(mapOf(app, "D")).toHaveAccessibleName(/It suspects B\.$/);
  await expect.poll(() => alarmed(mapOf(app, "D"))).toBeGreaterThan(500);
  expect(await checking.boundingBox()).toEqual(place);
  expect(await app.violations()).toEqual([]);

  const link = await app.shareLink();
  await app.seek(1);
  await expect(summary).toHaveText("Nobody is suspected.");
  await page.keyboard.press("Control+z");
  await page.keyboard.press("Control+z");
  await expect(summary).toHaveText("Every reading is believed.");
  await page.goto("about:blank");
  await page.goto(link);
  await expect(summary).toHaveText("All suspect B, even B itself.");
});

test("each map has the engine's length scale, and the settings say what cannot learn", async ({ app, page }) => {
  const scenario = preset("learning");
  const { agents } = JSON.parse(lidgpr("run", "static/presets/learning.json", "--json"));
  const learned = Number(agents[2].kernel.length_scale.toPrecision(2));
  await openAt(app, scenario, scenario.steps);
  await expect(mapOf(app, "C")).toHaveAccessibleName(new RegExp(`Its length scale is ${learned}\\.$`));
  await page.getByRole("switch", { name: "Learning" }).click();
  await expect(page.locator(".findings")).toHaveText("They use ℓ = 3.6. The field has 1.2.");

  await app.unfold("What do they map?");
  await app.type("Its length scale", 2);
  await expect(page.locator(".findings")).toHaveText("They use ℓ = 3.6. The field has 2.");
  await app.choose("Method", "Basis");
  await app.unfold("What do they assume?");
  await expect(page.getByRole("checkbox", { name: "Learning the kernel" })).toBeDisabled();
  await expect(page.locator("#settings")).toContainText("cannot go with the method basis");
});

test("the settings break a sensor in any scene, and choose how", async ({ app, page }) => {
  await app.open();
  await expect(page.getByRole("switch")).toHaveCount(1);
  await app.seek(20);
  await app.unfold("trust their sensors");
  await page.getByRole("group", { name: "Broken sensors" }).getByRole("button", { name: "C" }).click();
  await expect(app.slider("C's sensor breaks")).toHaveValue("21");
  await app.choose("C's fault", "Noisy");
  await app.type("Size of C's fault", -1);
  await expect(app.alert).toContainText("Size of the fault");
  await app.type("Size of C's fault", 0.5);
  await app.type("First step of C's fault", 7);
  await expect.poll(async () => (await app.stored()).agents[2].fault).toEqual({ kind: "noisy", size: 0.5, step: 7 });
  expect(await app.violations()).toEqual([]);
});
