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
