import { readFileSync } from "node:fs";
import { expect, lidgpr, preset, test } from "./playground.js";

const LOGS = "tests/reference/awkward-nearest.scenario.json";
const status = (page) => page.getByRole("region", { name: "Validation results" }).getByRole("status");
const errors = (page) => page.locator(".rivals td:last-child").allInnerTexts();

test("validation on logs gives the figures of the command line, for any method", async ({ app, page }) => {
  const expectNative = async (...options) => {
    const native = JSON.parse(lidgpr("validate", LOGS, "--json", "--folds", "3", ...options));
    const expected = ["rmse", "rmse_alone", "rmse_of_step_mean", "rmse_of_mean"].map((key) => native[key]);
    await expect.poll(() => errors(page)).toEqual(expected.map((rmse) => String(Number(rmse.toPrecision(4)))));
    await expect(page.locator(".headlines")).toContainText(`${(100 * native.coverage).toFixed(1)}%`);
    await expect(status(page)).toHaveText("Finished: 3 folds");
  };
  await app.openWith(JSON.parse(readFileSync(LOGS, "utf8")), {}, "#experiment=validate");
  await app.type("Folds", 3);
  await expectNative();
  await app.choose("Method", "Relay");
  await expectNative("--method", "relay");
  await expect.poll(() => page.workers().length).toBe(0);
  await app.type("Folds", 1);
  await expect(app.alert).toContainText("folds: 1 is outside the range");
});

test("a simulated scenario is validated on its own samples", async ({ app, page }) => {
  await app.openWith({ ...preset("regime-lossy"), grid: [12, 12], steps: 20 }, {}, "#experiment=validate");
  await expect(status(page)).toHaveText("Finished: 5 folds");
  await expect(page.getByRole("table")).toContainText("240 left-out readings");
  const [fused, alone] = (await errors(page)).map(Number);
  expect(fused).toBeLessThan(alone);
});
