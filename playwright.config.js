import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/browser/chromium.js";
import { firefox } from "./tests/browser/firefox.js";

const inFirefox = {
  name: "firefox",
  grep: /@main/,
  use: {
    browserName: "firefox",
    channel: "moz-firefox",
    launchOptions: { executablePath: firefox, firefoxUserPrefs: { "ui.prefersReducedMotion": 1 } },
  },
};

export default defineConfig({
  testDir: "tests/browser",
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  // With reduced motion the page opens paused, so tests begin at a known step.
  use: { viewport: { width: 1366, height: 768 }, contextOptions: { reducedMotion: "reduce" }, actionTimeout: 20_000 },
  // Every test runs in Chromium, and those tagged @main run in Firefox too where it is installed.
  projects: [{ name: "chromium", use: { launchOptions } }, ...(firefox ? [inFirefox] : [])],
});
