import { readFileSync } from "node:fs";
import { expect, test } from "../playground.ts";

/** All of `localStorage` after a visit to the page 0.1.0. Never change it. */
const STORED: Record<string, string> = JSON.parse(readFileSync("tests/released/storage.json", "utf8"));

const drafts = Object.entries(STORED).filter(([key]) => key.startsWith("zonelab.draft."));
const [fromFile, typed] = drafts.map(([, entry]) => JSON.parse(entry).text);

test.beforeEach(({ page }) =>
  page.addInitScript((stored) => localStorage.length || Object.assign(localStorage, stored), STORED),
);

test("released drafts open whole, in the chosen theme, and are left as they were", async ({ playground, page }) => {
  await playground.open();
  await playground.expectVerdict("reachable");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  expect(await playground.download(playground.button("Download"))).toEqual({ name: "walk.tck", text: fromFile });

  await playground.button("Drafts").click();
  await playground.button(/^A server/).click();
  await playground.expectVerdict("unreachable");
  expect(await playground.download(playground.button("Download"))).toEqual({ name: "a-server.zl", text: typed });
  expect(await page.evaluate("({ ...localStorage })")).toEqual(STORED);
});

test("released progress in the lessons is kept", async ({ playground, page }) => {
  await page.goto(`${playground.address}#panel=learn&lesson=specifications`);
  await expect(page.getByLabel("Your check")).toHaveValue("never on smoke: until(siren) > 5");
  await expect(page.getByRole("heading", { name: /^Exercise/ })).toContainText("Passed");

  await page.goto(`${playground.address}#panel=learn&lesson=zones`);
  await expect(page.getByRole("textbox", { name: "x − 0" })).toHaveValue("<= 7");
  await expect(page.getByRole("textbox", { name: "y − x" })).toHaveValue("≤ −2");
  await playground.button("All lessons").click();
  await expect(page.getByText("You have passed 1 of")).toBeVisible();
});
