import { expect, test } from "./playground.ts";

test("the gallery follows the course, and opens a model on the view to look at", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Examples").click();
  const topics = page.locator(".examples").getByRole("heading");
  await expect(topics.first()).toHaveText("Clocks");
  await expect(topics.last()).toHaveText("The edge of decidability");
  const pruning = page.locator(".examples section", { has: page.getByRole("heading", { name: "Zones and pruning" }) });
  await pruning.getByRole("button", { name: /only simulation can end.*Look at the zone graph/ }).click();
  await expect(playground.editor).toContainText("process Tap");
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Zone graph");

  await playground.button("Examples").click();
  await playground.button(/^Fischer's protocol, with a slip/).click();
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Run");
  await expect(playground.status).toContainText("Fails");
});

test("the reference stands beside the editor, and is a valid model", async ({ playground, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await playground.open();
  await playground.button("Reference").click();
  const reference = page.getByRole("region", { name: "Reference" });
  await expect(reference.getByRole("heading", { level: 3 })).toHaveText([
    "Declarations",
    "Processes",
    "Checks",
    "The long run",
    "Bounds",
    "UPPAAL's text",
    "Its queries, one to a line",
  ]);
  await expect(reference.locator("p", { hasText: "timer t" })).toContainText("starts stopped");
  await expect(reference.getByRole("heading", { name: "Checks" })).toBeInViewport();
  await expect(reference.locator("p", { hasText: "leads to" }).first().locator(".keyword")).toContainText([
    "leads",
    "to",
  ]);
  await expect(playground.editor).toContainText("The light on the stairs");
  await playground.expectAccessible();

  await playground.button("Open this as a model").click();
  await expect(playground.editor).toContainText("The language in brief");
  await playground.expectVerdict("reachable");
});
