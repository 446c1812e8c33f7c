import { example, expect, type Playground, settledBox, test } from "./playground.ts";

const TAP = `event drip
process Tap {
  clock x, age
  initial location dripping invariant x <= 1
  location burst
  dripping -> dripping on drip when x == 1 do reset x
  dripping -> burst when age >= 1 and x > 1
}
check "never bursts" never Tap.burst`;

const ALARM = `event set, ring
process Alarm {
  timer t
  initial location idle
  location armed, done
  idle -> armed on set when until(ring) <= 5 do start t = 3
  armed -> done on ring do timeout t
}
check "rings" reach Alarm.done`;

function parts({ view, page }: Playground) {
  return {
    sentence: view.locator(".zones-sentence"),
    dbm: view.getByRole("table", { name: "DBM" }),
    constraints: view.getByRole("list", { name: "Constraints" }).getByRole("listitem"),
    list: (name: string) => view.getByRole("group", { name }).getByRole("button"),
    node: (number: number) => view.locator(`[data-node="${number}"]`),
    source: page.locator(".cm-content .highlighted"),
  };
}

test("a link with a timer and an event clock gives its verdict, its witness and its DBMs", async ({
  playground,
  page,
}) => {
  const { sentence, dbm, constraints, list } = parts(playground);
  await playground.open(ALARM);
  await playground.expectVerdict("reachable");
  await expect(playground.view.locator(".timed-word")).toContainText("set@0 ring@3");

  await page.getByRole("tab", { name: "Zone graph" }).click();
  await expect(sentence).toContainText("The search starts with node 1");
  await expect(constraints).toHaveText(["t = −∞"]);
  await playground.button("Forward").click();
  await expect(list("Passed")).toHaveText(["1"]);
  await page.keyboard.press("ArrowRight");
  await expect(sentence).toContainText("From node 1, set (idle → armed) gives the new node 2");
  await expect(list("Waiting")).toHaveText(["2"]);
  expect(await playground.cells(dbm)).toEqual([
    ["", "0", "t", "−until(ring)"],
    ["0", "≤ 0", "≤ 0", "≤ 0"],
    ["t", "≤ 3", "≤ 0", "≤ 3"],
    ["−until(ring)", "≤ 5", "≤ 2", "≤ 0"],
  ]);
  await expect(dbm.getByRole("columnheader")).toHaveCount(3);
  await expect(dbm.getByRole("rowheader")).toHaveCount(3);

  await dbm.getByRole("cell", { name: "≤ 5" }).click();
  await expect(playground.view).toContainText("0 − (−until(ring)) ≤ 5, that is until(ring) ≤ 5.");
  await page.keyboard.press("ArrowUp");
  await expect(playground.view).toContainText("0 − t ≤ 3, that is t ≥ −3.");
  await playground.expectAccessible();

  await playground.button("Last step").click();
  await expect(sentence).toContainText("Node 3 has a state that the check asks for, so the check holds.");
});

test("nodes keep their place, and a click on one shows its zone and highlights its location", async ({
  playground,
  page,
}) => {
  const { node, constraints, source } = parts(playground);
  await playground.open(TAP, { view: "zones" });
  await expect(node(1)).toBeVisible();
  await expect(node(2)).toHaveCount(0);
  // The panes settle once the automaton is drawn.
  await expect(page.locator(".automaton")).toBeVisible();
  const place = await settledBox(node(1).locator("text").first());
  await playground.button("Last step").click();
  await expect(node(2)).toContainText("age − x = 1");
  expect(await settledBox(node(1).locator("text").first())).toEqual(place);
  await node(1).click();
  await expect(constraints).toHaveText(["x = age", "x ≤ 1"]);
  await expect(source).toHaveText(["dripping"]);
  await expect(page.locator(".automaton .location.highlighted")).toContainText("dripping");
});

