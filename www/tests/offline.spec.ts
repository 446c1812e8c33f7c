// The offline copy, which the service worker keeps.

import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Page } from "@playwright/test";
import { serve } from "../tools/server.ts";
import { ALARM, SERVER } from "./models.ts";
import { expect, Playground, test } from "./playground.ts";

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
  await page.getByLabel("Processes to draw").selectOption("Each copy by itself");
  await expect(page.locator(".automaton .title")).toHaveText(["P(1)", "P(2)", "P(3)"]);
  await page.goto("about:blank");
  await playground.open(ALARM);
  await expect(playground.view).toContainText("go@2 ring@5");
  await page.goto("about:blank");
  await playground.open();
  await page.locator("input[type=file]").setInputFiles("../tests/views/door.xml");
  await expect(page.locator(".automaton .title")).toHaveText(["Door", "User"]);
  await playground.button("Reference").click();
  await page.getByRole("searchbox", { name: "Search the reference" }).fill("timer");
  await playground.button("Open this example").click();
  await expect(playground.editor).toContainText("A kettle with a timer");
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

const copies = (page: Page) =>
  page.evaluate(async () => [(await caches.keys()).length, (await navigator.serviceWorker.getRegistrations()).length]);

const HTML = { "content-type": "text/html" };

for (const status of [404, 410, 200]) {
  test(`a removed site, whose address answers ${status}, is no longer served`, async ({ playground, page, site }) => {
    await playground.open();
    await hasCopy(page);
    site.intercept((path, response) =>
      response.writeHead(path === "/" ? status : 404, HTML).end("The course is over."),
    );
    // The copy stands in for one visit if the answer is slow.
    await expect(async () => {
      await page.reload();
      await expect(page.locator("body")).toHaveText("The course is over.", { timeout: 1000 });
    }).toPass();
    await expect.poll(() => copies(page)).toEqual([0, 0]);
  });
}

test("a site that has moved leads to its new address", async ({ playground, page, site }) => {
  await playground.open();
  await hasCopy(page);
  const moved = await serve();
  site.intercept((_, response) => response.writeHead(301, { location: moved.address }).end());
  await page.goto("about:blank");
  await playground.open(ALARM);
  await expect(playground.view).toContainText("go@2 ring@5");
  expect(page.url()).toContain(moved.address);
  await moved.close();
});

test("a passing error of the server does not lose the copy", async ({ playground, page, site }) => {
  await playground.open(ALARM);
  await hasCopy(page);
  const errors = [() => 503, () => 429, (path: string) => (path === "/service-worker.js" ? 500 : 404)];
  for (const status of errors) {
    site.intercept((path, response) => response.writeHead(status(path)).end());
    await page.reload();
    await playground.expectVerdict("reachable");
    expect(await copies(page)).toEqual([1, 1]);
  }
});
