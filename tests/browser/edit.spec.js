import { readFileSync } from "node:fs";
import { expect, preset, test } from "./playground.js";

test("a drawn path changes the maps at the same step", async ({ app }) => {
  await app.openAtEnd();
  const before = await app.average();
  await app.dragInWorld([1, 5], [9, 5], [9, 1]);
  expect(await app.average()).not.toBe(before);
  const { points } = (await app.stored()).agents[0].path;
  expect(points.at(0)).toEqual([expect.closeTo(1, 0), expect.closeTo(5, 0)]);
  expect(points.at(-1)).toEqual([expect.closeTo(9, 0), expect.closeTo(1, 0)]);
  await expect(app.slider("Time")).toHaveValue("25");
});

test("cutting and making links changes the maps, the weights and the report", async ({ app, page }) => {
  await app.openAtEnd();
  await app.click("Line");
  const linked = await app.average();
  await app.click("Cut link A–B");
  await expect(page.getByText("Not connected: A cut off")).toBeVisible();
  expect(await app.average()).toBeGreaterThan(linked);
  await app.link("A", "B");
  await expect(page.getByText("Metropolis weights: A gives itself 0.67 and B 0.33.")).toBeVisible();
  expect(await app.average()).toBe(linked);
  await app.tick("One-way links");
  await app.link("B", "A");
  await expect(app.button("Cut link B→A")).toBeVisible();
  await expect(page.getByText(/Unbalanced at/)).toBeVisible();
  await expect(page.getByText(/Consensus has drifted/)).toBeVisible();
});

test("dragging the sliders changes the maps under the hand @main", async ({ app, page }) => {
  await app.openAtEnd();
  const before = await app.average();
  const [x, y] = await app.centre(app.slider("Signal variance"));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 40, y, { steps: 4 });
  expect(await app.average()).toBeGreaterThan(3 * before);
  await page.mouse.up();
  await app.click("Undo");
  await app.slide("Shared points", 0.15);
  expect(await app.average()).toBeGreaterThan(before);
  await app.slide("Shared points", 1);
  expect(await app.average()).toBeLessThan(before);
  await app.drawer();
  await expect(page.getByText("4,800 numbers a message")).toBeVisible();
  await expect(app.slider("Time")).toHaveValue("25");
});

test("an event can be made, moved and deleted", async ({ app, page }) => {
  await app.openWith(preset("paper"), { from_here: true });
  await app.seek(10);
  await app.click("Cut link A–B");
  await expect(app.slider("Event: Cut A–B")).toHaveValue("10");
  await app.slide("Event: Cut A–B", 0.8);
  expect((await app.stored()).events).toEqual([{ kind: "cut", step: 20, link: [0, 1] }]);
  await app.slider("Event: Cut A–B").focus();
  await page.keyboard.press("Delete");
  expect(await app.stored()).toEqual(preset("paper"));
});

test("means that blow up get a warning with the remedy", async ({ app, page }) => {
  await app.openWith({ ...preset("plume"), method: { kind: "committee" } }, { layout: "simple" });
  await app.seek(150);
  await expect(page.locator(".warnings")).toContainText(/A mean has reached.*more exchanges/);
});

