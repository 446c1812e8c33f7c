import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { serve } from "../tools/server.ts";
import { ALARM, SERVER } from "./models.ts";
import { example, expect, Playground, test } from "./playground.ts";

/** A copy of the site as a later release: the page says so, and every file has a new name. */
function laterRelease(folder: string): string {
  cpSync("dist", folder, { recursive: true });
  const assets = readdirSync(join(folder, "assets"));
  const texts = [
    ...assets.filter((name) => !name.endsWith(".wasm")).map((name) => `assets/${name}`),
    "index.html",
    "service-worker.js",
  ];
  for (const path of texts.map((name) => join(folder, name))) {
    const text = assets.reduce((text, name) => text.replaceAll(name, `later-${name}`), readFileSync(path, "utf8"));
    writeFileSync(path, text.replace('RELEASE = {"id":"', "$&later").replace("<body>", '<body data-release="later">'));
  }
  for (const name of assets) renameSync(join(folder, "assets", name), join(folder, "assets", `later-${name}`));
  return folder;
}

const hasCopy = (page: Page) => page.waitForFunction("navigator.serviceWorker.controller?.state === 'activated'");

test.describe("with its service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("after one visit everything works with the server gone", async ({ page }) => {
    const site = await serve();
    const playground = new Playground(page, site.address);
    await playground.open();
    await hasCopy(page);
    await site.close();

    await page.reload();
    await playground.expectVerdict("reachable");
    await playground.openExample("fischer");
    await page.getByLabel("Processes to draw").selectOption("All 3");
    await expect(page.locator(".automaton .title")).toHaveText(["P(1)", "P(2)", "P(3)"]);
    await page.goto("about:blank");
    await playground.open(ALARM);
    await expect(playground.view).toContainText("go@2 ring@5");
  });

  test("a new release reaches the offline copy, and is never mixed with the old", async ({ page, context }, info) => {
    const site = await serve();
    const old = new Playground(page, site.address);
    await old.open(SERVER);
    await hasCopy(page);
    site.replace(laterRelease(info.outputPath("later")));

    const fresh = new Playground(await context.newPage(), site.address);
    const loaded: string[] = [];
    fresh.page.on("request", (request) => request.url().includes("/assets/") && loaded.push(basename(request.url())));
    await fresh.open(ALARM);
    await expect(fresh.page.locator("body")).toHaveAttribute("data-release", "later");
    await fresh.expectVerdict("reachable");
    expect(loaded.some((name) => name.endsWith(".wasm"))).toBe(true);
    expect(loaded.filter((name) => !name.startsWith("later-"))).toEqual([]);

    // The old tab is told, and can still load parts of its own release, which the server no longer has.
    await expect(page.getByText("A new release of zonelab is ready.")).toBeVisible();
    await expect(fresh.page.getByText("A new release")).toHaveCount(0);
    await old.button("Examples").click();
    await expect(old.exampleButton("fischer")).toBeVisible();
    await page.keyboard.press("Escape");

    await site.close();
    await old.button("Reload").click();
    await expect(page.locator("body")).toHaveAttribute("data-release", "later");
    await old.expectVerdict("unreachable");
  });
});

test("opened from a file, the page says what to do", async ({ page }) => {
  await page.goto(pathToFileURL(resolve("dist/index.html")).href);
  await expect(page.getByRole("alert")).toContainText("python3 -m http.server");
});

const LACKS = {
  "WebAssembly with SIMD": "WebAssembly.validate = () => false",
  "web workers": "delete window.Worker",
  "compression streams": "delete window.DecompressionStream",
};

for (const [feature, script] of Object.entries(LACKS)) {
  test(`a browser without ${feature} is told so`, async ({ playground, page }) => {
    await page.addInitScript(script);
    await playground.open();
    await expect(page.getByRole("alert")).toContainText(`zonelab needs ${feature}, which this browser lacks`);
  });
}

test("a module that cannot be fetched is reported, and one of any type is taken", async ({ playground, page }) => {
  await page.route("**/*.wasm", (route) => route.abort());
  await playground.open(ALARM);
  await expect(playground.status).toContainText("The checker could not be loaded.");
  await page.route("**/*.wasm", async (route) =>
    route.fulfill({ response: await route.fetch(), contentType: "application/octet-stream" }),
  );
  await page.reload();
  await playground.expectVerdict("reachable");
});

test("the site carries the notices of what it bundles", async ({ playground, request }) => {
  const notices = await (await request.get(`${playground.address}notices.txt`)).text();
  for (const work of ["@codemirror/view", "preact", "Graphviz", "hashbrown", "wasm-bindgen"]) {
    expect(notices).toMatch(new RegExp(`^${work} \\d`, "m"));
  }
  expect(notices).toContain("Marijn Haverbeke");
  expect(notices).not.toMatch(/^(vite|clap) \d/m);
});

test("the chosen theme is remembered", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Dark theme").click();
  await page.reload();
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(22, 24, 29)");
});

const SCREENS = { "a projector": [1280, 720], "200% zoom": [640, 360], "a phone": [375, 667] } as const;

for (const [name, [width, height]] of Object.entries(SCREENS)) {
  test(`on ${name} nothing sticks out`, async ({ playground, page }) => {
    await page.setViewportSize({ width, height });
    await playground.open(example("fischer-broken"));
    await expect(page.locator(".automaton")).not.toHaveCount(0);
    await playground.button("See the run").first().click();
    await expect(page.locator(".run-sentence")).toBeInViewport();
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
    await playground.expectAccessible();
    for (const menu of ["Examples", "Drafts", "Share"]) {
      await playground.button(menu).click();
      await expect(page.locator(".menu-sheet")).toBeInViewport({ ratio: 1 });
      await page.keyboard.press("Escape");
    }
  });
}

test("the keyboard alone gets from the header, through the editor, to a run", async ({ playground, page }) => {
  await playground.open(SERVER);
  await playground.expectVerdict("unreachable");
  const tabTo = async (name: string) => {
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press("Tab");
      if (await playground.button(name).and(page.locator(":focus")).count()) return;
    }
    throw new Error(`Tab never reached ${name}`);
  };
  await tabTo("two replies");
  await page.keyboard.press("Enter");
  await expect(page.locator(".run-position")).toHaveText("Step 4 of 4");
  await page.keyboard.press("ArrowLeft");
  await tabTo("Back");
  await page.keyboard.press("Space");
  await expect(page.locator(".run-position")).toHaveText("Step 2 of 4");
});
