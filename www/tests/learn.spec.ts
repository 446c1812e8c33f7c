import { readdirSync, readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, type Playground, test } from "./playground.ts";

const panel = (page: Page) => page.getByRole("region", { name: "Learn" });
const feedback = (page: Page) => page.locator(".feedback");

async function openLesson(playground: Playground, name: string) {
  await playground.page.goto(`${playground.address}#panel=learn&lesson=${name}`);
  await expect(panel(playground.page).getByText("in the editor", { exact: true })).toBeVisible();
}

/** The model of the first lesson's exercise. */
const STAIRS = /```mend Stairs\n([^`]*)/.exec(readFileSync("../lessons/1-clocks.md", "utf8"))?.[1] ?? "";
const RESTARTING = STAIRS.replace("lit -> lit on press", "$& do reset x");
const MENDED = RESTARTING.replace("location lit", "$& invariant x <= 5");

test("every file is a lesson, in order, and opens its model", async ({ playground, page }) => {
  test.slow();
  await playground.open();
  await playground.button("Learn").click();
  const files = readdirSync("../lessons").sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  await expect(panel(page).getByRole("listitem")).toHaveCount(files.length);
  await playground.expectAccessible();
  await panel(page).getByRole("listitem").first().getByRole("button").click();
  for (const file of files) {
    const source = readFileSync(`../lessons/${file}`, "utf8");
    await expect(panel(page).getByRole("heading", { level: 3 })).toHaveText(/^# (.*)/.exec(source)?.[1] ?? file);
    await expect(panel(page).getByRole("heading", { level: 3 })).toBeFocused();
    await expect(playground.editor).toContainText(/```zl\n(.*)/.exec(source)?.[1] ?? file);
    await playground.button(/^(Next: |Back to all)/).click();
  }
});

test("a lesson's buttons move the playground", async ({ playground, page }) => {
  await openLesson(playground, "clocks");
  await playground.button("at times 1 and 3.5").click();
  await expect(playground.view).toContainText(/Accepted.*bright/);
  await playground.button("stay dim past 10").press("Enter");
  await expect(playground.status).toContainText("Fails");
  await expect(playground.view).toContainText("until 11");

  await openLesson(playground, "pruning");
  await playground.button("Pruning by inclusion").click();
  await expect(playground.view).toContainText("covered by node 2, which has a larger zone");
  await playground.button("pruning by simulation").click();
  await expect(playground.editor).toContainText("A steady tap");
  await expect(playground.view).toContainText("covered by node 2, which allows all the same steps");

  const link = await playground.share();
  await page.goto("about:blank");
  await page.goto(link);
  await expect(panel(page)).toContainText("Why the search needs pruning");
  await expect(playground.view).toContainText("covered by node 2, which allows all the same steps");
});

test("a model is marked by the lesson's own checks, and passing is remembered", async ({ playground, page }) => {
  await openLesson(playground, "clocks");
  await playground.button("Open the exercise").click();
  await expect(playground.editor).toContainText("process Stairs");
  await playground.paste(STAIRS.replace(/^check.*/ms, "check always true"));
  await playground.button("Mark my answer").click();
  await expect(feedback(page)).toContainText(/not changed Stairs yet.*You removed the check “never dark too early”/);
  await expect(feedback(page)).toContainText("What must every press do to x?");
  await expect(feedback(page)).not.toContainText("an earlier answer");
  await expect(playground.view).toContainText("dark@5");
  await playground.expectAccessible();

  await playground.paste(RESTARTING);
  await playground.button("here is one").click();
  await expect(playground.editor).toContainText("process Lamp");
  await playground.button("Open the exercise").click();
  await expect(playground.editor).toContainText("lit -> lit on press do reset x");

  await playground.paste(MENDED.replace("x <= 5", "x < 5"));
  await playground.button("Mark my answer").click();
  await expect(feedback(page)).toContainText("Your invariant stops time");
  await expect(playground.view).toContainText("Rejected");
  await expect(playground.editor).toContainText("x < 5");

  await playground.paste(MENDED);
  await playground.button("Mark my answer").click();
  await expect(feedback(page)).toContainText("Correct");
  await page.reload();
  await playground.button("All lessons").click();
  await expect(panel(page)).toContainText("You have passed 1 of");
  await expect(panel(page).getByRole("listitem").first()).toContainText("(passed)");
});

test("a wrong check is shown the variant and the run that it misses", async ({ playground, page }) => {
  await openLesson(playground, "event-clocks");
  const field = page.getByLabel("Your check");
  await field.fill("always on dose: since(dose) >= 3");
  await field.press("Enter");
  await expect(feedback(page)).toContainText("Your check holds on a variant in which the lock opens after 3.");
  await expect(feedback(page)).toContainText(/Counterexample\..*dose@3.*Hint\./);
  await expect(playground.editor).toContainText("locked -> ready when x >= 3");
  await expect(playground.view).toContainText("Accepted");
  await playground.expectAccessible();

  await field.fill("<img src=x onerror=alert(1)>");
  await field.press("Enter");
  await expect(feedback(page)).toContainText("cannot be read");
  await expect(panel(page).locator("img")).toHaveCount(0);
  await playground.button("Show a solution").click();
  await expect(field).toHaveValue("always on dose: since(dose) >= 4");
  await playground.button("Mark my answer").click();
  await expect(feedback(page)).toContainText("right answer on all 8 models");
});

test("a wrong cell of a DBM is marked, with a valuation", async ({ playground, page }) => {
  await openLesson(playground, "zones");
  const cell = (name: string) => panel(page).getByRole("textbox", { name });
  const bounds = { "x − 0": "<= 7", "y − 0": "4", "0 − x": "-2", "y − x": "≤ −2", "0 − y": "0", "x − y": "4" };
  for (const [name, bound] of Object.entries(bounds)) await cell(name).pressSequentially(bound);
  await playground.button("Mark my answer").click();
  await expect(feedback(page)).toContainText(/y − 0 ≤ 4.*too tight.*x = 7, y = 5.*Hint\./);
  await expect(cell("y − 0")).toHaveAttribute("aria-invalid", "true");
  await expect(playground.editor).toContainText("A later reset");
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Simulate");
  await playground.expectAccessible();

  await page.reload();
  await expect(cell("x − 0")).toHaveValue("<= 7");
  await cell("y − 0").fill("5");
  await cell("y − 0").press("Enter");
  await expect(feedback(page)).toContainText("Correct");
});

test("a lesson leaves the draft alone", async ({ playground, page }) => {
  await playground.open();
  await playground.paste("# My thesis\nprocess Mine { initial location here }");
  await playground.button("Learn").click();
  await playground.button(/^5 Timers/).click();
  await expect(playground.editor).toContainText("Toaster");
  await playground.button("Drafts").click();
  await page.getByRole("button", { name: /^My thesis/ }).click();
  await expect(playground.editor).toContainText("process Mine");
  await page.reload();
  await expect(panel(page)).toContainText("Lesson 5 of");
  await expect(playground.editor).toContainText("process Mine");
});

test("the course works where storage is forbidden", async ({ playground, page }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("forbidden", "SecurityError");
      },
    }),
  );
  await openLesson(playground, "specifications");
  await page.getByLabel("Your check").fill("never on smoke: until(siren) > 5");
  await playground.button("Mark my answer").click();
  await expect(feedback(page)).toContainText("Correct");
  await playground.button("All lessons").click();
  await expect(panel(page)).toContainText("You have passed 1 of");
});

test.describe(() => {
  test.use({ serviceWorkers: "block" });

  test("markup in a lesson stays text", async ({ playground, page }) => {
    await page.route(/assets\/Learn-.*\.js/, async (route) => {
      const response = await route.fetch();
      const markup = "<img src=x onerror=alert(1)> [bait](javascript:alert(1)) ![picture](x.png)";
      await route.fulfill({ response, body: (await response.text()).replace("This lamp has one button.", markup) });
    });
    await openLesson(playground, "clocks");
    await expect(panel(page)).toContainText("<img src=x onerror=alert(1)> bait ![picture](x.png)");
    await expect(panel(page).locator("img, a")).toHaveCount(0);
  });
});

test("on a phone, a button and its view are on screen together", async ({ playground, page }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await openLesson(playground, "timers");
  await playground.button("starts the timer").click();
  await expect(playground.view.getByText("At time 0")).toBeInViewport();
  await expect(playground.button("starts the timer")).toBeInViewport();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});
