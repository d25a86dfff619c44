// Opens a released page in Chromium, and fails unless it works. scripts/test-release runs it.
//
//   node tests/browser/open-release.js ADDRESS-OR-FOLDER
import { chromium, expect } from "@playwright/test";
import { launchOptions } from "./chromium.js";
import { serve } from "./server.js";

const place = process.argv[2];
const address = /^(http|file):/.test(place) ? place : await serve(place);
const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(address);
  await expect(page.getByRole("slider", { name: "Time" })).not.toHaveValue("0", { timeout: 30_000 });

  await page.getByRole("link", { name: "Code", exact: true }).click();
  if (address.startsWith("file:")) {
    await expect(page.getByText(/one-file page/)).toBeVisible();
  } else {
    await page.getByRole("button", { name: "Run", exact: true }).click();
    await expect(page.getByRole("status").filter({ hasText: "Finished" })).toBeVisible({ timeout: 120_000 });
  }
  expect(errors).toEqual([]);
} finally {
  await browser.close();
}
