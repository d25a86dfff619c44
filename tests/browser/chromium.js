import { onPath } from "./programs.js";

/** The Chromium on PATH, or else Playwright's own. */
export const launchOptions = { executablePath: onPath("chromium") };
