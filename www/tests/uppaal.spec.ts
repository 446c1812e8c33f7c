import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { SERVER } from "./models.ts";
import { expect, type Playground, test } from "./playground.ts";

const DOOR = readFileSync("../tests/views/door.xml", "utf8");
const QUERIES = "/*\nNever stuck.\n*/\nA[] not deadlock\n";

const choose = (page: Page, files: Record<string, string>) =>
  page
    .locator("input[type=file]")
    .setInputFiles(Object.entries(files).map(([name, text]) => ({ name, mimeType: "", buffer: Buffer.from(text) })));

async function openDoor(playground: Playground) {
  await playground.open(SERVER);
  await playground.expectVerdict("unreachable");
  await choose(playground.page, { "door.xml": DOOR });
  await expect(playground.editor).toContainText("process Door");
  await playground.expectVerdict("reachable");
}

const row = (page: Page, name: string) => page.locator(".check", { hasText: name });

test("a file shows its author's drawing, and each query with its answer", async ({ playground, page }) => {
  await openDoor(playground);
  await expect(page.locator(".check-heading")).toHaveText(["Safety", "Liveness"]);
  await expect(row(page, "E<> Door.open")).toContainText("It can be <b>opened</b>.");
  await expect(row(page, "Door.ajar")).toContainText(/Not checked\..*ajar/);
  await expect(row(page, "-->")).toContainText("Holds");
  await expect(page.locator(".problem.bad")).toHaveCount(0);

  const door = page.locator('.automaton[data-process="Door"]');
  await expect(door.locator(".edge")).toHaveCount(4);
  await expect(door.locator(".edge.highlighted .words")).toHaveText(["k : int[0,2]", "press?", "x = 0,", "force = k"]);
  await expect(door.locator(".location.highlighted")).toHaveAttribute("data-location", "open");
  await expect(door.locator('[data-location="open"] rect')).toHaveAttribute("x", "228");
  await door.getByText("shut!").click();
  await expect(playground.editor.locator(".highlighted").first()).toContainText("_id2 -> closed");

  await playground.button("A<> Door.open").click();
  await expect(page.locator(".ending")).toContainText("time passes for ever");
  await playground.expectAccessible();

  await page.getByRole("region", { name: "Automata" }).getByRole("button", { name: "Export" }).click();
  const svg = await playground.download(playground.button(/^SVG/));
  expect(svg.text).toMatch(/<rect x="228" [^>]*fill="rgb\(255, 140, 140\)"/);
  await page.getByRole("region", { name: "Automata" }).getByRole("button", { name: "Export" }).click();
  const tikz = await playground.download(playground.button(/^TikZ/));
  expect(tikz.text).toMatch(/\\node\[words\] at \(\d+, -\d+\) \{\{x \$<\$= 4\}\};/);
});

test("a check is added before the coordinates, and goes with the download, the draft and the link", async ({
  playground,
  page,
}) => {
  await openDoor(playground);
  await playground.button("Add a check").click();
  await page.getByLabel("Deadline").check();
  await page.getByLabel("Time units").fill("3");
  await playground.button("Add").click();
  const added = "shut within 3 of press";
  await expect(page.locator(".check.selected")).toContainText(added);
  await expect(playground.status).toContainText("Fails");
  await playground.editor.press("ControlOrMeta+End");
  await expect(playground.editor).toContainText(
    `check "${added}" always on press: until(shut) <= 3/* coordinatesof the drawing*/`,
  );

  const { name, text } = await playground.download(playground.button("Download"));
  expect(name).toBe("door.xml");
  for (const part of ['<nail x="120" y="-50"/>', "<formula>E&lt;&gt; Door.open</formula>", "until(shut)"]) {
    expect(text).toContain(part);
  }

  const link = await playground.share();
  await page.reload();
  await expect(page.locator(".check.selected")).toContainText(added);
  await page.goto("about:blank");
  await page.goto(`${link}&embed=1`);
  await expect(page.getByRole("banner")).toHaveCount(0);
  await expect(page.locator(".check.selected")).toContainText(added);
  await expect(page.locator(".automaton .branchpoint")).toHaveCount(1);
});