const EDITS = {
  "the world": {
    draw: (app) => app.dragInWorld([1, 5], [5, 6], [9, 5]),
    move: async (app) => (await app.click("Move"), app.dragInWorld([2.5, 2.5], [4, 4])),
    link: async (app) => (await app.click("Link"), app.dragInWorld([2.5, 2.5], [7.5, 7.5])),
    cut: (app) => app.dragInWorld([5, 2.5]),
    brush: async (app) => (await app.click("Brush"), app.dragInWorld([1, 1], [9, 9])),
    erase: async (app) => (await app.click("Erase"), app.dragInWorld([1, 9], [9, 1])),
  },
  "the network": {
    link: (app) => app.link("A", "C"),
    cut: (app) => app.click("Cut link A–B"),
    shape: (app) => app.click("Star"),
    addPhase: (app) => app.click("Add a phase"),
    removePhase: (app) => app.click("Remove this phase"),
    range: async (app) => (await app.unfold("Who hears whom"), app.tick("Links by distance")),
    fixed: (app) => app.tick("Links by distance"),
    loss: (app) => app.slide("Share of messages lost", 0.4),
    budget: (app) => app.tick("Links have a budget"),
    silence: (app) => app.click("Silence A"),
  },
  "the model": {
    signal: (app) => app.slide("Signal variance", 0.8),
    shared: (app) => app.slide("Shared points", 0.2),
    length: async (app) => (await app.unfold("What do they assume"), app.type("Length scale value", 0.9)),
    kernel: (app) => app.choose("Kernel", "Matérn 3/2"),
    local: (app) => app.choose("Local model", "Neighbours"),
    gain: (app) => app.choose("Gain", "As printed"),
    method: (app) => app.choose("Method", "Relay"),
    condition: (app) => app.click(/Adopt the paper's condition: 17/),
    online: (app) => app.tick("Estimate signal variance online"),
    estimate: (app) => app.type("Samples to estimate noise", 10),
    rounds: (app) => app.type("Exchanges a step", 3),
    stride: (app) => app.type("Shared points value", 64),
    spread: (app) => app.click("Spread the shared points evenly"),
    mean: (app) => app.type("Prior mean", 2),
    known: (app) => app.tick("Estimate signal variance online"),
    forget: (app) => app.tick("The field changes"),
    memory: (app) => app.slide("Memory", 0.8),
  },
  "the agents and the field": {
    add: async (app) => (await app.unfold("Who are they"), app.click("Add an agent")),
    remove: (app) => app.click("Remove this one"),
    noise: (app) => app.slide("Noise variance", 0.9),
    name: (app) => app.type("Name", "Ada"),
    path: (app) => app.choose("Path", "Lawnmower"),
    field: async (app) => (await app.unfold("What do they map"), app.choose("Field", "Plume")),
    domain: (app) => app.type("Greatest x", 14),
    seed: (app) => app.click("New seed"),
    grid: (app) => app.type("Grid rows", 20),
    steps: (app) => app.type("Steps in the run", 40),
    fit: async (app) => (await app.click("Fit"), app.button("Fit").waitFor()),
    preset: (app) => app.scene("Lawnmowers over peaks"),
    import: async (app) => (
      await app.load("field.csv", "1,2,3\n4,5,9\n7,1,2\n3,3,8\n"),
      app.click("Import"),
      app.page.getByText("Imported.").waitFor()
    ),
  },
};

for (const [subject, edits] of Object.entries(EDITS)) {
  test(`each edit to ${subject} is one undo entry`, async ({ app }) => {
    // A coarse grid keeps each replay short.
    await app.openWith({ ...preset("paper"), grid: [16, 16] });
    // Chromium drops downloads that come in quick succession, so the scenario is read from the stored work.
    const present = async () => JSON.stringify(await app.stored());
    await app.type("Step shown", 1);
    await app.click("Restart");
    await app.click("Both");
    const states = [await present()];
    const undo = async () => {
      states.pop();
      await app.button("Undo").dispatchEvent("click");
      expect(await present()).toBe(states.at(-1));
    };
    for (const [name, edit] of Object.entries(edits)) {
      await test.step(name, async () => {
        const before = states.at(-1);
        await edit(app);
        const after = await present();
        expect(after).not.toBe(before);
        states.push(after);
      });
      if (subject === "the world") await undo();
    }
    const last = states.at(-1);
    const count = states.length - 1;
    while (states.length > 1) await undo();
    for (let edit = 0; edit < count; edit++) await app.button("Redo").dispatchEvent("click");
    expect(await present()).toBe(last);
  });
}

test("in play, a click cuts the link that the tip has named, and keeps the paper's weights", async ({ app, page }) => {
  await app.openPaper();
  const [onDiagonal] = await app.places([5, 5]);
  await app.click("Phase 2");
  await page.mouse.move(...onDiagonal);
  // The phase changes under the pointer, as it does in play.
  await app.button(/^Phase 1/).dispatchEvent("click");
  await app.settle();
  await page.mouse.down();
  await page.mouse.up();
  const { phases } = (await app.stored()).network;
  expect(phases[0]).toEqual(preset("paper").network.phases[0]);
  expect(phases[1].flat().filter(Boolean)).toHaveLength(6);
});

test("a GIF shows the workbench's maps, and leaves the step that other exports are for", async ({ app, page }) => {
  await app.openWith(
    { ...preset("paper"), name: "Mine", steps: 4, labels: { value: "a long name ".repeat(12) } },
    { mode: "both", shown: { learned: true, variance: false, error: false } },
  );
  await app.seek(2);
  await app.command("Export");
  const maps = await app.download(() => app.click("Maps as CSV"));
  const files = {};
  page.on("download", (file) => (files[file.suggestedFilename().slice(-3)] = file));
  await app.click("Record a GIF");
  await app.click("Maps as CSV");
  await expect.poll(() => Object.keys(files).sort(), { timeout: 60_000 }).toEqual(["csv", "gif"]);
  expect(readFileSync(await files.csv.path()).equals(maps)).toBe(true);
  // Eight maps stand in two rows of four, where four would take 1,000 pixels.
  const gif = readFileSync(await files.gif.path());
  expect(gif.readUInt16LE(6)).toBe(1380);
  const darkestBesideTitle = await page.evaluate(async (bytes) => {
    const context = new OffscreenCanvas(12, 40).getContext("2d");
    context.drawImage(
      await createImageBitmap(new Blob([Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt(0))])),
      12 - 1380,
      0,
    );
    return Math.min(...context.getImageData(0, 0, 12, 40).data);
  }, gif.toString("base64"));
  expect(darkestBesideTitle).toBe(255);
});

