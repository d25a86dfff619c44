import { readFileSync } from "node:fs";
import { expect, lidgpr, packed, snapshot } from "./playground.js";
import { hasWebKit, test } from "./webkit.js";

test.skip(!hasWebKit, "WebKitWebDriver and xvfb-run are not installed");

test("in WebKit the opening scene plays, and a drawn path survives a reload", async ({ webkit }) => {
  const label = () => webkit.run(() => document.querySelector("canvas.map")?.getAttribute("aria-label"));
  const stored = () => webkit.run(() => localStorage.getItem("lidgpr.work"));
  await expect.poll(async () => parseInt(await webkit.text(".gain b")), { timeout: 60_000 }).toBeGreaterThan(40);
  await webkit.click("Pause");
  await webkit.click("Variance");
  await expect.poll(label).toContain("Agent A, together: variance");
  const { x, y, width } = await webkit.run(() => document.querySelector(".world-map").getBoundingClientRect().toJSON());
  const before = await label();
  await webkit.drag([0.1, 0.3, 0.5, 0.7, 0.9].map((share) => [x + share * width, y + 0.96 * width]));
  await expect.poll(label).not.toBe(before);
  const pathOfA = async () => JSON.parse((await stored())?.replace(/^.*\n/, "") ?? "null")?.agents[0].path.points;
  await expect.poll(async () => (await pathOfA())?.every(([, up]) => up < 1)).toBe(true);
  await webkit.command("refresh");
  await expect.poll(label).toContain("Agent A, together: variance");
  expect((await pathOfA()).every(([, up]) => up < 1)).toBe(true);
});

test("WebKit gives the native numbers, on the page and in its workers", async ({ webkit }) => {
  const file = "static/presets/lossy.json";
  const curves = await webkit.run((json) => window.lidgprProgram.run_curves(json), readFileSync(file, "utf8"));
  expect(curves).toBe(lidgpr("run", file, "--curves"));
  const logs = "tests/reference/awkward-nearest.scenario.json";
  const { rmse } = JSON.parse(lidgpr("validate", logs, "--json"));
  const link = `#s=${packed(snapshot(JSON.parse(readFileSync(logs, "utf8"))))}`;
  await webkit.run((link) => (location.hash = link), link);
  await expect.poll(() => webkit.text(".workbench")).toBeTruthy();
  await webkit.click("Experiment");
  await webkit.click("Validate");
  await expect.poll(() => webkit.text(".rivals td:last-child")).toBe(String(Number(rmse.toPrecision(4))));
});
