import { ALARM, SERVER } from "./models.ts";
import { example, expect, settledBox, test } from "./playground.ts";

test("an automaton has its invariants, labels and double ring, in real signs", async ({ playground, page }) => {
  await playground.open(ALARM);
  await expect(page.locator(".location[data-location=off] text")).toHaveText(["off", "x ≤ 2"]);
  await expect(page.locator(".location[data-location=done] rect")).toHaveCount(2);
  await expect(page.locator(".location[data-location=armed] rect")).toHaveCount(1);
  const ring = page.locator(".edge[data-arrow='1']");
  await expect(ring.locator("text")).toHaveText(["ring", "since(go) = 3", "timeout t", "rung := 1"]);
  await expect(ring.locator(".future")).toHaveText("t");
  await expect(ring.locator(".history")).toHaveText("since(go)");
});

test("the step, a click and the cursor each highlight the automaton and the source", async ({ playground, page }) => {
  const inSource = playground.editor.locator(".highlighted");
  await playground.open(ALARM, { step: 1 });
  await expect(page.locator(".location.highlighted")).toHaveText("armed");
  await expect(page.locator(".edge.highlighted")).toContainText("start t = 3");
  await expect(inSource).toHaveText(["armed", "off -> armed on go when x == 2 do start t = 3"]);

  await page.locator(".edge").getByText("ring").click();
  await expect(inSource).toHaveText([/^armed -> done on ring/]);

  await playground.editor.getByText("initial").click();
  for (let at = 0; at < 14; at++) await page.keyboard.press("ArrowRight");
  await expect(page.locator(".location.highlighted")).toContainText("off");
});

const CROWD = (count: number) => `event go[1..${count}]
process P(i in 1..${count}) {
  initial location home
  location away
  home -> away on go[i]
}
process Q {
  initial location turn[0]
  location turn[1..2]
  for k in 1..2 { turn[k - 1] -> turn[k] on go[k] }
}
check reach P(1).away and P(2).away
`;

test("a template is drawn once, with a token for each process", async ({ playground, page }) => {
  const tokens = (location: string) => page.locator(`[data-location=${location}] .token text`);
  await playground.open(CROWD(3), { step: 1 });
  await expect(page.locator(".automaton .title")).toHaveText(["P(i ∈ 1..3)", "Q"]);
  await expect(tokens("home")).toHaveText(["2", "3"]);
  await expect(tokens("away")).toHaveText(["1"]);
  await expect(page.locator(".token.moves text")).toHaveText(["1", "[1]"]);
  await expect(page.locator("[data-figure=Q] .edge.highlighted")).toContainText("for k ∈ 1..2");
  await expect(page.locator("[data-location=turn] > rect")).toHaveCount(3);
  await playground.expectAccessible();

  await page.getByRole("region", { name: "Automata" }).getByRole("button", { name: "Export" }).click();
  const { text } = await playground.download(playground.button(/^SVG/));
  expect(text).toContain(">away<");
  expect(text).not.toMatch(/is in|>\[1\]</);

  await page.goto("about:blank");
  await playground.open(CROWD(6), { step: 1 });
  await expect(tokens("home")).toHaveText(["×5"]);
  // A location that is pointed at stands for every process, and is no state.
  await page.locator("[data-location=home] > .name").click();
  await expect(page.locator(".location.highlighted > .name")).toHaveText(["home"]);
  await expect(page.locator(".token")).toHaveCount(0);
});

test("where one process of a template waits in vain, the picture says which", async ({ playground, page }) => {
  await playground.open(`process W(i in 1..2) { initial location out; location inside; out -> inside when i == 2 }
    check eventually W(1).inside`);
  await expect(page.locator("[data-location=inside] .token.missed title")).toHaveText("W(1) never gets to inside");
  await expect(page.locator(".automata-legend .missed")).toHaveText("never comes for 1");
});

test("on a projector, the labels of a network are large enough to read", async ({ playground, page }) => {
  const smallest = () =>
    page
      .locator(".automaton")
      .evaluateAll((figures: SVGGElement[]) => Math.min(...figures.map((one) => 13 * (one.getScreenCTM()?.a ?? 0))));
  for (const name of ["fischer", "fischer-broken", "dining", "level-crossing"]) {
    await page.goto("about:blank");
    await playground.open(example(name));
    await expect(page.locator(".automaton").first()).toBeVisible();
    await expect.poll(smallest, { message: name }).toBeGreaterThan(10);
  }
  await expect(page.locator(".automaton .title")).toHaveText(["Train", "Controller", "Gate"]);
});

