import { ALARM, counting, manyClocks, SERVER } from "./models.ts";
import { example, expect, test } from "./playground.ts";

test("a run is a timed word, a table and a timeline", async ({ playground, page }) => {
  await playground.open(ALARM);
  await expect(page.locator(".timed-word")).toHaveText("Timed word go@2 ring@5");
  const [head, ...rows] = await playground.cells(playground.view.getByRole("table"));
  const column = (name: string) => rows.map((row) => row[head?.indexOf(name) ?? -1]);
  expect(column("Delay")).toEqual(["", "2", "3"]);
  expect(column("Alarm")).toEqual(["off", "off → armed", "armed → done"]);
  expect(column("Alarm.x")).toEqual(["0", "2", "5"]);
  expect(column("Alarm.t")).toEqual(["−∞", "−∞ → −3", "0 → −∞"]);
  expect(column("since(go)")).toEqual(["∞", "∞ → 0", "3"]);
  expect(column("Alarm.rung")).toEqual(["0", "0", "0 → 1"]);

  await expect(page.locator(".stay text")).toHaveText(["off", "armed", "done"]);
  const timer = page.locator(".curve.future");
  await expect(timer.locator(".undefined")).toHaveText(["undefined (−∞)", "−∞"]);
  // The timer rises to the line of 0.
  const [, start, end] = /^M\S+ (\S+)L\S+ (\S+)$/.exec((await timer.locator(".slopes").getAttribute("d")) ?? "") ?? [];
  expect(Number(end)).toBeLessThan(Number(start));
  await expect(timer.locator(".zero")).toHaveAttribute("d", new RegExp(`^M0 ${Number(end)}H`));
});

test("the arrow keys, the table and Play step through it", async ({ playground, page }) => {
  await playground.open(ALARM, { step: 0 });
  const sentence = page.locator(".run-sentence");
  await expect(sentence).toHaveText("The run starts.");
  await page.keyboard.press("ArrowRight");
  await expect(sentence).toHaveText("At time 2, on go, Alarm goes from off to armed.");
  await expect(page.locator("tr[aria-current]")).toContainText("off → armed");

  // In the editor the keys are the editor's.
  await playground.editor.press("ArrowRight");
  await expect(sentence).toContainText("At time 2");

  await page.getByRole("cell", { name: "0 → −∞" }).click();
  await expect(sentence).toContainText("At time 5, on ring");
  await expect(playground.editor.locator(".highlighted").first()).toHaveText("t");

  await playground.button("First step").click();
  await playground.button("Play").click();
  await expect(page.locator(".run-position")).toHaveText("Step 2 of 2");
});

test("a missed deadline is drawn, and the deciding step is marked", async ({ playground, page }) => {
  await playground.open(SERVER, { check: "within 3" });
  await expect(page.locator(".run-sentence")).toContainText(
    "At time 1, on request, Server goes from idle to busy. This decides",
  );
  await expect(page.getByRole("rowheader", { name: "1 decides" })).toBeVisible();
  await expect(page.locator(".measure .deadline")).toHaveText("deadline, at time 4");
  await expect(page.locator(".measure .late")).toHaveCount(1);

  await playground.view.getByRole("button", { name: "Export" }).click();
  const { text } = await playground.download(playground.button(/^SVG/));
  expect(text).toContain(">deadline, at time 4</text>");
});

test("a short run is shown whole, with what its signs mean", async ({ playground, page }) => {
  await playground.open(example("deadline"), { check: "within 3" });
  await expect(page.locator(".automaton")).toBeVisible();
  await expect(page.locator(".timeline figcaption")).toContainText("A future clock is minus the time left");
  await expect(page.locator(".table-note")).toBeInViewport({ ratio: 1 });
});

test("the alternating-bit protocol opens on the run that it points to", async ({ playground, page }) => {
  await playground.open();
  await playground.openExample("alternating-bit");
  await expect(page.locator(".run-sentence")).toContainText(
    "Sender stays in ready[1], Wire goes from back[0] to empty and Scheduler stays in on_duty. This decides the check: since(send[0]) = 4.",
  );
});

test("a check without a run says why, and offers one that has", async ({ playground }) => {
  await playground.open(SERVER);
  await expect(playground.view).toContainText("No run breaks this check");
  await playground.button("See the run of “two replies”").click();
  await expect(playground.view).toContainText("request@1 reply@5 request@6 reply@10");
});

test("a fault of the model comes with the run that leads to it", async ({ playground, page }) => {
  await playground.open(counting(2).replace(" and n < 2", "").replace("reach n == 2", "always n >= 0"));
  await playground.expectVerdict("error");
  await expect(page.locator(".timed-word")).toContainText("tick@1 tick@2");
  await expect(page.locator(".run-error")).toContainText("3");
  await expect(page.locator(".cm-lintRange-error")).toContainText("n + 1");
});

test("so does a timelock that makes a deadline hold", async ({ playground, page }) => {
  await playground.open(example("timelock"));
  await playground.button("See the run that leads there").first().click();
  await expect(page.locator(".run-warning")).toContainText(/time/i);
  await expect(playground.view.getByRole("table")).toBeVisible();
});

test("a run of 100,000 steps is shown a stretch at a time", async ({ playground, page }) => {
  await playground.open(counting(100_000), { step: 77_777 });
  await expect(page.locator(".run-position")).toHaveText("Step 77,777 of 100,000", { timeout: 90_000 });
  await expect(page.locator("tr[aria-current]")).toContainText("77776 → 77777");
  expect(await playground.view.getByRole("row").count()).toBeLessThan(100);
  await playground.button("Last step").click();
  await expect(page.locator(".run-sentence")).toContainText("At time 100000, on tick");
});

test("of 240 clocks the table has all, and the timeline those that are chosen", async ({ playground, page }) => {
  await playground.open(manyClocks(240));
  await expect(page.getByRole("columnheader", { name: /^y\[/ })).toHaveCount(240);
  await playground.button("Clocks (6 of 241)").click();
  await page.getByRole("checkbox", { name: "y[240]" }).check();
  await expect(page.locator(".curve")).toHaveCount(7);
  await expect(page.locator(".timeline")).toContainText("y[240]");
});
