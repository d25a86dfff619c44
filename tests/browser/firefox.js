import { onPath } from "./programs.js";

/**
 * The Firefox on PATH, which Playwright drives over WebDriver BiDi. From 1.65 on, Playwright sends a command that Firefox
 * ESR 153 lacks (emulation.setMediaFeaturesOverride), so package.json holds it at 1.64.
 */
export const firefox = onPath("firefox-esr", "firefox");
