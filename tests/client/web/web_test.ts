import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { after, test as nodeTest, type TestContext } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { farframe, launchBrowser, Program, ROOT, run, scratch, startServer } from "./programs.js";
import { HOSTILE_NAME, writeTiles } from "./scene.js";
import "./scene_files_cases.js";
import { pixelOf, Tab, type Picture } from "./tab.js";

const TOKEN = "a-token-for-these-tests";
const QUICK = [
  "--pipeline=forward",
  "--set=antialiasing=none",
  "--set=exposure=0",
  "--set=probes=false",
  "--set=adaptive=false",
];
const WIDE = { viewport: { width: 920, height: 420 } };

// Somebody's own site, which has the element's package.
const site = createServer((request, response) => {
  const script = request.url === "/view.js";
  response.setHeader("Content-Type", script ? "text/javascript" : "text/html");
  response.end(
    script ? readFileSync(`${ROOT}/client/web/dist/farframe-view.js`) : '<script type="module" src="view.js"></script>',
  );
}).listen(0, "127.0.0.1");
await once(site, "listening");
const siteOrigin = `http://127.0.0.1:${(site.address() as AddressInfo).port}`;

writeFileSync(`${scratch}/token`, TOKEN);
const tiles = writeTiles(`${scratch}/tiles`);
const launching = launchBrowser();
let server = await startServer("127.0.0.1:0", `--token-file=${scratch}/token`);
const address = server.firstLine.replace("Listening on ", "");
const SERVER = [`--server=${address}`, `--token-file=${scratch}/token`];
const startGateway = (...words: string[]) =>
  Program.start("farframe", "web", "--listen=127.0.0.1:0", ...SERVER, ...QUICK, ...words);
const gateway = await startGateway(`--scene=${tiles}`);
const browser = await launching;

const test = (name: string, body: (context: TestContext) => Promise<void>) => void nodeTest(name, body);
const open = (context: TestContext, options = {}, url = gateway.firstLine) => Tab.open(context, browser, url, options);
const sessionOf = async (tab: Tab) => [...SERVER, `--session=${await tab.ask((view) => view.sessionId)}`];

after(async () => {
  site.close();
  await browser.close();
  await Program.stopAll();
});

async function assertShowsDump(tab: Tab, buffer = "final"): Promise<Picture> {
  const picture = await tab.restingPicture();
  await farframe("dump", ...(await sessionOf(tab)), `--buffers=${buffer}`, "--format=npy", "--out=shown");
  const npy = readFileSync(`${scratch}/shown/${buffer}.npy`);
  assert.ok(npy.subarray(10 + npy.readUInt16LE(8)).equals(Buffer.from(picture.rgba.filter((_, i) => i % 4 < 3))));
  return picture;
}

test("the resting picture is the dumped one, in device pixels, and follows the window", async (context) => {
  const tab = await open(context, { deviceScaleFactor: 1.5, viewport: { width: 200, height: 203 } });
  const { width, height } = await assertShowsDump(tab);
  assert.deepEqual([width, height], await tab.ask((view) => [view.clientWidth * 1.5, view.clientHeight * 1.5]));
  assert.equal(await tab.quarters(), "RGB-");
  await tab.page.setViewportSize({ width: 220, height: 203 });
  await tab.until((view) => view.canvas.width === 330);
  await assertShowsDump(tab);
});

test("the moving picture has the same colours, to the edges of an odd size", async (context) => {
  const tab = await open(context);
  const still = await tab.restingPicture();
  assert.deepEqual([still.width % 2, still.height % 2], [1, 1]);
  const rgba = await tab.ask(
    (view) =>
      new Promise<number[]>((take) => {
        view.on("frame", () => {
          const { canvas, delivery } = view;
          if (!delivery.lossless)
            take([...(canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [])]);
        });
        view.move((rig) => rig.orbit(0, 0));
      }),
  );
  assert.equal(rgba.length, still.rgba.length);
  // BT.601 or the full range would be off by 10 to 25 here, and a picture that is stretched and not cropped by more.
  const across = (side: number) => [0, side >> 2, (side >> 1) - 6, (side >> 1) + 6, side - 1];
  for (const x of across(still.width))
    for (const y of across(still.height)) {
      const [exact, moving] = [pixelOf(still, x, y), pixelOf({ ...still, rgba }, x, y)];
      // Without a GPU, Chromium converts with libyuv, which rounds Cb's weight in blue from 2.112 down to 2.
      const blueness = Math.abs((exact[2] ?? 0) - (exact[1] ?? 0));
      assert.ok(
        exact.every((value, i) => Math.abs(value - (moving[i] ?? NaN)) <= (i === 2 ? 4 + blueness * 0.056 : 4)),
        JSON.stringify({ x, y, exact, moving }),
      );
    }
});

