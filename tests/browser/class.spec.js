// A live class from end to end: the real server, a lecturer, and phones.
import { expect } from "@playwright/test";
import jsQR from "jsqr";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { launchOptions } from "./chromium.js";
import { Student, test, violations } from "./class.js";
import { lidgpr } from "./playground.js";
import { serve } from "./server.js";

// Loopback under another name is not a secure context, just as a laptop on a local network is not.
const args = ["--host-resolver-rules=MAP laptop.test 127.0.0.1", "--no-proxy-server"];
test.use({ launchOptions: { ...launchOptions, args } });

/** What a camera would read from a screenshot of the QR code. */
async function scan(page) {
  const picture = await page.getByRole("button", { name: "Large QR code" }).screenshot();
  const pixels = await page.evaluate(async (base64) => {
    const bitmap = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
    const context = new OffscreenCanvas(200, 200).getContext("2d");
    context.drawImage(bitmap, 0, 0, 200, 200);
    return context.getImageData(0, 0, 200, 200).data.join();
  }, picture.toString("base64"));
  return jsQR(Uint8ClampedArray.from(pixels.split(",")), 200, 200).data;
}

test("phones map alone, then together, and the saved class replays to their maps", async ({ room }, info) => {
  const { server, lecturer, phone, join } = room;
  await lecturer.start(server.address);
  expect(lecturer.page.url()).not.toContain(server.address.split("=")[1]);
  const ada = await (await phone()).join(await scan(lecturer.page), "<img src=x>Ada");
  const bo = await join("Bo");
  await expect(lecturer.page.getByRole("img", { name: "<img src=x>Ada: learned map" })).toBeVisible();
  await expect(lecturer.page.locator("img")).toHaveCount(0);

  const parked = await ada.known();
  await ada.driveTo(0.9, 0.1);
  await bo.holdPad();
  await Promise.all([ada.learn(parked + 4), bo.learn(parked + 2)]);
  await bo.page.mouse.up();

  const late = await join();
  await expect(lecturer.status).toHaveText("3 players");
  expect(await late.known()).toBeLessThan(parked + 2);
  await lecturer.flip("Talking");
  await late.learn(parked + 8);

  // A frozen page answers nothing, as when a phone sleeps.
  const debug = await bo.page.context().newCDPSession(bo.page);
  await debug.send("Debugger.enable");
  await debug.send("Debugger.pause");
  await expect(lecturer.page.locator("figure.away")).toHaveCount(1);
  await ada.wait(3);
  await debug.send("Debugger.resume");
  await expect(lecturer.page.locator("figure.away")).toHaveCount(0);

  await ada.page.reload();
  await expect(ada.page.getByRole("heading")).toHaveText("<img src=x>Ada");
  await ada.wait(3);
  await expect(lecturer.status).toHaveText("3 players");
  await Promise.all([ada, bo, late].map(({ page }) => page.getByText("hearing 2").waitFor()));
  await lecturer.click("Pause");
  for (const student of [ada, bo, late]) await expect(student.status).toHaveText("Paused");
  await expect(ada.page.getByRole("img", { name: "The true field" })).toHaveCount(0);
  await lecturer.click("Reveal the field");
  await expect(ada.page.getByRole("img", { name: "The true field" })).toBeVisible();
  expect([await violations(lecturer), await violations(ada)]).toEqual([[], []]);

  const [download] = await Promise.all([lecturer.page.waitForEvent("download"), lecturer.click("Save the class")]);
  const file = info.outputPath("class.json");
  await download.saveAs(file);
  for (const [index, student] of [ada, bo, late].entries()) {
    const replay = JSON.parse(lidgpr("run", file, "--json", "--step", String(await student.step())));
    const { mean } = replay.agents[index].fused;
    const shown = Number(await student.page.locator("main").getAttribute("data-average"));
    expect(mean.reduce((sum, value) => sum + value) / mean.length).toBe(shown);
  }
  // In a pause nobody can tell a reloaded phone anything, so it shows the map that it had.
  const known = await late.known();
  await late.page.reload();
  await expect(late.status).toHaveText("Paused");
  expect(Math.abs((await late.known()) - known)).toBeLessThanOrEqual(1);

  await lecturer.page.goto(new URL(server.address).origin);
  await expect(lecturer.page.getByRole("link", { name: "Join a class" })).toBeInViewport();
  await lecturer.page.getByLabel("Open", { exact: true }).setInputFiles(file);
  await expect(lecturer.page.getByRole("img", { name: /Bo.*learned/ })).toBeVisible();
  const time = lecturer.page.getByRole("slider", { name: "Time" });
  await time.fill(await time.getAttribute("max"));
  await expect(lecturer.page.locator(".epilogue")).toContainText("Talking");
  await expect(lecturer.page.getByText("Method: Pool")).toBeVisible();
  await expect(lecturer.page.getByText("cut off")).toHaveCount(0);
});

