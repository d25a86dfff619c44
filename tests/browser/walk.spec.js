// No sequence of actions may crash the page. WALK_SEEDS=1,2,3 and WALK_STEPS=500 take other or longer walks.
import { expect, packed, preset, snapshot, test } from "./playground.js";

const SEEDS = (process.env.WALK_SEEDS ?? "1").split(",").map(Number);
const STEPS = Number(process.env.WALK_STEPS ?? 150);

const small = { ...preset("paper"), name: "Small", steps: 6, grid: [12, 12] };
const FILES = {
  "scene.json": JSON.stringify({ ...small, name: "Dropped" }),
  "solo.json": JSON.stringify({ ...small, agents: small.agents.slice(0, 1), network: { kind: "range", range: 1 } }),
  "field.csv": "x,y,value\n0,0,1\n1,0,2\n0,1,4\n1,1,3\n",
  "log.csv": "agent,t,x,y,v\na,1,0,0,1\na,2,1,1,2\nb,1,1,0,3\nb,2,0,1,2\n",
  "mine.py": "import lidgpr\nclass Mine(lidgpr.Method): ...\n",
  "cut.json": '{"version": 1, "steps',
};
const LINK = `s=${packed(snapshot(small, { layout: "simple" }, 3))}`;
const FRAGMENTS = [
  ...["", LINK, `${LINK}&hide=editing,talking`, "s=cut", "lessons", "lessons=graph", "lessons=talk&exercise=1"],
  ...["compare", "studies", "validate"].map((view) => `experiment=${view}`),
  ...["code", `${LINK}&code&program=${packed("lidgpr program 1\nwhile True: pass")}`, "code&program=cut"],
];

/** It runs in the page, so that a step costs no round trip. It stops at a crash, and returns what it did and did not. */
async function walk({ seed, steps, files, fragments }) {
  let state = seed;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const pick = (options) => options[Math.floor(random() * options.length)];
  const nameOf = (part) => (part.ariaLabel ?? part.textContent).slice(0, 40);
  const find = (selector) =>
    [...(document.querySelector("dialog[open]") ?? document).querySelectorAll(selector)].filter(
      (part) => part.checkVisibility({ visibilityProperty: true }) && !part.disabled,
    );
  /** Does something to one of the parts that `selector` finds. */
  const use = (selector, act) => () => {
    const part = pick(find(selector));
    return part && `${nameOf(part)} ${act(part) ?? ""}`;
  };
  const send = (target, Kind, type, details) =>
    target.dispatchEvent(new Kind(type, { bubbles: true, cancelable: true, ...details }));
  const click = (part) => void send(part, MouseEvent, "click");
  const enter = (box, value) => {
    box.value = value;
    for (const type of ["input", "change"]) send(box, Event, type);
    return value;
  };
  const drag = (part) => {
    const { x, y, width, height } = part.getBoundingClientRect();
    // A drag that is left unfinished is part of the walk.
    for (const type of ["down", "move", "move", "up"].slice(0, pick([2, 4, 4]))) {
      const place = { clientX: x + random() * width, clientY: y + random() * height };
      send(part, PointerEvent, `pointer${type}`, { isPrimary: true, ...place });
    }
  };
  const moves = {
    tab: use("nav a", click),
    command: use(".commands button, .page-commands button", click),
    press: use("button, summary, [type=checkbox], canvas.map, .link, main a[href^='#less']", click),
    proceed: use("dialog .primary, dialog .scene, dialog .row > button", click),
    choose: use("select", (list) => enter(list, pick([...list.options]).value)),
    slide: use("[type=range]", (slider) => enter(slider, Math.round(random() * Math.min(slider.max, 40)))),
    type: use("[type=number]", (box) => enter(box, pick(["0", "1", "3", "-1", "0.5", "1e99", ""]))),
    drag: use(".world-map, .graph", drag),
    close: use("dialog [aria-label=Close]", click),
    key() {
      const key = pick(["z", "y", "w", "e", "t", "?", "5", "6", " ", "Escape", "PageDown", "PageUp"]);
      send(document.body, KeyboardEvent, "keydown", { key, ctrlKey: "zy".includes(key) });
      return key;
    },
    drop() {
      const name = pick(Object.keys(files));
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([files[name]], name));
      send(document.body, DragEvent, "drop", { dataTransfer });
      return name;
    },
    address() {
      location.hash = pick(fragments);
      return location.hash.slice(0, 30);
    },
    back() {
      if (!window.navigation.canGoBack) return;
      // Two quick calls of history.back() can leave the page. This cannot, but a later move may cancel it.
      window.navigation.back().committed.catch(() => {});
      return "button";
    },
  };
  const deck = [...Object.keys(moves), "press", "press", "press", "command", "proceed", "proceed"];
  const done = [];
  const unused = new Set(Object.keys(moves));
  // What is in reach depends on timing as well as on the seed, so the walk goes on until it has made every kind of move.
  const goesOn = () => done.length < steps || (unused.size > 0 && done.length < steps + 1000);
  while (goesOn() && !document.querySelector(".splash")) {
    const kind = pick(deck);
    const what = moves[kind]();
    if (what === undefined) continue;
    done.push(`${kind}: ${what}`);
    unused.delete(kind);
    await new Promise((resume) => setTimeout(resume, pick([0, 0, 30])));
  }
  return { done, unused: [...unused] };
}

for (const seed of SEEDS) {
  test(`a random walk through tabs, dialogs, files and Back does not crash the page, seed ${seed}`, async ({
    app,
    page,
  }) => {
    await app.openWith(small, { layout: "simple" });
    const { done, unused } = await page.evaluate(walk, { seed, steps: STEPS, files: FILES, fragments: FRAGMENTS });
    expect(app.errors, `after ${done.slice(-15).join("\n")}`).toEqual([]);
    await expect(page.locator(".app")).toBeVisible();
    expect(unused).toEqual([]);
  });
}

test("a scene, a scenario and a data file open from every tab @main", async ({ app, page }) => {
  await app.openWith(small, { layout: "simple" });
  const ways = {
    "Four spirals": () => app.scene("The paper's four spirals"),
    Dropped: () => app.load("scene.json", FILES["scene.json"]),
    field: async () => (await app.load("field.csv", FILES["field.csv"]), app.click("Import")),
  };
  for (const fragment of ["lessons", "lessons=talk&exercise=1", "experiment=compare", "code"]) {
    for (const [name, open] of Object.entries(ways)) {
      await page.evaluate((fragment) => (location.hash = fragment), fragment);
      await open();
      await expect(page).toHaveTitle(new RegExp(`^${name}`));
      await expect(page.locator(fragment.startsWith("lessons") ? ".story" : ".app")).toBeVisible();
    }
  }
});