test("bad files and bad numbers are refused by name, and nothing is lost", async ({ app, page }) => {
  await app.openAtEnd();
  for (const group of ["What do they assume", "What do they map"]) await app.unfold(group);
  const [picture, paper] = [await app.pixels(), preset("paper")];
  for (const [attempt, cause] of [
    [() => app.load("cut.json", '{"version": 1, "steps'), /cut\.json.*line 1/],
    [() => app.load("a.json", { ...paper, colour: 1 }), /colour/],
    [() => app.load("b.json", { ...paper, radio: { loss: 2 } }), /radio\.loss/],
    [() => app.load("c.json", { ...paper, grid: [9999, 9999] }), /grid/],
    [() => app.load("d.png", Buffer.from("\x89PNG\r\n\x1a\ncut off", "latin1"), "image/png"), /d\.png.*(picture|PNG)/],
    [() => app.type("Signal variance value", -1), /^Signal variance: -1/],
    [() => app.type("Grid rows", 2.5), /Grid rows.*whole number/],
    [() => app.type("Length scale value", ""), /Length scale.*a number/],
  ]) {
    await attempt();
    await expect(app.alert).toContainText(cause);
  }
  await expect(page.getByLabel("Signal variance value")).toHaveValue("1.1");
  await expect(app.button("Undo")).toHaveCount(0);
  expect(await app.pixels()).toEqual(picture);
});

test("markup in a name stays text", async ({ app, page }) => {
  const name = `<img src=x onerror="alert(1)"></text><script>`;
  const paper = preset("paper");
  await app.openPaper();
  await app.loadScenario({
    ...paper,
    name,
    labels: { x: name, y: name, value: name },
    agents: paper.agents.map((agent) => ({ ...agent, name })),
  });
  await expect(page.locator(".owner .badge").first()).toHaveText(name);
  for (const view of ["Arithmetic", "Take the centre", "Along a line", "Take the diagonal"]) await app.click(view);
  await app.click("Workbench");
  await expect(page.locator(".story")).toContainText(name);
  await expect(page.locator("#app img, #app script")).toHaveCount(0);
  for (const view of ["Workbench", "Along a line"]) await app.click(view);
  await app.command("Export");
  await expect(page.locator("#app img, #app script")).toHaveCount(0);
  const svg = String(await app.download(() => app.click(/^SVG of Slice/)));
  const texts = await page.evaluate(
    (svg) =>
      [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text")].map((text) =>
        text.textContent.trim(),
      ),
    svg,
  );
  expect(texts).toContain(name);
});
