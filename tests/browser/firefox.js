import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/**
 * The Firefox on PATH, which Playwright drives over WebDriver BiDi. From 1.65 on, Playwright sends a command that Firefox
 * ESR 153 lacks (emulation.setMediaFeaturesOverride), so package.json holds it at 1.64.
 */
export const firefox = process.env.PATH.split(delimiter)
  .flatMap((folder) => ["firefox-esr", "firefox"].map((name) => join(folder, name)))
  .find(existsSync);
