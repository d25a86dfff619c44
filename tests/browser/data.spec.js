import { readFileSync, writeFileSync } from "node:fs";
import { expect, lidgpr, test } from "./playground.js";

const height = (x, y) => 500 + 80 * Math.sin(x / 3) * Math.cos(y / 4);
const lattice = (side) => Array.from({ length: side * side }, (_, k) => [k % side, Math.floor(k / side)]);

const closeDialog = (app) => app.page.getByRole("dialog").getByRole("button", { name: "Close" }).click();
const openFiles = (app, ...names) =>
  app.page.getByLabel("Open", { exact: true }).setInputFiles(names.map((name) => `tests/import/${name}`));

async function accept(app) {
  await app.click("Import");
  await expect(app.page.getByText("Imported.")).toBeVisible();
  await app.seek(await app.slider("Time").getAttribute("max"));
}

test("a dropped table is previewed, its columns can be changed, and agents learn it", async ({ app, page }) => {
  const rows = lattice(12).map(([x, y]) => `${y};${String(height(x, y)).replace(".", ",")};${x};${x * y}`);
  const text = ["Northing;Value;Easting;other", ...rows, "3;;4;"].join("\r\n");
  await app.openPaper();
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "survey.csv"));
    return transfer;
  }, text);
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await expect(page.getByRole("dialog")).toContainText("144 rows read, 1 skipped");
  await expect(page.getByRole("combobox", { name: "x", exact: true })).toHaveValue("Easting");
  await app.choose("y", "none");
  await expect(app.alert).toBeVisible();
  await expect(app.button("Import")).toHaveCount(0);
  await app.choose("y", "Northing");
  await accept(app);
  const { prior_mean, kernel, field } = await app.saved();
  expect(field.points).toContainEqual([5, 2, height(5, 2)]);
  expect(Math.abs(prior_mean - 500)).toBeLessThan(80);
  expect(await app.average()).toBeLessThan(kernel.signal_variance / 2);
});

test("a doubt is a question, and the map marks the row", async ({ app, page }) => {
  await app.openPaper();
  await openFiles(app, "ordinary/spike85.csv");
  const dialog = page.getByRole("dialog");
  await expect(dialog.getByRole("list", { name: "Questions" })).toContainText("row 7");
  await expect(dialog).toContainText("far from the others");
  await app.click("Drop it");
  await expect(dialog).toContainText("11 rows read, 1 skipped");
  const redPixels = (canvas) =>
    new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer).filter(
      (pixel) => (pixel & 255) > 150 && ((pixel >> 8) & 255) < 70,
    ).length;
  await expect.poll(() => dialog.getByRole("img", { name: "Map of the data" }).evaluate(redPixels)).toBeGreaterThan(8);

  await app.click("Cancel");
  await app.load("dates.csv", "time,x,y,v\n01/02/2024,0,0,1\n02/01/2024,1,0,2\n");
  await app.click("Day first");
  await accept(app);
  expect((await app.saved()).agents[0].path.samples[0]).toEqual([1, 0, 2]);
});

test("readings are joined to their stations, and the preview warns of a poor map", async ({ app, page }) => {
  await app.openPaper();
  await openFiles(app, "ordinary/wide.csv");
  await expect(app.alert).toContainText("import both together");
  await app.click("Cancel");
  await openFiles(app, "ordinary/wide.csv", "ordinary/wide.stations.csv");
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("8 stations over 12 steps of 1 day, from 2023-05-01 to 2023-05-12.");
  await app.click("Cancel");
  await openFiles(app, "ordinary/bad_station.csv");
  await expect(dialog.getByRole("list", { name: "Warnings" })).toContainText("Agent 8 reads about 12 higher");
  await app.click("Import");
  await expect(page.getByText("Imported. 25 stations over 10 steps.", { exact: true })).toBeVisible();
});

test("another sheet can be chosen, and several logs become a team", async ({ app }) => {
  await app.openPaper();
  await openFiles(app, "formats/buoys.xlsx");
  await app.choose("Sheet", "About");
  await expect(app.alert).toContainText("About");
  await app.choose("Sheet", "Cold");
  await accept(app);
  expect((await app.saved()).agents[0].path.samples[0][2]).toBe(-1.234);
  await openFiles(app, "ordinary/nofix.csv", "ordinary/hemi_col.csv");
  await accept(app);
  expect((await app.saved()).agents.map((agent) => agent.name)).toEqual(["hemi_col", "nofix"]);
});