test("an edge unfolds, with its changed cells and its text marked", async ({ playground, page }) => {
  const { dbm, constraints, source } = parts(playground);
  await playground.open(TAP, { view: "zones", step: 2, detail: "edge", op: 1 });
  const stages = playground.view.getByRole("list", { name: "Operations of the edge" }).getByRole("button");
  await expect(stages).toHaveText(["before node 1", "guard x = 1", "reset x", "invariant x ≤ 1", "time passes"]);
  await expect(constraints).toHaveText(["x = 1", "age = 1"]);
  await expect(dbm.locator(".changed")).toHaveText(["≤ −1", "≤ −1"]);
  await expect(source.last()).toHaveText("x == 1");
  await stages.nth(1).focus();
  await page.keyboard.press("ArrowRight");
  await expect(constraints).toHaveText(["x = 0", "age = 1"]);
  await playground.expectAccessible();
});

test("a covering is explained, and the link comes back to it", async ({ playground, page }) => {
  await playground.open(TAP, { view: "zones", step: 7 });
  await playground.view.locator(".node", { hasText: "covered by 2" }).click();
  await playground.button("Why is it covered?").click();
  const explained = async () => {
    await expect(playground.view).toContainText("Step 7 of 7");
    await expect(playground.view).toContainText("This zone does not lie inside node 2, which requires age − x ≤ 1.");
    await playground.view.getByText("In the words of the theory").click();
    await expect(playground.view.getByRole("list", { name: "G(q)" }).getByRole("listitem")).toHaveText([
      "x > 1",
      "x ≤ 1",
      "age ≥ 1",
    ]);
    await expect(playground.view.locator(".zone-plot .layer")).toHaveCount(2);
  };
  await explained();
  await playground.expectAccessible();
  const link = await playground.share();
  await page.goto("about:blank");
  await page.goto(link);
  await explained();
});

test("a search that never ends is traced on demand, and ends with simulation", async ({ playground, page }) => {
  const { sentence, constraints } = parts(playground);
  await playground.open(TAP, { view: "zones", pruning: "none", step: 2_000 });
  await expect(sentence).toContainText("The search has not ended.");
  await expect(playground.view).toContainText("Of 668 nodes, only those near the steps from 1,900 on are drawn");
  await expect(constraints).toHaveText(["age − x = 667", "x ≤ 1"]);
  await expect(parts(playground).node(668)).toContainText("age − x = 667");
  await page.getByLabel("Pruning").selectOption("simulation");
  await expect(sentence).toContainText("so the check holds. The search visited 2 nodes");
});

test("in a long search too, nodes keep their place from step to step", async ({ playground }) => {
  await playground.open(example("fischer").replace("N = 3", "N = 5"), { view: "zones", step: 520 });
  const places = () =>
    playground.view
      .locator(".node rect")
      .evaluateAll((boxes) => boxes.map((box) => `${box.getAttribute("x")} ${box.getAttribute("y")}`));
  await expect(playground.view).toContainText("only those near the steps from 500 on");
  const before = await places();
  await playground.view.getByRole("slider").fill("590");
  await expect.poll(async () => (await places()).length).toBeGreaterThan(before.length);
  expect((await places()).slice(0, before.length)).toEqual(before);
});

test("a count that differs from the check's is explained", async ({ playground, page }) => {
  const { sentence } = parts(playground);
  await playground.open(example("fischer"), { check: "mutual exclusion", view: "zones", step: 9_999 });
  await playground.expectVerdict("unreachable");
  await expect(sentence).toHaveText(/kept 65 nodes\.\s*$/);
  await playground.button("the last process can enter").click();
  await expect(sentence).toContainText("The search starts");
  await playground.button("Last step").click();
  const size = await page.locator(".check.selected .check-size").textContent();
  await expect(sentence).toContainText(
    `kept 29 nodes, with those that still wait. Checks counts ${size}, since it uses a variant`,
  );
});