test("a killed server resumes its class, and everyone finds their way back", async ({ room }) => {
  const { server, lecturer, phone } = room;
  await lecturer.start(server.address);
  const [link, address] = [(await lecturer.link()).replace("127.0.0.1", "laptop.test"), server.address];
  const ada = await (await phone()).join(link, "Ada");
  expect(await ada.page.evaluate(() => isSecureContext)).toBe(false);
  // Without a wake lock, a playing video keeps the screen on.
  await expect
    .poll(() => ada.page.locator("video").evaluate((video) => !video.paused && video.videoWidth > 0))
    .toBe(true);
  const parked = await ada.known();
  await ada.page.keyboard.down("ArrowUp");
  await ada.learn(parked + 3);
  await ada.page.keyboard.up("ArrowUp");
  const known = await ada.known();

  let sockets = 0;
  ada.page.on("websocket", () => sockets++);
  await server.kill();
  await expect(ada.status).toHaveText("Reconnecting…");
  await expect(lecturer.alert).toContainText("Reconnecting");
  await ada.page.waitForEvent("requestfailed");
  await server.start();
  expect(server.address).toBe(address);
  await ada.wait(3);
  expect(sockets, "Firefox holds back a page whose sockets fail").toBe(1);
  expect(await ada.known()).toBeGreaterThanOrEqual(known - 1);
  await expect(lecturer.alert).toHaveCount(0);

  await lecturer.page.reload();
  await expect(lecturer.status).toHaveText("1 player");
  const code = await lecturer.page.locator(".class-code").textContent();
  await lecturer.page.goto("about:blank");
  await ada.wait(3);
  await lecturer.page.goto(address);
  await expect(lecturer.page.getByRole("button", { name: "Start a class" })).toBeVisible();
  await lecturer.click(`Return to ${code}`);

  // Scanning the code again opens a new tab.
  const again = await new Student(await ada.page.context().newPage()).join(link);
  await expect(again.page.getByRole("heading")).toHaveText("Ada");
  await expect(ada.alert).toContainText("another tab");

  // A tab that was out of reach meanwhile does not snatch the robot when it returns.
  await again.page.route("**/", (route) => route.abort());
  await again.onSend(function () {
    this.close();
  });
  await expect(lecturer.status).toHaveText("0 players");
  await ada.click("Join");
  await expect(ada.page.getByRole("heading")).toHaveText("Ada");
  await again.page.unrouteAll();
  await expect(again.alert).toContainText("another tab");
  await lecturer.click("Settings");
  await lecturer.click("End the class");
  await lecturer.click(/Delete the class/);
  await expect(ada.alert).toHaveText("The class has ended.");
  await expect(ada.page.locator("video")).toHaveCount(0);
});

