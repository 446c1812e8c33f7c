import { expect, test } from "./playground.ts";

const SHOP = `event order, deliver
process Shop {
  clock x
  timer t
  initial accepting location open
  location promised
  open -> promised on order when 1 <= until(deliver) <= 3 do reset x, start t = 5
  promised -> promised on order do start t = 1
  promised -> open on deliver when x > 2 do stop t
}`;

test("a run is made by hand, undone, and restored by its link", async ({ playground, page }) => {
  const { view } = playground;
  const state = view.getByRole("region", { name: "State" });
  await playground.open(SHOP, { view: "simulate" });
  await page.getByLabel("The delay before order").fill("1/2");
  await page.keyboard.press("Enter");
  await expect(state).toContainText("At time 0.5");
  await expect(state).toContainText("deliver is promised in 1 to 3");
  await expect(view.locator(".offer").first()).toContainText("after more than 2, up to 3");
  await expect(view.locator(".blocked")).toContainText("t is still running, and starting a running timer blocks");
  await expect(view.getByRole("heading", { name: "Pick the next step" })).toBeFocused();
  await expect(page.locator(".automaton .location.highlighted")).toContainText("promised");
  await playground.expectAccessible();

  await page.getByLabel("The delay before deliver").fill("2");
  await playground.button(/^Take deliver/).click();
  await expect(view).toContainText("is blocked: the guard x > 2 fails, as x = 2.");
  await page.getByLabel("The delay before deliver").fill("2.25");
  await playground.button(/^Take deliver/).click();
  await expect(state).toContainText("At time 2.75");

  const link = await playground.share();
  await page.goto("about:blank");
  await page.goto(link);
  await expect(state).toContainText("x = 2.25");
  await playground.button("Edit it as a timed word").click();
  await expect(page.getByLabel("Timed word", { exact: true })).toHaveValue("order@0.5 deliver@2.75");
  await expect(view).toContainText("Accepted");
  await playground.button("By hand").click();
  await playground.button("Undo").click();
  await expect(state).toContainText("At time 0.5");
  await playground.button("Restart").click();
  await expect(state).toContainText("t is stopped");
});

test("a typed word is accepted, or says where it fails", async ({ playground, page }) => {
  const verdict = playground.view.locator(".simulate-verdict");
  const word = page.getByLabel("Timed word", { exact: true });
  await playground.open(SHOP, { view: "simulate", word: "order@0.5 deliver@3" });
  await expect(verdict).toHaveText("Accepted: a run reads this word and ends in open.");
  await playground.button(/^0.5 order/).click();
  await expect(playground.view).toContainText("t runs out in 5");
  await word.fill("order@0.5 deliver@4");
  await expect(verdict).toContainText("Rejected at letter 2, deliver@4: time cannot pass beyond 3.5");
  await playground.expectAccessible();
  await word.fill("<img/src=x/onerror=alert(1)>@1");
  await expect(verdict).toHaveText("<img/src=x/onerror=alert(1)> is no event of the model.");
  await expect(verdict.locator("img")).toHaveCount(0);
});