test("the DBM of the first example fits its pane", async ({ playground }) => {
  await playground.open(example("deadline"), { view: "zones" });
  await expect(parts(playground).dbm.getByRole("columnheader").last()).toHaveText("−until(the end)");
  await expect(parts(playground).dbm).toBeInViewport({ ratio: 0.99 });
});

test("a graph of 100,000 nodes can be stepped through", async ({ playground }) => {
  const { sentence, list } = parts(playground);
  await playground.open("int n in 0..99999 process P { initial location l  l -> l when n < 99999 do n := n + 1 }", {
    view: "zones",
    step: 999_999,
  });
  await expect(sentence).toContainText("visited 100,000 nodes", { timeout: 60_000 });
  await playground.button("Back").click();
  await expect(sentence).toContainText("Node 100000 has waited longest");
  await list("Passed").nth(2).click();
  await expect(playground.view.getByRole("heading")).toHaveText("Node 99998 l, n = 99997");
});

test("a DBM of 12 clocks is whole, and one of 240 comes in blocks", async ({ playground, page }) => {
  const { dbm } = parts(playground);
  const wide = (clocks: number) => `clock x[1..${clocks}] process P { initial location l invariant x[${clocks}] <= 7 }`;
  await playground.open(wide(12), { view: "zones" });
  await expect(dbm.getByRole("rowheader")).toHaveCount(13);
  await playground.open(wide(240), { view: "zones" });
  await page.getByLabel("Columns").selectOption("x[221] … x[240]");
  await expect(dbm.getByRole("columnheader").last()).toHaveText("x[240]");
  expect((await playground.cells(dbm))[1]?.at(-1)).toBe("≤ 7");
  await playground.expectAccessible();
});

test("a plot dashes strict borders, and has a band for undefined values", async ({ playground }) => {
  await playground.open("clock x future f process P { initial location l invariant x < 3 }", {
    view: "zones",
    form: "plot",
  });
  const plot = playground.view.getByRole("img", { name: "Plot of node 1 over x and f" });
  await expect(plot).toContainText("−∞");
  await expect(plot.locator("polygon")).toHaveCount(1);
  await expect(plot.locator("path.strict")).toHaveCount(1);
  await expect(plot.locator(".thin circle.strict")).toHaveCount(1);
});

test("exports stand alone, and markup in a name stays text", async ({ playground, page }) => {
  const hostile = '<img src=x onerror="alert(1)">&\\input{a}';
  await playground.open(
    `${TAP.replace("never bursts", hostile.replaceAll('"', "'"))}\n# ${hostile}`.replace("x <= 1", "x < 2"),
    { view: "zones", step: 2, axes: hostile },
  );
  const save = async (name: string) => {
    await playground.view.getByRole("button", { name: "Export" }).click();
    return (await playground.download(page.getByRole("button", { name }))).text;
  };
  const parsed = (svg: string) =>
    page.evaluate((text) => {
      const { documentElement: root } = new DOMParser().parseFromString(text, "image/svg+xml");
      return {
        root: root.nodeName,
        foreign: root.querySelectorAll("img, parsererror, [class]").length,
        text: root.textContent,
      };
    }, svg);
  expect(await parsed(await save("Zone graph as SVG"))).toEqual({
    root: "svg",
    foreign: 0,
    text: expect.stringContaining("x < 2"),
  });
  expect(await parsed(await save("Plot as SVG"))).toEqual({
    root: "svg",
    foreign: 0,
    text: expect.stringContaining("age"),
  });
  expect(await save("DBM as LaTeX")).toContain("{0} & ({\\le}, 0) & ({<}, 2) & ({<}, 3) \\\\");
});

test("keys that make no sense fall back to the defaults", async ({ playground }) => {
  await playground.open(TAP, {
    view: "zones",
    step: "-1",
    order: "up",
    node: "99999999999",
    op: "x",
    rows: 7,
    detail: "why",
  });
  await expect(parts(playground).constraints.first()).toHaveText("x = age");
  await expect(playground.view).toContainText("No earlier node has the same location.");
});

