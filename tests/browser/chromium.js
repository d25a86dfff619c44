import { onPath } from "./programs.js";

/** For benchmarks, the whole browser that people use: the Chromium on PATH, or else Playwright's own. */
export const wholeBrowser = { executablePath: onPath("chromium") };

/** For tests. The headless shell is the same engine without a window, and opens a page in half the time. */
export const launchOptions = { executablePath: onPath("chromium-headless-shell", "chromium") };
