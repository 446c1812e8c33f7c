import { readdirSync } from "node:fs";
import { ALARM, ENDLESS, SERVER, TCHECKER } from "./models.ts";
import { example, expect, type Playground, test } from "./playground.ts";

test("every example is in the menu, and opens", async ({ playground }) => {
  await playground.open();
  await playground.button("Examples").click();
  for (const file of readdirSync("../models").filter((name) => name.endsWith(".zl"))) {
    await expect(playground.exampleButton(file.slice(0, -3))).toBeVisible();
  }
  await playground.exampleButton("fischer").click();
  await expect(playground.button("mutual exclusion")).toBeVisible();
});

test("checks rerun as you type, and an outdated answer has no verdict", async ({ playground, page }) => {
  await page.clock.install();
  await playground.open(SERVER, { check: "within 3" });
  await playground.expectVerdict("reachable");
  // With the page's timers held, the pause after typing never ends.
  await page.clock.pauseAt(Date.now() + 60_000);
  await playground.paste(
    SERVER.replace('3" always on request: until(reply) <= 3', '5" always on request: until(reply) <= 5'),
  );
  await expect(playground.status).not.toHaveAttribute("data-verdict");
  await expect(page.locator(".check.outdated")).toHaveCount(3);

  await page.clock.resume();
  await playground.expectVerdict("unreachable");
  await expect(playground.status).toContainText("Holds");
  await expect(playground.button("within 5")).toHaveAttribute("aria-current", "true");
});

test("a TChecker file gets a label picker, filled from its comment", async ({ playground, page }) => {
  await playground.open(TCHECKER);
  await playground.expectVerdict("reachable");
  await expect(page.getByRole("checkbox", { name: "far" })).toBeChecked();
  await playground.expectAccessible();

  await page.getByRole("checkbox", { name: "lost" }).check();
  await playground.expectVerdict("unreachable");
  await expect(playground.button("Reach far, lost")).toBeVisible();

  await playground.open(TCHECKER, { labels: "" });
  await expect(playground.button("Explore everything")).toBeVisible();
  await playground.expectVerdict("unreachable");
  await expect(page.locator(".check-counts")).toHaveText("2 visited · 2 stored · 2 discrete states");
});

test("a link that asks for what the model lacks gets an error, not another answer", async ({ playground }) => {
  await playground.open(TCHECKER, { labels: "nowhere" });
  await playground.expectVerdict("error");
  await expect(playground.status).toContainText("nowhere");
  await playground.open(SERVER, { check: "within 9" });
  await expect(playground.status).toContainText("within 9");
  await playground.expectVerdict("error");
});

test("the badge gives the class, and warns if the search may not end", async ({ playground }) => {
  await playground.open(SERVER);
  await expect(playground.button("Timed automaton")).toBeVisible();
  await playground.open(example("counting"));
  await expect(playground.button("Search may not end")).toBeVisible();
});

test("the badge withdraws its promise when a search cannot prune in full", async ({ playground }) => {
  await playground.open(`int k in 10..400  clock x, y, z
    process Env { initial location s; s -> s do reset y; s -> s do reset z; s -> s when k < 400 do k := k + 1 }
    process Tick { clock t; initial location s invariant t <= 900; s -> s when t == 900 do reset t }
    check never Tick.t > 900 and x - y >= k and x - z >= k`);
  await expect(playground.button("Timed automaton")).toBeVisible();
  await expect(playground.button("Search may not end")).toBeVisible({ timeout: 100_000 });
  await playground.expectVerdict("unknown");
});

test("a long search shows its counts, leaves the page alive, and stops", async ({ playground, page }) => {
  await openEndless(playground, "first move");
  await playground.expectVerdict("reachable");
  // The other check is searched meanwhile.
  const counts = page.locator(".check-counts");
  await expect(counts).toContainText("visited");
  await expect(counts).not.toHaveText(await counts.innerText());
  await playground.button("First step").click();
  await expect(playground.view).toContainText("The run starts.");
  await expect(page.locator(".automaton")).toContainText("a := a + 1");

  await playground.button("sum").click();
  await expect(playground.status).toHaveText("Searching…");
  await expect(playground.status).not.toHaveAttribute("data-verdict");
  await playground.button("Stop").click();
  await playground.expectVerdict("unknown");
  await expect(playground.status).toHaveText("Unknown: you stopped the search.");
  await expect(playground.button("Stop")).toHaveCount(0);
  await playground.expectAccessible();

  await playground.button("Search again").click();
  await expect(playground.status).toHaveText("Searching…");
  await playground.paste(ALARM);
  await playground.expectVerdict("reachable");
});

