// Lassos, bounds and the search for cycles.

import { CLERK, DRIFT, SPINNER } from "./models.ts";
import { expect, test } from "./playground.ts";

test("a lasso shows what repeats and what never comes, in every view", async ({ playground, page }) => {
  await playground.open(CLERK);
  await expect(page.locator(".ending summary")).toHaveText("Why Clerk.proud never comes");
  await expect(page.locator(".ending-story li")).toHaveText([/Clerk.busy holds/, /repeats for ever, every 2/]);
  await expect(page.locator(".ending-process")).toContainText("nothing makes it choose one");
  await expect(page.locator(".timed-word .lap")).toHaveText(/^later@\d+$/);
  await expect(page.locator(".timed-word")).toContainText("again every 2");
  await expect(page.locator(".timeline .lap")).toHaveText("repeats for ever, every 2 time units");
  await expect(page.locator("tr.lap + tr")).toContainText("later");
  await expect(page.locator(".automaton .repeated")).toHaveText([/^later/, /^busy/]);
  await expect(page.locator(".automaton .missed")).toHaveText("proud");
  await playground.expectAccessible();

  await playground.button("Go there").last().click();
  await expect(page.locator(".run-sentence")).toContainText("on later");
  await playground.view.getByRole("button", { name: "Export" }).click();
  const { text } = await playground.download(playground.button(/^SVG/));
  expect(text).toContain(">repeats for ever, every 2 time units</text>");
  expect(text).toContain(">Clerk.proud never comes</text>");
});

test("a run may wait for ever, or change its delays from lap to lap", async ({ playground, page }) => {
  await playground.open(CLERK, { check: "called" });
  await expect(page.locator(".timeline .lap")).toHaveText("waits for ever");
  await expect(page.locator(".automata-legend")).toHaveText("waits here for ever never comes");

  await playground.open(DRIFT);
  await expect(page.locator("tr.lap")).toHaveText(["Lap 1", "Lap 2", "Lap 3"]);
  await expect(page.locator(".timed-word .lap")).toHaveCount(3);
});

test("the run of a warning may be a Zeno loop", async ({ playground, page }) => {
  await playground.open(CLERK.replace("when x == 2 do reset x", ""));
  await playground.expectVerdict("unreachable");
  await playground.button("See where time stops").click();
  await expect(page.locator(".timeline .lap")).toHaveText("repeats for ever, in no time");
  await expect(page.locator(".ending")).toContainText("a Zeno loop");
});

test("a bound is a number that neither holds nor fails", async ({ playground, page }) => {
  await playground.open(CLERK, { check: "longest" });
  await expect(page.locator(".check-value")).toHaveText(["2", "just over 1", "∞", "no value"]);
  await expect(page.locator(".check.plain")).toHaveCount(4);
  await expect(page.locator(".run-sentence")).toContainText("reaches the bound of 2");
  await playground.expectAccessible();
  await playground.button("impossible").click();
  await expect(playground.view).toContainText("Nothing to measure");
});

test("the label picker asks for a cycle, and the link keeps it", async ({ playground, page }) => {
  await playground.open(SPINNER, { labels: "spin" });
  await expect(playground.button("Reach spin")).toBeVisible();
  await page.getByLabel("Look for").selectOption("cycle");
  await expect(playground.view).toContainText("No such cycle");
  await page.getByLabel("Allow Zeno runs").check();
  await playground.expectVerdict("reachable");
  await playground.expectAccessible();

  const link = await playground.share();
  expect(link).toContain("&labels=spin&cycle=1&zeno=1");
  await page.goto("about:blank");
  await page.goto(link);
  await expect(playground.button("Cycle through spin")).toBeVisible();
  await expect(page.locator(".timeline .lap")).toHaveText("repeats for ever, in no time");
});

test("checks may follow a TChecker model, beside its labels", async ({ playground, page }) => {
  await playground.open(`${SPINNER}check never zeno\n`);
  await expect(playground.status).toContainText("Fails");
  await expect(playground.editor.locator(".cm-line", { hasText: "zeno" }).locator(".keyword")).toHaveCount(3);
  await playground.append("check P.l lea");
  await expect(async () => {
    await page.keyboard.press("Control+Space");
    await page.getByRole("option", { name: "leads to" }).click({ timeout: 1000 });
  }).toPass();
  await page.keyboard.insertText(" x > 1");
  await expect(playground.button("P.l leads to x > 1")).toBeVisible();
  await page.getByRole("checkbox", { name: "spin" }).check();
  await expect(playground.status).toContainText("Reachable");
});

test("the zone graph lights the component at the end of a search for a cycle", async ({ playground, page }) => {
  await playground.open(CLERK, { view: "zones" });
  await expect(page.locator(".zones-sentence")).toContainText("It looks for a cycle");
  await playground.button("Last step").click();
  await expect(page.locator(".zones-sentence")).toContainText("so the check fails");
  await expect(page.locator(".node.in-component").first()).toBeVisible();
  await expect(page.locator(".arrow.on-cycle", { hasText: "tick" }).first()).toBeAttached();
  await playground.expectAccessible();
  await playground.button("Back").click();
  await expect(page.locator(".in-component, .on-cycle")).toHaveCount(0);
});