test("a graph too large for its pane shows the covering node with the covered one", async ({ playground, page }) => {
  await playground.open(example("retransmission"), { view: "zones", step: 9 });
  await expect(playground.view).toContainText("covered by node 1");
  await expect(playground.view.getByRole("button", { name: "Fit" })).toBeEnabled();
  for (const node of [".node.highlighted", '.node[data-node="1"]'])
    await expect(page.locator(`.zone-graph ${node} rect`)).toBeInViewport({ ratio: 0.99 });
});

test("a covered node of Fischer has a reason for each clock, which leads to its place", async ({ playground }) => {
  const { sentence, source } = parts(playground);
  await playground.open(example("fischer"), { view: "zones", step: 10 });
  await expect(playground.view.locator(".node.highlighted")).toContainText("covered by 6");
  await sentence.getByRole("button", { name: "Why?" }).click();
  const table = playground.view.getByRole("table", { name: "Example" });
  await expect(table.getByRole("row").nth(1).getByRole("cell")).toHaveText(["1", "0"]);
  await expect(table).toContainText("P(3).x is reset on idle → request before any test reads it");
  await expect(playground.view.locator(".zone-plot .points > *")).toHaveCount(3);
  await table.getByRole("button", { name: "the invariant P(2).x ≤ 2 of request" }).click();
  await expect(source.last()).toHaveText("x <= K");
  await playground.expectAccessible();
});

test("the legend explains the marks of the graph and the steps of the observer", async ({ playground }) => {
  await playground.open(example("starvation"), { view: "zones" });
  await playground.view.getByRole("button", { name: "Legend" }).click();
  const legend = playground.view.getByRole("list", { name: "Legend" });
  await expect(legend).toContainText("Merged: an earlier node allows exactly the same steps");
  await expect(legend).toContainText("“tick” notes that some time has passed.");
  await playground.expectAccessible();
});

for (const [width, height] of [
  [1280, 720],
  [1920, 1080],
] as const)
  for (const detail of ["zone", "edge", "why"])
    test(`at ${width} px a filled window shows all of "${detail}", and stays still under a clicker`, async ({
      playground,
      page,
    }) => {
      await page.setViewportSize({ width, height });
      await playground.open(example("fischer"), { view: "zones", fill: "view", step: 8, detail });
      const { sentence, dbm } = parts(playground);
      const [graph, plot] = [playground.view.locator(".pan-zoom"), playground.view.locator(".zone-plot")];
      const layout = async () => {
        for (const part of [sentence, graph, dbm, plot, page.locator(".node.highlighted")])
          await expect(part).toBeInViewport({ ratio: 0.99 });
        const scrolling = await playground.view
          .locator(".zones-sentence, .zone-detail, .zone-text, .dbm-frame")
          .evaluateAll((parts) =>
            parts.filter((it) => it.scrollHeight > it.clientHeight + 1).map((it) => it.className),
          );
        expect(scrolling).toEqual([]);
        const corner = async (part: typeof dbm) => (({ x, y }) => [x, y])((await part.boundingBox()) ?? { x: 0, y: 0 });
        return [await sentence.boundingBox(), await graph.boundingBox(), await corner(dbm), await corner(plot)];
      };
      await expect(plot).toBeVisible();
      const first = await layout();
      for (const step of [9, 10, 11]) {
        await page.keyboard.press("PageDown");
        await expect(playground.view).toContainText(`Step ${step} of`);
        await expect(playground.view.locator(".outdated")).toHaveCount(0);
        expect(await layout()).toEqual(first);
      }
      const size = await dbm.evaluate((table) => Number.parseFloat(getComputedStyle(table).fontSize));
      expect(size).toBeGreaterThan(height / 50);
    });
