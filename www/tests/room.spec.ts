import type { Page } from "@playwright/test";
import { SERVER } from "./models.ts";
import { example, expect, settledBox, test } from "./playground.ts";

const PANES = { editor: "Editor", checks: "Checks", automata: "Automata", view: "Views", panel: "Reference" };
const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const RUN = { check: "two replies" };

test.use({ viewport: { width: 1280, height: 720 } });

for (const [key, name] of Object.entries(PANES)) {
  test(`${name} fills the window on a click, in a link too, and Escape restores it`, async ({ playground, page }) => {
    await playground.open(SERVER, { panel: "reference" });
    await expect(page.locator(".check.selected")).toContainText("Holds");
    await region(page, name).getByRole("button", { name: "Fill the window" }).click();
    const whole = { x: 0, y: 0, width: 1280, height: 720 };
    expect(await settledBox(region(page, name))).toEqual(whole);
    await expect(page).toHaveURL(new RegExp(`&fill=${key}`));
    await page.reload();
    await expect(playground.button("Restore")).toBeVisible();
    expect(await settledBox(region(page, name))).toEqual(whole);
    await playground.expectAccessible();

    await page.keyboard.press("Escape");
    for (const other of Object.values(PANES)) await expect(region(page, other)).toBeVisible();
    await expect(page).not.toHaveURL(/fill=/);
  });
}

test("Alt+Enter fills the window with the pane in use, and types nothing", async ({ playground, page }) => {
  await playground.open(SERVER);
  await playground.editor.press("Alt+Enter");
  await expect(region(page, "Checks")).toBeHidden();
  await expect(playground.editor).toBeFocused();
  await page.keyboard.press("Alt+Enter");
  expect((await playground.download(playground.button("Download"))).text).toBe(SERVER);
});

test("a filled tab grows its type, keeps the question, and Escape closes a menu first", async ({
  playground,
  page,
}) => {
  await page.setViewportSize({ width: 1920, height: 1080 });
  await playground.open(SERVER, { ...RUN, fill: "view", embed: 1 });
  await expect(page.locator("html")).toHaveCSS("font-size", "28.8px");
  await playground.expectVerdict("reachable");
  await playground.button("two replies").click();
  await page.keyboard.press("Escape");
  await expect(playground.editor).toBeHidden();
  await playground.button("two replies").click();
  await playground.button(/^within 4/).click();
  await expect(playground.status).toContainText("Holds");
  await playground.button("Restore").click();
  await expect(page.locator("html")).toHaveCSS("font-size", "16px");
});

test("a link's fill is ignored if it names no pane in view, and large means the automata", async ({
  playground,
  page,
}) => {
  for (const fill of ["panel", "nothing"]) {
    await playground.open(SERVER, { fill });
    await expect(playground.editor).toBeVisible();
  }
  await playground.open(SERVER, { ...RUN, large: 1 });
  await expect(playground.editor).toBeHidden();
  await expect(page.locator(".automaton")).toBeVisible();
  await expect(page.locator(".run-position")).toHaveText("Step 4 of 4");
  await page.keyboard.press("PageUp");
  await expect(page.locator(".run-position")).toHaveText("Step 3 of 4");
  await expect(page.locator(".run-sentence")).toBeInViewport();
  await expect(page.locator(".timeline")).toBeHidden();
});

test("a clicker steps wherever the focus is, except in the text", async ({ playground, page }) => {
  await playground.open(example("fischer"), { view: "zones" });
  const slider = page.getByRole("slider", { name: "Step" });
  await expect(slider).toHaveValue("0");
  await page.keyboard.press("PageDown");
  await expect(slider).toHaveValue("1");
  const holders = [
    slider,
    page.getByRole("tab", { name: "Zone graph" }),
    page.getByLabel("Pruning"),
    playground.button("Drafts"),
  ];
  for (const [at, holder] of holders.entries()) {
    await holder.press("PageDown");
    await expect(slider).toHaveValue(String(at + 2));
  }
  await playground.editor.press("PageDown");
  await playground.button("Drafts").press("PageUp");
  await expect(slider).toHaveValue("4");
});

test("what leads to a hidden pane brings it back", async ({ playground, page }) => {
  for (const keys of [{ fill: "checks" }, { draw: "1" }] as Record<string, string>[]) {
    await playground.open(SERVER, { ...RUN, ...keys });
    await playground.expectVerdict("reachable");
    await expect(playground.view).toBeHidden();
    await page.locator(".check.selected").getByRole("button", { name: "See the run" }).click();
    await expect(page.locator(".timeline")).toBeVisible();
  }
  await playground.open(SERVER.replace("busy -> idle", "busy -> idel"), { fill: "checks" });
  await playground.button(/^line 10/).click();
  await expect(playground.editor).toBeFocused();
});

test("on a phone the picture being drawn is first and tall", async ({ playground, page }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await playground.open(SERVER, { draw: 1 });
  const picture = await settledBox(region(page, "Automata"));
  expect(picture.height).toBeGreaterThan(500);
  expect((await settledBox(region(page, "Editor"))).y).toBeGreaterThanOrEqual(picture.y + picture.height);
});

test("errors and answers take no room from the line being typed", async ({ playground, page }) => {
  await playground.open(`${"# a long preamble\n".repeat(40)}${SERVER}`);
  await playground.expectVerdict("unreachable");
  await playground.editor.press("ControlOrMeta+End");
  const before = await settledBox(region(page, "Editor"));
  await playground.append("check reach A.a\ncheck reach B.b\ncheck reach C.c\ncheck reach D.d");
  await playground.expectVerdict("error");
  expect(await settledBox(region(page, "Editor"))).toEqual(before);
  await expect(page.locator(".cm-line").last()).toBeInViewport({ ratio: 0.9 });

  await page.setViewportSize({ width: 1280, height: 560 });
  await expect(page.locator(".cm-line").last()).toBeInViewport({ ratio: 0.9 });
});

test("the checks have a handle", async ({ playground, page }) => {
  await playground.open(SERVER);
  await playground.expectVerdict("unreachable");
  const handle = await settledBox(page.getByRole("separator", { name: "Height of the editor" }));
  await page.mouse.move(handle.x + 100, handle.y);
  await page.mouse.down();
  await page.mouse.move(handle.x + 100, 200);
  await page.mouse.up();
  expect((await settledBox(region(page, "Checks"))).y).toBeCloseTo(201, 0);
});