test("the page and the command line read files alike, and only then fetch the readers", async ({ app, page }) => {
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  await app.openPaper();
  expect(fetched.join()).not.toContain("reader");
  const names = ["deep.png", "turned.jpg", "changing.nc", "transposed.nc", "utm.geojson", "buoys.ods", "packed.tif"];
  for (const name of names) {
    await openFiles(app, `formats/${name}`);
    await accept(app);
    await app.click("Dismiss");
    expect(await app.saved(), name).toEqual(JSON.parse(lidgpr("import", `tests/import/formats/${name}`)));
  }
  expect(fetched.join()).toContain("reader");

  const [scenario, expected] = ["scenario.json", "map.tif"].map((name) => test.info().outputPath(name));
  writeFileSync(scenario, JSON.stringify(await app.saved()));
  lidgpr("export", scenario, "--output", expected);
  await app.command("Export");
  expect((await app.download(() => app.click(/as GeoTIFF/))).equals(readFileSync(expected))).toBe(true);
});

test("a picture becomes a field, with its transparent part masked", async ({ app, page }) => {
  await app.openPaper();
  const picture = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 60, height: 40 });
    const context = canvas.getContext("2d");
    context.fillRect(0, 0, 50, 40);
    context.fillStyle = "white";
    context.fillRect(0, 0, 25, 20);
    return canvas.toDataURL().split(",")[1];
  });
  await app.load("square.png", Buffer.from(picture, "base64"), "image/png");
  await accept(app);
  const { rows } = (await app.saved()).field;
  expect(rows.at(-1)[0]).toBeGreaterThan(rows[0][0]);
  expect(rows[0].at(-1)).toBeNull();
});

test("exported samples replay as logs, labelled as having no true field", async ({ app, page }) => {
  await app.openAtEnd();
  await app.unfold("Who are they");
  await app.type("Name", "=1+1");
  const exported = async (name) => {
    await app.command("Export");
    const file = await app.download(() => app.click(name));
    await closeDialog(app);
    return String(file);
  };
  const samples = await exported("Samples as CSV");
  expect(samples).not.toMatch(/(^|,)"?=1\+1/m);
  await app.load("samples.csv", samples);
  await accept(app);
  await expect(app.map("Agent B, together: error against central")).toBeVisible();
  await expect(page.getByRole("img", { name: /error before learning/ })).toBeVisible();
  expect(await exported("Samples as CSV")).toBe(samples);
  expect((await exported("Curves as CSV")).trim().split("\n")).toHaveLength(1 + 4 * 25);
});

test("a file that cannot be imported leaves the scenario untouched", async ({ app }) => {
  await app.openAtEnd();
  const picture = await app.pixels();
  await app.load("noise.bin", Buffer.from([0, 1, 2, 0, 0, 255, 254, 7, 0, 0, 0, 3]));
  await expect(app.alert).toBeVisible();
  await app.page.keyboard.press("Escape");
  expect(await app.pixels()).toEqual(picture);
  await expect(app.button("Undo")).toHaveCount(0);
});

test("maps go out as slides, and the run as a GIF", async ({ app, page }) => {
  await app.openPaper();
  await app.unfold("What do they map");
  await app.type("Steps in the run", 6);
  await app.seek(4);
  await app.command("Export");
  const png = await app.download(() => app.click("PNG of Agent B, together: error"));
  expect(png.readUInt32BE(20)).toBe(1080);
  const gif = await app.download(() => app.click("Record a GIF"));
  const frames = await page.evaluate(async (text) => {
    const decoder = new ImageDecoder({
      type: "image/gif",
      data: Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)),
    });
    await decoder.decode({ frameIndex: 6 });
    return decoder.tracks.selectedTrack.frameCount;
  }, gif.toString("base64"));
  expect(frames).toBe(7);
  await closeDialog(app);
  await expect(app.slider("Time")).toHaveValue("4");
});

test("far from the origin, a small field is drawn as it is at the origin", async ({ app }) => {
  const corner = (x, y, side) => `x,y,value\n${x},${y},1\n${x + side},${y},2\n${x},${y + side},4\n`;
  const averages = [];
  await app.openPaper();
  for (const text of [corner(0, 0, 1), corner(500000, 5000000, 0.01)]) {
    await app.load("corner.csv", text);
    await accept(app);
    await app.click("Dismiss");
    await app.seek(0);
    averages.push(await app.average("Agent A, together: error"));
    const colours = await app.map("Agent A, together: error").evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return new Set(new Uint32Array(data.buffer)).size;
    });
    expect(colours).toBeGreaterThan(50);
  }
  expect(averages[1]).toBeCloseTo(averages[0], 1);
});
