import { expect, test } from "./playground.ts";

const LATE = `process P(i in 1..2) {
  clock x
  initial location idle invariant x <= 2
  location early, late
  idle -> early when x >= 2 * i
  idle -> late when x > 2
}
check reach P(1).early
`;

test("what no instance reaches is grey, until an edit lets a run get there", async ({ playground, page }) => {
  await playground.open(LATE);
  // Only `P(1)` gets to `early`, and that is enough.
  await expect(page.locator(".location.unreached")).toHaveAttribute("data-location", "late");
  await expect(page.locator(".edge.unreached")).toHaveAttribute("data-arrow", "1");
  await expect(page.getByText("no run gets here")).toBeVisible();
  await playground.expectAccessible();

  await playground.paste(LATE.replace("x > 2", "x > 1").replace("2 * i", "3 * i"));
  await expect(page.locator(".location.unreached")).toHaveAttribute("data-location", "early");
  await expect(page.locator(".edge.unreached")).toHaveAttribute("data-arrow", "0");
});
