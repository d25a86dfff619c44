import { readFileSync } from "node:fs";
import { expect, test } from "./playground.js";

const FROZEN = readFileSync("tests/frozen/recording-1.json", "utf8");

test("a recording from Python plays beside a built-in method", async ({ app, page }) => {
  await app.open();
  await app.load("later.json", FROZEN.replace('"version":1', '"version":2'));
  await expect(page.getByText("reads recordings of version 1")).toBeVisible();

  await app.load("run.json", FROZEN);
  const dialog = page.getByRole("dialog", { name: "Recording run.json" });
  await expect(dialog.getByText("Surest, as recorded")).toBeVisible();
  await dialog.getByLabel("Built-in method").selectOption({ label: "Pool" });
  await dialog.getByRole("slider", { name: "Time" }).fill("4");
  const [first, second] = JSON.parse(FROZEN).scores.error[4];
  const lastValues = new RegExp(`Pool .*Surest ${((first + second) / 2).toPrecision(4)}`);
  await expect(dialog.getByRole("img", { name: lastValues })).toBeVisible();

  await dialog.getByRole("button", { name: "Open these paths in the playground" }).click();
  await expect(dialog).toBeHidden();
  await expect(app.slider("Time")).toHaveAttribute("max", "4");
});
