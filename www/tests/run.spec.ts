import { ALARM, counting, manyClocks, SERVER } from "./models.ts";
import { example, expect, test } from "./playground.ts";

test("a run is a timed word, a table and a timeline", async ({ playground, page }) => {
  await playground.open(ALARM);
  await expect(page.locator(".timed-word")).toHaveText("Events @ times go@2 ring@5");
  const [head, ...rows] = await playground.cells(playground.view.getByRole("table"));
  const column = (name: string) => rows.map((row) => row[head?.indexOf(name) ?? -1]);
  expect(column("Delay")).toEqual(["", "2", "3"]);
  expect(column("Alarm")).toEqual(["off", "off → armed", "armed → done"]);
  expect(column("Alarm.x")).toEqual(["0", "2", "5"]);
  expect(column("until(Alarm.t)")).toEqual(["stopped", "stopped → 3", "0 → stopped"]);
  expect(column("since(go)")).toEqual(["∞", "∞ → 0", "3"]);
  expect(column("Alarm.rung")).toEqual(["0", "0", "0 → 1"]);

  await expect(page.locator(".stay text")).toHaveText(["off", "armed", "done"]);
  await expect(page.locator(".timeline .value text")).toHaveText(["0", "1"]);
  const timer = page.locator(".curve.future");
  await expect(timer.locator(".undefined")).toHaveText(["stopped", "stopped"]);
  // The timer runs down to the line of 0.
  const [, start, end] = /^M\S+ (\S+)L\S+ (\S+)$/.exec((await timer.locator(".slopes").getAttribute("d")) ?? "") ?? [];
  expect(Number(end)).toBeGreaterThan(Number(start));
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

  await page.getByRole("cell", { name: "0 → stopped" }).click();
  await expect(sentence).toContainText("At time 5, on ring");
  await expect(playground.editor.locator(".highlighted").first()).toHaveText("t");

  await playground.button("First step").click();
  await playground.button("Play").click();
  await expect(page.locator(".run-position")).toHaveText("Step 2 of 2");
});

test("a missed deadline is drawn, and the deciding step is marked", async ({ playground, page }) => {
  await playground.open(SERVER, { check: "within 3" });
  await expect(page.locator(".run-sentence")).toContainText(
    "At time 1, on request, Server goes from idle to busy. The check fails here: until(reply) ≤ 3 is false, as until(reply) = 4.",
  );
  await expect(page.getByRole("rowheader", { name: "1 decides" })).toBeVisible();
  await expect(page.locator(".measure .deadline")).toHaveText("deadline, at time 4");
  await expect(page.locator(".measure .late")).toHaveCount(1);
  await expect(page.locator(".timeline .title")).toHaveText(["Server", "check", "Server.x", "until(reply)"]);
  await expect(page.locator(".timeline figcaption")).toContainText("until(reply) counts down to the next reply.");
  await expect(page.locator(".timeline")).not.toContainText("−");

  await playground.view.getByRole("button", { name: "Export" }).click();
  const { text } = await playground.download(playground.button(/^SVG/));
  expect(text).toContain(">deadline, at time 4</text>");
});

test("a short run is shown whole, with what its signs mean", async ({ playground, page }) => {
  await playground.open(example("deadline"), { check: "within 3" });
  await expect(page.locator(".automaton")).toBeVisible();
  await expect(page.locator(".table-note")).toBeInViewport({ ratio: 1 });
});

test("the alternating-bit protocol opens on the run that it points to", async ({ playground, page }) => {
  await playground.open();
  await playground.openExample("alternating-bit");
  await expect(page.locator(".run-sentence")).toContainText(
    "The check fails here: since(send[0]) ≤ 3 is false, as since(send[0]) = 4.",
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
  await playground.button("See where time stops").click();
  await expect(page.locator(".run-warning")).toContainText("Time stops on this run");
  await expect(page.locator(".ending")).toContainText("heating → cold on pop is blocked");
  await expect(playground.view.getByRole("table")).toBeVisible();
});

test("a deadlock lists what blocks each edge, and leads to the edge that mends it", async ({ playground, page }) => {
  await playground.open(`process Oven {
    clock x
    initial location hot invariant x <= 4
    location done
    hot -> done when x >= 5
    done -> done
  }
  check never deadlock`);
  const ending = page.locator(".ending");
  await expect(ending).toContainText("time can pass only until 4, since the invariant x ≤ 4 of Oven.hot must hold");
  await expect(ending.locator(".ending-process li")).toHaveText([
    "hot → done is blocked: the guard x ≥ 5 fails, as x ≤ 4.",
  ]);
  await playground.expectAccessible();
  await playground.button("hot → done").click();
  await expect(playground.editor).toBeFocused();
  await page.keyboard.insertText("hot -> done when x >= 4");
  await playground.expectVerdict("unreachable");
});

test("on a phone the table tells what moves, and says that it scrolls", async ({ playground, page }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await playground.open(ALARM);
  const move = page.locator(".step-table .move", { hasText: "Alarm: off → armed" });
  await move.scrollIntoViewIfNeeded();
  await expect(move).toBeInViewport({ ratio: 1 });
  await expect(page.locator(".table-cue")).toBeVisible();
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