test("the activity can be rehearsed alone, with simulated robots", async ({ room: { server, lecturer } }) => {
  const { page } = await lecturer.start(server.address);
  await lecturer.click("Fill up with simulated robots");
  await expect(page.getByRole("img", { name: /learned/ })).toHaveCount(24);
  // A landscape without a step is not kept.
  await lecturer.wait(1);
  await lecturer.click("Begin the ten-minute activity");
  await lecturer.click("Next: Switch talking on");
  await expect(page.locator(".gain b")).toHaveText(/−[6-9]\d%/);
  await lecturer.click("Next: Cut the room in two");
  await expect(page.getByRole("switch", { name: "Cut the room in two" })).toBeChecked();
  await lecturer.wait(1);
  await lecturer.click("Next: Take the wall down");
  await lecturer.click("Next: Find the peak together");
  await expect(page.getByRole("button", { name: "Next: See who was right" })).toBeVisible();
  await lecturer.wait(3);
  await lecturer.click("Next: See who was right");
  await expect(page.getByRole("img", { name: /the true field/ })).toBeVisible();
  await expect(page.getByRole("listitem")).toHaveCount(3);
  expect(await page.evaluate(() => document.documentElement.scrollHeight <= innerHeight)).toBe(true);

  await lecturer.click("Settings");
  await page.getByRole("combobox", { name: "Method" }).selectOption({ index: 0 });
  await expect(page.getByRole("combobox", { name: "Method" })).toHaveValue(/LiDGPR/);
  await page.getByRole("slider", { name: "Signal variance" }).fill("150");
  await page.getByRole("slider", { name: "Radio range" }).fill("20");
  await page.reload();
  await lecturer.click("Settings");
  await expect(page.getByRole("slider", { name: "Signal variance" })).toHaveAttribute("aria-valuetext", "10");
  await expect(page.getByRole("slider", { name: "Radio range" })).toHaveAttribute("aria-valuetext", "3");
  await expect(page.getByRole("button", { name: /^Save \d/ })).toHaveCount(4);
  expect(await violations(lecturer)).toEqual([]);
});

test("a slip of the hand loses nothing", async ({ room: { server, lecturer, join } }) => {
  const { page } = await lecturer.start(server.address);
  const button = (name) => page.getByRole("button", { name });
  const ada = await join("Ada");
  const bo = await join("Bo");
  await lecturer.click("Begin the ten-minute activity");
  await lecturer.doubleClick("Next: Switch talking on", () => button("Next: Cut").waitFor());
  await lecturer.wait(2);
  await expect(page.getByText("2 of 6")).toBeVisible();

  await lecturer.click("Back a stage");
  await expect(page.getByRole("dialog")).toContainText("Every map is emptied");
  await lecturer.click("Cancel");
  await expect(page.getByRole("timer")).not.toHaveText("2:00");
  await lecturer.click("Pause");
  await button("Play").waitFor();
  const left = await page.getByRole("timer").textContent();
  await page.reload();
  await expect(page.getByRole("timer")).toHaveText(left);
  await lecturer.click("Back a stage");
  await lecturer.click("Draw a new landscape");
  await expect(page.getByText("1 of 6")).toBeVisible();

  await ada.onSend((frame) => (window.steer = JSON.parse(frame).steer ?? window.steer));
  const steer = () => ada.page.evaluate(() => window.steer);
  await ada.holdPad();
  await expect.poll(steer).toContain(1);
  await lecturer.click("Pause");
  await lecturer.click("Reveal the field");
  await expect.poll(steer, "the pad has gone from under the thumb").toEqual([0, 0]);
  await ada.page.mouse.up();

  await lecturer.click("Settings");
  await lecturer.doubleClick("Remove Ada", () => button("Let back in").waitFor());
  await lecturer.click("Let back in");
  await button("Remove Ada").waitFor();
  await ada.click("Join");
  await expect(lecturer.status).toHaveText("2 players");
  await expect(ada.page.getByRole("heading")).toHaveText("Ada");
  await lecturer.doubleClick("End the class", () => page.getByRole("dialog").waitFor());
  await lecturer.click("Cancel");
  await expect(bo.status).toHaveText("Paused");
});