test("a drag, a pinch and the keys move the camera", async (context) => {
  const tab = await open(context, { hasTouch: true });
  const near = (a: number, b: number) => assert.ok(Math.abs(a - b) < 1e-3, `${a} is not ${b}`);
  await tab.eye();
  await tab.ask((view) => (view.camera = { eye: { z: 2 }, target: {} }));
  await tab.eye();
  await tab.page.mouse.move(60, 90);
  await tab.page.mouse.down();
  await tab.page.mouse.move(160, 90, { steps: 4 });
  await tab.page.mouse.up();
  const [x, y, z] = await tab.eye();
  near(Math.atan2(x, z), -0.5);
  near(Math.hypot(x, y, z), 2);

  const devTools = await tab.page.context().newCDPSession(tab.page);
  const touch = (type: "touchStart" | "touchMove" | "touchEnd", ...offsets: number[]) =>
    devTools.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: offsets.map((offset, id) => ({ id, x: 120 + offset, y: 90 })),
    });
  await touch("touchStart", -30, 30);
  await touch("touchMove", -60, 60);
  await touch("touchEnd");
  await tab.eye();
  near(
    await tab.ask(({ camera: { eye, target } = {} }) =>
      Math.hypot((eye?.x ?? 0) - (target?.x ?? 0), (eye?.z ?? 0) - (target?.z ?? 0)),
    ),
    1,
  );

  await tab.page.keyboard.press("e");
  assert.ok((await tab.eye())[1] > y);
  await tab.page.keyboard.press("Home");
  assert.deepEqual(await tab.eye(), [0, 0, 2]);
});