/** Opens the endless model, and waits until its search has moved to the fast build's worker. */
async function openEndless(playground: Playground, check: string) {
  const moved = playground.page.waitForEvent("worker", (worker) => worker.url().includes("fast-worker"));
  await playground.open(ENDLESS, { check });
  const worker = await moved;
  await expect.poll(() => worker.evaluate("typeof onmessage")).toBe("function");
  await expect(playground.page.locator(".check-counts")).toContainText("visited");
  return worker;
}

/** The code to run in a worker when it next reads the clock, which it does only while it searches. */
const onNextSlice = (code: string) => `performance.now = () => { ${code} }; undefined`;

test("Stop ends a worker that will not yield, and earlier runs come back", async ({ playground, page }) => {
  const worker = await openEndless(playground, "first move");
  await playground.expectVerdict("reachable");
  const ended = worker.waitForEvent("close");
  const stuck = page.waitForEvent("console", (message) => message.text() === "stuck");
  await worker.evaluate(onNextSlice("console.log('stuck'); for (;;);"));
  await stuck;
  await playground.button("Stop").click();
  await ended;
  await playground.button("First step").click();
  await expect(playground.view).toContainText("The run starts.");
  await playground.button("sum").click();
  await playground.expectVerdict("unknown");
});

test("a crashed worker restarts with a plain message, and the text is kept", async ({ playground }) => {
  const worker = await openEndless(playground, "sum");
  await worker.evaluate(onNextSlice("throw new WebAssembly.RuntimeError('unreachable');"));
  await playground.expectVerdict("unknown");
  await expect(playground.status).toContainText("crashed or ran out of memory, and was restarted");
  await expect(playground.editor).toContainText("process Counter");
  await playground.button("first move").click();
  await playground.expectVerdict("reachable");
});

test("a check that holds for the wrong reason says so in its own row, with no tick", async ({ playground, page }) => {
  await playground.open(`${example("timelock")}check "cools" always on pop: Toaster.x <= 9`, { check: "no timelock" });
  await expect(page.locator(".check-caveat")).toHaveText(["may mislead", "proves nothing"]);
  await expect(page.locator(".check", { hasText: "cools" })).toContainText("only because pop never happens.");
  await expect(page.locator(".check.good, .problem")).toHaveCount(0);
  const row = page.locator(".check", { hasText: "toast within 4" });
  await expect(row).not.toContainText("is stuck in");
  await playground.button("toast within 4").click();
  await expect(row).toContainText("Toaster is stuck in heating");
  await playground.expectAccessible();
});

test("the badge stays beside the heading in a narrow pane", async ({ playground, page }) => {
  await playground.open(example("counting"), { panel: "learn" });
  const badge = playground.button("Search may not end");
  await expect(badge).toBeVisible();
  const heading = page.getByRole("heading", { name: "Model", exact: true });
  // The columns move when the panel's styles arrive.
  await expect(page.getByRole("heading", { name: "A short course" })).toBeVisible();
  await expect(async () => {
    const [left, right] = [await heading.boundingBox(), await badge.boundingBox()];
    expect(right?.x).toBeGreaterThan((left?.x ?? 0) + (left?.width ?? 0));
  }).toPass();
});

test("a search that was given up can be made to go on", async ({ playground, page }) => {
  // The core gives up after a fixed amount of work, which is done twice here.
  test.setTimeout(900_000);
  const patiently = { timeout: 400_000 };
  await playground.open(`future y, z  initially y == 0 and z == 0
    process P { initial location q  location r  q -> q do release y when y == z - 1 do release z when z == y }
    check never P.r`);
  await expect(playground.status).toContainText("gave up", patiently);
  const visited = async () =>
    Number.parseInt((await page.locator(".check-counts").allTextContents()).join().replaceAll(",", ""), 10);
  const first = await visited();
  await playground.button("Search until I stop it").click();
  await expect.poll(visited, patiently).toBeGreaterThan(first);
  await expect(playground.status).not.toContainText("gave up");
});