test("a .q file goes with its model, or after it", async ({ playground, page }) => {
  await playground.open(SERVER);
  await choose(page, { "door.q": QUERIES });
  await expect(page.getByRole("alert")).toContainText("door.q was not opened: this model is not in UPPAAL's language");

  await choose(page, { "door.q": QUERIES, "door.xml": DOOR, "server.zl": SERVER });
  await expect(row(page, "not deadlock")).toContainText(/Never stuck\.Holds/);
  await expect(page.locator(".notice")).toContainText("This is door.xml");

  await choose(page, { "more.q": "E<> force == 2\n" });
  await expect(row(page, "force == 2")).toContainText("Holds");
  await playground.editor.press("ControlOrMeta+z");
  await expect(row(page, "force == 2")).toHaveCount(0);
});

test("pasted XML opens as text, and malformed XML as it is, with the place of the mistake", async ({
  playground,
  page,
}) => {
  await playground.open(SERVER);
  await playground.paste(DOOR);
  await expect(playground.editor).toContainText("process Door");
  await expect(playground.editor.locator(".keyword").first()).toHaveText("chan");

  const broken = DOOR.replace("</template>", "</templat>");
  await choose(page, { "door.xml": broken });
  const line = broken.slice(0, broken.indexOf("</templat>")).split("\n").length;
  await expect(playground.status).toContainText(`on line ${line}.`);
  expect((await playground.download(playground.button("Download"))).text).toBe(broken);

  await playground.open(DOOR);
  await playground.button("Turn it into text").click();
  await expect(row(page, "-->")).toContainText("Holds");
});

test("text without coordinates is laid out, and its names are completed", async ({ playground, page }) => {
  await playground.open(
    "process Lamp() { clock x; state off { x <= 1 }, lit; init off; trans off -> off { }; }\nL = Lamp();\nsystem L;\nA<> L.lit\n",
  );
  await expect(page.locator(".automaton .location text")).toHaveText(["off", "x <= 1", "lit"]);
  await expect(page.locator(".ending")).toContainText("That is a Zeno loop, and UPPAAL counts it.");
  await page.getByRole("tab", { name: "Zone graph" }).click();
  await expect(page.getByLabel("Look for")).toHaveValue("zeno");

  await playground.append("E<> L");
  await page.keyboard.type(".");
  await expect(page.locator(".cm-completionLabel")).toHaveText(["lit", "off", "x"]);
});

test("a query that takes long lets the others go first", async ({ playground, page }) => {
  const counter =
    "process P(const int[1, 6] i) { int n; state a; init a; trans a -> a { guard n < 999; assign n++; }; }";
  await playground.open(
    `${counter}\nsystem P;\nA[] P(1).n + P(2).n + P(3).n + P(4).n >= 0\nE<> P(1).n == 1\nE<> P(1).n == 1\n`,
  );
  await expect(row(page, "E<>").last()).toContainText("Holds");
  await expect(row(page, "A[]")).toContainText("Searching");
  await playground.button("E<> P(1).n == 1").last().click();
  await expect(page.locator(".check.selected")).toHaveCount(1);
  await expect(page.locator(".check").last()).toHaveClass(/selected/);
});

test("a file with errors still shows its drawing, which can be enlarged", async ({ playground, page }) => {
  await playground.open(SERVER);
  await choose(page, { "door.xml": DOOR.replace("int force", "double force").replace('x="248"', 'x="9000"') });
  await expect(playground.status).toContainText("Not checked");
  await expect(page.locator(".automaton .title")).toHaveText(["Door", "User"]);
  await expect(page.locator(".automaton .of-guard")).toHaveAttribute("x", "245");
  await page.getByRole("region", { name: "Automata" }).getByLabel("Fill the window").click();
  await expect(playground.editor).toBeHidden();
});

test("a run leaves out the many integers that do not change", async ({ playground, page }) => {
  await playground.open(
    "int a[20]; bool b;\nprocess P() { state s; init s; trans s -> s { assign a[7] = 2, b = true; }; }\nsystem P;\nE<> b\n",
  );
  const table = page.locator(".step-table table");
  await expect(table.locator("thead th")).toHaveText(["Step", "Delay", "Time", "P", "a[7]", "b"]);
  await expect(table).toContainText("false → true");
  await playground.button("Show more").click();
  await expect(table.locator("thead th")).toHaveCount(25);
});
