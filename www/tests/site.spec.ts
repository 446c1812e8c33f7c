import { ALARM, SERVER } from "./models.ts";
import { example, expect, test } from "./playground.ts";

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
    for (const menu of ["New", "Examples", "Drafts", "Share", "Add a check"]) {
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