test("a network that does not fit follows the step, and says where the others are", async ({ playground, page }) => {
  const wide = (name: string, parameter = "") =>
    `process ${name}${parameter} { initial location a; location b; a -> b }`;
  const places = ["A", "B", "C"].map((name) => `process ${name}\n  a 0,0\n  b 640,220\n`);
  const processes = [wide("A"), wide("B", "(i in 1..2)"), wide("C")];
  await playground.open(`${processes.join("\n")}\ncheck reach C.b\n/* coordinates\n${places.join("")}*/\n`);
  const [titles, others] = [page.locator(".automaton .title"), page.getByRole("group", { name: "Not in view" })];
  await expect(titles).toHaveText(["C"]);
  await expect(others.getByRole("button")).toHaveText(["A a", "B(i ∈ 1..2) 2 in a"]);
  await playground.button("A a").click();
  await expect(titles).toHaveText(["A"]);
  await expect(others.locator(".highlighted")).toHaveText("C b");
  await playground.expectAccessible();

  await page.getByLabel("Processes to draw").selectOption("All at once");
  const link = await playground.share();
  await page.goto("about:blank");
  await page.goto(link);
  await expect(titles).toHaveCount(3);
  await expect(others).toHaveCount(0);
});

test("an observer that is asked for comes into view", async ({ playground, page }) => {
  await playground.open(example("alternating-bit"));
  await expect(page.locator(".automaton .edge.highlighted").first()).toBeVisible();
  await playground.button("Show observer").click();
  await expect(page.locator(".automaton .title").last()).toHaveText("Observer");
});

test("on a phone, the bar of a network is one line", async ({ playground, page }) => {
  await page.setViewportSize({ width: 375, height: 720 });
  await playground.open(example("level-crossing"));
  const pane = page.getByRole("region", { name: "Automata" });
  const [menu, choice] = [pane.getByRole("button", { name: "Export" }), pane.getByLabel("Processes to draw")];
  const top = async (part: typeof menu) => (await part.boundingBox())?.y ?? Number.NaN;
  await expect.poll(async () => Math.abs((await top(menu)) - (await top(choice)))).toBeLessThan(10);
});

test("the drawing pans and zooms, by mouse and by keyboard", async ({ playground, page }) => {
  await playground.open(SERVER);
  const box = () => settledBox(page.locator(".automaton"));
  await page.getByRole("img", { name: "Automata: Server, with the locations idle, busy" }).focus();
  const fitted = await box();
  await page.keyboard.press("+");
  await expect.poll(async () => (await box()).width / fitted.width).toBeCloseTo(1.25, 1);
  const zoomed = await box();
  await page.mouse.move(fitted.x, fitted.y + 20);
  await page.mouse.down();
  await page.mouse.move(fitted.x + 80, fitted.y + 20);
  await page.mouse.up();
  await expect.poll(async () => (await box()).x - zoomed.x).toBeCloseTo(80, 0);
  await playground.button("Fit").click();
  await expect.poll(box).toEqual(fitted);
});

test("a check's observer and a single process can be shown, and links keep both", async ({ playground, page }) => {
  await playground.open(`${SERVER}process Other { initial location alone }`, { check: "within 3" });
  await expect(page.locator(".automaton .title")).toHaveText(["Server", "Other"]);
  await playground.button("Show observer").click();
  await page.getByLabel("Processes to draw").selectOption("Server");
  const link = await playground.share();
  await page.goto("about:blank");
  await page.goto(link);
  await expect(page.locator(".automaton .title")).toHaveText(["Server", "Observer"]);
  await expect(page.locator(".automaton").last()).toContainText("until(reply) > 3");
});

test("what is too large to draw says so", async ({ playground, page }) => {
  const locations = Array.from({ length: 500 }, (_, at) => `l${at}`).join(", ");
  await playground.open(`process Big { initial location ${locations} } process P(i in 1..40) { initial location a }`);
  const pane = page.getByRole("region", { name: "Automata" });
  await expect(pane).toContainText("Big is too large to draw: 500 locations");
  await expect(page.locator(".automaton .title")).toHaveText(["P(i ∈ 1..40)"]);
  await page.getByLabel("Processes to draw").selectOption("Each copy by itself");
  await expect(pane).toContainText("These are the first 16 of 41 processes.");
  await page.getByLabel("Processes to draw").selectOption("P(40)");
  await expect(page.locator(".automaton .title")).toHaveText(["P(40)"]);
});

test("automata export as SVG that stands alone, and as TikZ", async ({ playground, page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await playground.open(ALARM);
  const menu = page.getByRole("region", { name: "Automata" }).getByRole("button", { name: "Export" });
  await menu.click();
  const tikz = await playground.download(playground.button(/^TikZ/));
  expect(tikz.name).toBe("an-alarm-automata.tex");
  expect(tikz.text).toMatch(/\\node\[note\] at \(\d+, -\d+\) \{\$x \\le +2\$\}/);
  expect(tikz.text).toMatch(/\\node\[location, accepting\] \(l2\) at \(\d+, -\d+\) \{\$\\mathit\{done\}\$\}/);
  expect(tikz.text).toMatch(/\\draw\[->\] \(l1\) \.\. controls .* \.\. \(l2\);/);

  await menu.click();
  const svg = await playground.download(playground.button(/^SVG/));
  await page.goto(`data:image/svg+xml,${encodeURIComponent(svg.text)}`);
  await expect(page.locator("text", { hasText: "since(go) = 3" })).toBeInViewport();
  // The light theme's blue, although the page was dark.
  await expect(page.locator("tspan", { hasText: "since(go)" })).toHaveCSS("fill", "rgb(27, 94, 194)");
});
