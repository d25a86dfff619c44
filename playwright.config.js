import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/browser/chromium.js";

export default defineConfig({
  testDir: "tests/browser",
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  // With reduced motion the page opens paused, so tests begin at a known step.
  use: {
    launchOptions,
    viewport: { width: 1366, height: 768 },
    contextOptions: { reducedMotion: "reduce" },
    actionTimeout: 20_000,
  },
});