test("wrong tokens, wrong codes and vandals are turned away, and the class goes on", async ({ room }) => {
  const { server, lecturer, phone, join } = room;
  await lecturer.start(server.address);
  const [ada, stranger] = [await join("Ada"), await phone()];
  await stranger.page.goto(server.address.replace(/.{4}$/, "0000"));
  await stranger.click("Start a class");
  await expect(stranger.alert).toContainText("wrong token");

  await stranger.page.goto(new URL("join", server.address).href);
  await stranger.page.getByLabel("Class code").fill("AAAAA");
  await stranger.click("Join");
  await expect(stranger.alert).toContainText("No class has that code");
  expect(await violations(stranger)).toEqual([]);
  const code = await lecturer.page.locator(".class-code").textContent();
  await stranger.page.getByLabel("Class code").fill(` ${code.toLowerCase()}`);
  await stranger.page.getByLabel("Nickname").fill("Rude");
  await stranger.click("Join");
  await expect(lecturer.status).toHaveText("2 players");

  const steer = JSON.stringify({ steer: [1, 0] });
  for (const frames of [['{"steer": [NaN'], [steer + " ".repeat(70_000)], Array(2000).fill(steer)]) {
    const vandalise = ([code, frames]) => {
      const socket = new WebSocket(`ws://${location.host}/socket`);
      const hello = JSON.stringify({ version: 1, request: { join: { code, name: "Vandal" } } });
      socket.onopen = () => [hello, ...frames].forEach((frame) => socket.send(frame));
      return new Promise((closed) => (socket.onclose = () => closed()));
    };
    await stranger.page.evaluate(vandalise, [code, frames]);
  }
  await expect(lecturer.page.getByText("3 away")).toBeVisible();
  await ada.wait(2);

  await lecturer.click("Settings");
  await lecturer.page.getByRole("checkbox", { name: "Lock the room" }).click();
  await lecturer.click("Remove Rude");
  await expect(stranger.alert).toContainText("removed");
  await stranger.click("Join");
  await expect(stranger.alert).toContainText("locked");
  await lecturer.page.getByRole("checkbox", { name: /generated/ }).click();
  await expect(ada.page.getByRole("heading")).toHaveText("Brave Otter");
});

test("a class runs behind a proxy, under a sub-path", async ({ room: { server, lecturer, join } }) => {
  const [host, port, inner] = ["127.0.0.1", server.port, (path) => path.replace(/^\/teaching\/gp/, "")];
  const proxy = createServer(({ url, headers }, reply) => {
    if (inner(url) === url) return reply.writeHead(404).end();
    const answer = (from) => from.pipe(reply.writeHead(from.statusCode, from.headers));
    const passed = request({ host, port, path: inner(url), headers, agent: false }, answer);
    // A page may still be fetching when the test ends and the server is killed.
    passed.on("error", () => reply.destroy()).end();
  });
  proxy.on("upgrade", ({ url, headers }, outer) => {
    if (inner(url) === url) return outer.destroy();
    const [socket, lines] = [connect(port, host), Object.entries(headers).map((pair) => `${pair.join(": ")}\r\n`)];
    socket.write(`GET ${inner(url)} HTTP/1.1\r\n${lines.join("")}\r\n`);
    [socket, outer].forEach((end) => end.on("error", () => end.destroy()));
    outer.pipe(socket).pipe(outer);
  });
  await once(proxy.listen(0, host).unref(), "listening");
  const home = `http://${host}:${proxy.address().port}/teaching/gp/`;
  await lecturer.page.addInitScript(() => (navigator.wakeLock.request = async (kind) => (window.lock = { kind })));
  await lecturer.start(home + new URL(server.address).hash);
  expect(await lecturer.page.evaluate(() => window.lock.kind)).toBe("screen");
  expect(await lecturer.link()).toContain(`${home}#join=`);
  const ada = await join("Ada");
  await ada.wait(2);
  await ada.page.goto(`${home}join`);
  expect(ada.page.url()).toBe(`${home}#join`);
});

test("without a server, the page says how to host a class", async ({ page }) => {
  const address = await serve();
  await page.goto(address);
  await expect(page.getByRole("slider", { name: "Time" })).toBeVisible();
  await page.evaluate(() => (location.hash = "host"));
  await expect(page.getByText("scripts/class --host 0.0.0.0")).toBeVisible();
  await expect(page.getByRole("button", { name: "Start a class" })).toHaveCount(0);
  await page.getByRole("link", { name: "I have a class code" }).click();
  await page.getByLabel("Class code").fill("BCDFG");
  await page.getByRole("button", { name: "Join" }).click();
  await expect(page.getByRole("alert")).toContainText("does not answer");
});
