import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, test } from "./playground.ts";

const panel = (page: Page) => page.getByRole("region", { name: "Reference" });
const box = (page: Page) => page.getByRole("searchbox", { name: "Search the reference" });
const openEntry = (page: Page) => panel(page).locator("li:has(> [aria-expanded=true])");

const MINE = "# My thesis\nprocess Mine { initial location here }";

test("a keyword, a synonym or a sign finds its entry first", async ({ playground, page }) => {
  await playground.open(MINE, { panel: "reference" });
  const best = {
    guard: "language.guards",
    "How do I reset a clock?": "language.resetting-a-clock",
    sync: "language.events",
    liveness: "language.eventually",
    "-->": "language.leads-to",
    "!": "language.channels",
    "c?": "language.channels",
    "x := 0": "language.resetting-a-clock",
    "since(a)": "language.event-clocks",
    "reach on": "language.checks-on-events",
    if: "language.if-and-else",
    ARRAYS: "language.arrays",
    timel: "language.timelock",
    vacuous: "language.claims-that-hold-for-the-wrong-reason",
    "longest wait": "language.greatest-and-least-values",
    "what is a zone": "glossary.zone",
    dbm: "glossary.dbm",
    covered: "glossary.covered",
    observer: "glossary.observer",
    draw: "drawing.drawing-a-model",
    "A[]": "uppaal.queries-on-states",
    tchecker: "tchecker.tcheckers-format",
  };
  for (const [query, id] of Object.entries(best)) {
    await box(page).fill(query);
    await expect.soft(openEntry(page), query).toHaveAttribute("data-entry", id, { timeout: 2000 });
  }
  await box(page).fill("<img src=x>(");
  await expect(panel(page)).toContainText("No entry has “<img src=x>(”");
  await box(page).press("Escape");
  await expect(panel(page).getByRole("heading", { name: "Processes" })).toBeVisible();
});

test("the language in the editor comes first", async ({ playground, page }) => {
  await playground.open("process P() { state a; init a; }\nsystem P;\nE<> P.a\n");
  await playground.expectVerdict("reachable");
  await playground.button("Reference").click();
  await expect(panel(page).getByRole("heading", { level: 3 }).first()).toContainText("UPPAAL");
  await box(page).fill("-->");
  await expect(openEntry(page)).toContainText("Queries on paths");
  await playground.button("Open this example").click();
  await expect(playground.editor).toContainText("Waiter.asked --> Waiter.free");
  await expect(playground.status).toContainText("Fails");
});

test("an example opens on its view, the draft stays, and the link keeps the entry", async ({ playground, page }) => {
  await playground.open();
  await playground.paste(MINE);
  await playground.button("Reference").click();
  await box(page).fill("zone graph");
  await openEntry(page).getByRole("button", { name: "covered" }).press("Enter");
  await expect(openEntry(page).getByRole("button", { name: "Covered", exact: true })).toBeFocused();
  await playground.button("Open this example").click();
  await expect(playground.view).toContainText("covered by node 2");
  await playground.expectAccessible();

  const link = await playground.share();
  await playground.button("Drafts").click();
  await page.getByRole("button", { name: /^My thesis/ }).click();
  await expect(playground.editor).toContainText("process Mine");
  await page.goto("about:blank");
  await page.goto(link);
  await expect(openEntry(page).getByText("The search drops it")).toBeInViewport();
});

test("the example of a word shows that word", async ({ playground, page }) => {
  await playground.open(MINE, { panel: "reference" });
  const shown = { "timed word": /Accepted/, zone: /1 ≤ x − y ≤ 3/, dbm: /≤ −1/, "stand-in": /covered by node 2/ };
  for (const [word, sight] of Object.entries(shown)) {
    await box(page).fill(word);
    await playground.button("Open this example").click();
    await expect(playground.view).toContainText(sight);
  }
});

test("every entry of the manual is there, and fits a phone", async ({ playground, page }) => {
  test.slow();
  await page.setViewportSize({ width: 375, height: 667 });
  await playground.open(MINE, { panel: "reference" });
  const pages = ["language", "drawing", "page", "glossary", "uppaal", "tchecker"];
  const manual = pages.map((name) => readFileSync(`../docs/${name}.md`, "utf8")).join("");
  const rows = panel(page).locator("[data-entry] > button");
  await expect(rows).toHaveCount(manual.split("\nKeywords: ").length - 1);
  for (const row of await rows.all()) {
    await row.dispatchEvent("click");
    await expect(row).toHaveAttribute("aria-expanded", "true");
    const excess = await page.locator(".reference").evaluate((all) => all.scrollWidth - all.clientWidth);
    expect.soft(excess, await row.innerText()).toBe(0);
  }
});