test("a dropped folder opens with its warnings, and comes back after the server is killed", async (context) => {
  writeFileSync(`${scratch}/triangle.obj`, "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  writeFileSync(`${scratch}/broken.gltf`, "{");
  const tab = await open(
    context,
    {},
    (await startGateway(`--scene=${scratch}/triangle.obj`, "--set=presentation=plain")).firstLine,
  );
  await tab.restingPicture();
  await tab.drop(`${scratch}/tiles`);
  await tab.page.getByRole("log").getByText("absent.png").waitFor();
  assert.equal(await tab.quarters(), "RGB-");

  await tab.drop(`${scratch}/broken.gltf`);
  await tab.page.locator(".notice.error").waitFor();
  await tab.ask((view) => view.move((rig) => rig.orbit(0.1, 0)));
  const [picture, session] = [await tab.restingPicture(), await sessionOf(tab)];

  await server.kill();
  await tab.page.getByRole("status").getByText("Reconnecting").waitFor();
  server = await startServer(address, `--token-file=${scratch}/token`);
  assert.deepEqual(await tab.restingPicture(), picture);
  assert.notDeepEqual(await sessionOf(tab), session);
});

test("the debugger: thumbnails, a pixel as `farframe probe` has it, a wipe, steps and a dump", async (context) => {
  const tab = await open(context, WIDE);
  const { page } = tab;
  await tab.press("Debug");
  await tab.until((view) => view.atRest && view.canvas.width === view.clientWidth);
  await tab.until(() => document.querySelector<HTMLCanvasElement>(".pass:enabled canvas")?.height !== 150);
  await tab.press("Freeze");
  await tab.until((view) => view.frame?.frozen);

  await page.locator("farframe-view").click({ position: { x: 200, y: 70 } });
  await page.locator(".sample").first().waitFor();
  const shown = await page
    .locator(".sample")
    .evaluateAll((rows) =>
      rows.map(
        (row) =>
          [
            row.firstChild?.textContent,
            [...row.querySelectorAll("code")].flatMap((code) => code.textContent.split(" ")),
          ] as const,
      ),
    );
  const probe = JSON.parse(await farframe("probe", ...(await sessionOf(tab)), "--pixel=200,70", "--json")) as {
    samples: { name: string; values: unknown[] }[];
  };
  const floats = (values: unknown[]) => values.flat().map((value) => Math.fround(Number(value)) + 0);
  assert.deepEqual(
    new Map(shown.map(([name, values]) => [name, floats(values)])),
    new Map(probe.samples.map(({ name, values }) => [name, floats(values)])),
  );
  await page.getByRole("definition").getByText("green").waitFor();

  const [download] = await Promise.all([page.waitForEvent("download"), tab.press("Dump")]);
  await run("/usr/bin/python3", "-m", "zipfile", "--extract", await download.path(), "unpacked");
  const saved = `unpacked/${readdirSync(`${scratch}/unpacked`).join()}`;
  await farframe("dump", ...(await sessionOf(tab)), "--buffers=all", "--format=npy", "--out=all");
  await farframe("diff", saved, "all");
  const described = (folder: string): unknown =>
    JSON.parse(readFileSync(`${scratch}/${folder}/frame.json`, "utf8"), (key, value: unknown) =>
      key === "gpu_ms" ? 0 : typeof value === "number" ? Math.fround(value) + 0 : value,
    );
  assert.deepEqual(described(saved), described("all"));

  const stepped = await tab.ask(
    (view) =>
      new Promise((take) => {
        view.on("frame", () => view.frame?.repeatOf === 0n && take(view.frame.frozen));
        document.querySelector<HTMLElement>("[aria-label=Step]")?.click();
      }),
  );
  assert.equal(stepped, true);
  await tab.press("Freeze");
  await tab.press("Buffer");
  await page.getByRole("combobox", { name: "Channel" }).selectOption("G");
  await page.getByRole("combobox", { name: "Against" }).selectOption("final");
  const picture = await tab.restingPicture();
  const [right = 0, ...others] = pixelOf(picture, 200, 70);
  assert.deepEqual(others, [right, right]);
  assert.ok(right > (pixelOf(picture, 70, 70)[0] ?? NaN) + 80);
  const second = await page
    .locator("canvas.second")
    .evaluate((canvas: HTMLCanvasElement) => [...(canvas.getContext("2d")?.getImageData(200, 70, 1, 1).data ?? [])]);
  assert.ok((second[1] ?? 0) > (second[0] ?? 0) + 80);

  for (const name of ["Buffer", "Pixel", "Frame", "Scene", "Nodes", "Settings"]) {
    await page.getByRole("group", { name: "Tabs" }).getByRole("button", { name }).press("Enter");
    await page.getByRole("region", { name }).waitFor();
    assert.doesNotMatch(
      await page.locator("body").ariaSnapshot(),
      /- (button|textbox|searchbox|combobox|slider|switch)(:| \[|$)/m,
    );
  }
});

test("names stay text, and nodes can be hidden and isolated", async (context) => {
  const tab = await open(context, { viewport: { width: 300, height: 520 } });
  await tab.press("Scene");
  await tab.page.getByRole("combobox", { name: "Camera" }).selectOption({ label: `${HOSTILE_NAME}!` });
  await tab.press("Nodes");
  await tab.page.getByText(HOSTILE_NAME, { exact: true }).and(tab.page.locator("span")).waitFor();
  await tab.press(`Hide ${HOSTILE_NAME}`);
  assert.equal(await tab.quarters(), "-GB-");
  await tab.press("Children of cool");
  await tab.press("Isolate blue");
  await tab.until((view) => Object.keys(view.edits.nodes).length === 3);
  assert.equal(await tab.quarters(), "--B-");
  await tab.press("Show all");
  assert.equal(await tab.quarters(), "RGB-");
  assert.equal(await tab.page.locator("img").count(), 0);
});

test("the settings show what was chosen while the governor works, and put away what is ignored", async (context) => {
  const tab = await open(context, { viewport: { width: 300, height: 520 } });
  await tab.press("Scene");
  await tab.press("Settings");
  await tab.restingPicture();
  const quality = tab.page.getByRole("combobox", { name: "quality", exact: true });
  await quality.selectOption("medium");
  await tab.until((view) => view.description?.settings.quality === "medium");
  await tab.press("Reset quality");
  await tab.restingPicture();
  await tab.page.locator("summary", { hasText: "Classic" }).waitFor({ state: "hidden" });
  await tab.press("Unused");
  await tab.page.locator("summary", { hasText: "Classic" }).waitFor();

  await tab.ask((view) =>
    view.update({ settings: { ...view.settings, adaptive: "true", "adaptive.target_fps": "1000" } }),
  );
  await tab.until((view) => {
    view.move((rig) => rig.orbit(0.001, 0));
    return view.frame?.adaptation?.qualitySteps.length ?? view.frame?.adaptation;
  });
  await tab.page.evaluate(() => new Promise(requestAnimationFrame));
  assert.equal(await quality.inputValue(), "auto");
});

test("a copied link shows the same, and an invitation follows live", async (context) => {
  const tab = await open(context);
  await tab.restingPicture();
  await tab.ask((view) => {
    view.move((rig) => rig.orbit(0.2, 0.1));
    view.buffer = { address: "final", preview: { component: 0 } };
  });
  const picture = await tab.restingPicture();
  await tab.press("Share");
  const link = await tab.page.getByRole("textbox", { name: "This view" }).inputValue();
  await tab.page.waitForURL(link);
  assert.deepEqual(await (await open(context, {}, link)).restingPicture(), picture);

  const invitation = await tab.page.getByRole("textbox", { name: "Invitation" }).inputValue();
  assert.ok(!invitation.includes(/key=(\w+)/.exec(link)?.[1] ?? ""));
  const spectator = await open(context, {}, invitation);
  await spectator.until((view) => view.frame);
  await tab.ask((view) => (view.camera = { eye: { z: 3 } }));
  await spectator.until((view) => view.frame?.info?.camera?.camera?.eye?.z === 3);
});

test("a wrong key or token is refused, and a visitor's own stays out of the address", async (context) => {
  const wrong = await open(context, {}, gateway.firstLine.replace("key=", "key=0"));
  await wrong.page.getByRole("alert").getByText("The key is wrong").waitFor();

  const tab = await open(context, {}, (await startGateway(`--scene=${tiles}`, "--own-tokens")).firstLine);
  for (const token of ["a-wrong-token", TOKEN]) {
    await tab.page.getByLabel("Token").fill(token);
    await Promise.all([tab.page.waitForEvent("load"), tab.press("Connect")]);
  }
  assert.equal(await tab.quarters(), "RGB-");
  await tab.page.waitForURL(/view=/);
  assert.ok(!tab.page.url().includes(TOKEN));
});

test("another site can use the packed element only if its origin is allowed", async (context) => {
  const [packed] = JSON.parse(await run("npm", "pack", "--dry-run", "--json", "--silent", `${ROOT}/client/web`)) as {
    files: { path: string }[];
  }[];
  for (const file of ["dist/farframe-view.js", "dist/src/index.d.ts"])
    assert.ok(
      packed?.files.some(({ path }) => path === file),
      file,
    );

  const tab = await open(context, {}, siteOrigin);
  const embed = ({ firstLine }: Program) =>
    tab.page.evaluate((link) => {
      const view = document.createElement("farframe-view");
      view.setAttribute("gateway", link);
      view.setAttribute("token", /key=(\w+)/.exec(link)?.[1] ?? "");
      document.body.replaceChildren(view);
      return view.gateway.home().then((home) => void (view.view = home), String);
    }, firstLine);
  assert.match(String(await embed(gateway)), /does not answer/);
  assert.equal(await embed(await startGateway(`--scene=${tiles}`, `--origin=${siteOrigin}`)), undefined);
  assert.equal(await tab.quarters(), "RGB-");
  assert.equal(await tab.ask(async (view) => (await view.pick(0, 0)).surface?.node?.name), HOSTILE_NAME);
});

test("without WebCodecs it says why, and works", async (context) => {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await new Promise((closed) => probe.close(closed));
  const plain = await startGateway(
    `--listen=127.0.0.1:${port}`,
    `--origin=http://plain.test:${port}`,
    `--scene=${tiles}`,
    "--camera=0",
  );
  const tab = await open(context, {}, plain.firstLine.replace("127.0.0.1", "plain.test"));
  await tab.page.getByRole("log").getByText("only over HTTPS").waitFor();
  await tab.restingPicture();
  await tab.drop(`${scratch}/tiles`);
  await tab.until((view) => !view.homeCamera);
  await tab.ask((view) => (view.camera = { eye: { x: 0.1, z: 2 } }));
  await assertShowsDump(tab);
  assert.equal(await tab.quarters(), "RGB-");
});

test("a hidden tab pauses, and a stalled one does not grow the gateway", async (context) => {
  const tab = await open(context);
  await tab.restingPicture();
  await tab.ask((view) => view.update({ playback: { speed: 1 } }));
  for (const hidden of [true, false]) {
    await tab.page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, hidden);
    await tab.until((view) => view.frame?.frozen === document.hidden);
  }

  // Besides the video, half a gigabyte of pictures that the server sends as fast as they are taken.
  const before = gateway.mebibytes;
  const devTools = await tab.page.context().newCDPSession(tab.page);
  await devTools.send("Debugger.enable");
  const stalled = new Promise((paused) => devTools.once("Debugger.paused", paused));
  const resumed = tab.ask(async (view) => {
    const request = {
      still: { view: view.view },
      items: new Array<object>(50).fill({}),
      uncompressed: true,
    };
    const taps = [{ address: "depth" }];
    let count = 0;
    for await (const { events } of view.gateway.stream(view.gateway.render.dumpMany, {
      ...request,
      taps,
      form: 3,
      previewSize: { width: 1600, height: 1600 },
    })) {
      if (count === 0) debugger;
      if ((count += events.length) > 60) return;
    }
    throw new Error("the dump ended early");
  });
  await stalled;
  for (let ticks = -Infinity; server.cpuTicks > ticks + 1; await sleep(1000)) ticks = server.cpuTicks;
  const growth = gateway.mebibytes - before;
  await devTools.send("Debugger.resume");
  await resumed;
  context.diagnostic(`the gateway grew by ${growth.toFixed(1)} MiB`);
  assert.ok(growth < 32);
});
