import { readFileSync } from "node:fs";
import { Picture } from "./picture.ts";
import { test as base, example, expect } from "./playground.ts";

const test = base.extend<{ picture: Picture }>({ picture: ({ page }, use) => use(new Picture(page)) });

const LAMP = `# A lamp
event press

process Lamp {
  clock x
  initial location off  # dark
  location lit invariant x <= 5

  off -> lit on press do reset x
  lit -> off when x >= 3  # it goes out by itself
}

check "it can be lit" reach Lamp.lit
`;
const ONE_LOCATION = "process P {\n  initial location a\n}\n";

const expectNear = (one: { x: number; y: number }, other: { x: number; y: number }) =>
  expect(Math.hypot(one.x - other.x, one.y - other.y)).toBeLessThan(3);

test("the pedestrian crossing is drawn without a declaration", async ({ playground, picture, page }) => {
  await playground.open(ONE_LOCATION, { draw: 1 });
  await picture.button("P").click();
  await picture.fill({ name: "Cars" });
  await picture.click("a");
  await picture.fill({ name: "green" });
  await picture.addLocation(await picture.beside("green", 220, 0), { name: "waiting", invariant: "x <= 5" });
  await expect(picture.remark).toContainText("clock x");
  await picture.addLocation(await picture.beside("waiting", 0, 150), { name: "yellow", invariant: "x <= 3" });
  await picture.addLocation(await picture.beside("green", 0, 150), { name: "red" });
  await picture.join("green", "waiting", { event: "press", actions: "reset x" });
  await picture.join("waiting", "yellow", { actions: "reset x" });
  await picture.join("yellow", "red", { event: "walk", guard: "x == 3" });
  await picture.join("red", "green", { event: "go" });

  await picture.button("Add process").click();
  await picture.fill({ name: "Walkers" });
  await picture.click(picture.pane.locator("[data-location] > rect").last());
  await picture.fill({ name: "red" });
  await picture.addLocation(await picture.beside("red", 220, 0), { name: "green", invariant: "y <= 15" });
  await picture.join("red", "green", { event: "walk", actions: "reset y" });
  await picture.join("green", "red", { event: "go", guard: "y >= 10" });

  await playground.button("Add a check").first().click();
  await page.getByLabel("Longest wait").check();
  await playground.button("Add").click();
  await expect(playground.status).toHaveText("The longest wait from press to the next walk is 8.");
  await picture.expectText().toContain("max on press: until(walk)");
});

test("a location stays where it is dropped, in the link and the export too", async ({ playground, picture, page }) => {
  await playground.open(LAMP, { draw: 1 });
  const [off, goal] = [await picture.centreOf("off"), await picture.beside("lit", 30, 120)];
  await picture.drag(await picture.centreOf("lit"), goal);
  await picture.expectText().toMatch(/\n\/\* coordinates\nprocess Lamp\n {2}off \S+\n {2}lit \S+\n\*\/\n$/);
  expect(await picture.text()).toContain(LAMP);
  expectNear(await picture.centreOf("lit"), goal);
  expectNear(await picture.centreOf("off"), off);

  await picture.button("Export").click();
  const tikz = await playground.download(picture.pane.getByRole("button", { name: "TikZ" }));
  const [offY = 0, litY = 0] = [...tikz.text.matchAll(/\(l\d\) at \(\S+,\s*([-\d.]+)/g)].map(([, y]) => Number(y));
  expect(offY - litY).toBeCloseTo((0.75 * (goal.y - off.y)) / 1.25, -1);

  const link = await playground.share();
  await page.goto("about:blank");
  await page.goto(link);
  const shared = await picture.centreOf("off");
  expectNear(await picture.centreOf("lit"), { x: shared.x + goal.x - off.x, y: shared.y + goal.y - off.y });
  await picture.button("Tidy").click();
  await picture.expectText().toBe(LAMP);
});

test("moving a location repeats no search", async ({ playground, picture, page }) => {
  await playground.open(LAMP);
  await playground.expectVerdict("reachable");
  await playground.status.evaluate((status) =>
    new MutationObserver(() => document.body.setAttribute("data-disturbed", "")).observe(status, { attributes: true }),
  );
  await picture.drag(await picture.centreOf("lit"), await picture.beside("lit", 80, 0));
  await picture.expectText().toContain("coordinates");
  await picture.settled();
  await expect(page.locator("[data-disturbed]")).toHaveCount(0);
  await playground.append("check never Lamp.off\n");
  await expect(page.locator("[data-disturbed]")).toHaveCount(1);
});

test("what is typed right after a click or a double click is the name", async ({ playground, picture, page }) => {
  await playground.open(ONE_LOCATION, { draw: 1 });
  await picture.click("a");
  await expect(picture.form).toBeVisible();
  await page.keyboard.type("yellow\n");
  const { x, y } = await picture.beside("yellow", 200, 0);
  await page.mouse.dblclick(x, y);
  await page.keyboard.type("red\n");
  await picture.expectText().toContain("  initial location yellow\n  location red\n}");
});

test("gestures and typing share one undo, and comments stay", async ({ playground, picture, page }) => {
  await playground.open(LAMP);
  await playground.append("# typed\n");
  await picture.click("lit");
  await picture.fill({ name: "bright" });
  const renamed = `${LAMP.replace(/\blit\b(?!")/g, "bright")}# typed\n`;
  await picture.expectText().toBe(renamed);
  await playground.expectVerdict("reachable");

  await playground.editor.press("ControlOrMeta+z");
  await picture.expectText().toBe(`${LAMP}# typed\n`);
  await picture.click("off");
  await expect(picture.form).toBeVisible();
  await page.keyboard.press("ControlOrMeta+Shift+z");
  await picture.expectText().toBe(renamed);
  await page.keyboard.press("ControlOrMeta+z");
  await page.keyboard.press("ControlOrMeta+z");
  await picture.expectText().toBe(LAMP);
});

test("the knob draws a loop, or an edge to a new location in one undo", async ({ playground, picture, page }) => {
  await playground.open(LAMP, { draw: 1 });
  const knob = async () => {
    const { x, y } = await picture.centreOf("lit");
    await page.mouse.move(x, y);
    return picture.centreOf(picture.pane.locator(".knob circle").last());
  };
  await picture.drag(await knob(), await picture.beside("lit", 60, -90), await picture.centreOf("lit"));
  await picture.fill({ event: "press" });
  await picture.expectText().toMatch(/lit +-> lit +on press/);
  const before = await picture.text();

  await picture.drag(await knob(), await picture.beside("lit", 0, 160));
  await expect(picture.field("name")).toBeFocused();
  await picture.expectText().toMatch(new RegExp(`lit +-> ${await picture.field("name").inputValue()}\\b`));
  await picture.button("Undo").click();
  await picture.expectText().toBe(before);
});

test("an edge is relabelled, turned to another location, and deleted", async ({ playground, picture, page }) => {
  await playground.open(LAMP, { draw: 1 });
  await picture.click(picture.pane.locator("text", { hasText: "x ≥ 3" }));
  await expect(picture.field("guard")).toHaveValue("x >= 3");
  await picture.fill({ guard: "x > 4" });
  await picture.expectText().toBe(LAMP.replace("x >= 3", "x > 4"));
  await picture.drag(
    await picture.centreOf(picture.pane.locator("[data-handle=target]")),
    await picture.centreOf("lit"),
  );
  await picture.expectText().toContain("lit -> lit when x > 4  # it goes out by itself");
  await page.keyboard.press("Delete");
  await picture.expectText().not.toContain("x > 4");
  await expect(picture.pane.locator(".edge")).toHaveCount(1);
});

test("what is refused says why, and what was typed stays in its field", async ({ playground, picture, page }) => {
  const model = "process P {\n  initial location a\n  location q[1..2]\n  a -> q[1]\n  q[1] -> q[2]\n}\n";
  await playground.open(model, { draw: 1 });
  await picture.click("q[2]");
  await expect(picture.form).toBeVisible();
  await page.keyboard.press("Delete");
  await expect(picture.remark).toContainText(/numbered locations.*line 3/);

  await picture.click("a");
  await picture.field("invariant").fill("<img src=x> <=");
  await picture.click("q[1]");
  await expect(picture.form.getByRole("alert")).toBeVisible();
  await expect(picture.field("invariant")).toHaveValue("<img src=x> <=");
  await playground.expectAccessible();
  await picture.field("invariant").press("Escape");
  await expect(picture.form).toHaveCount(0);
  await expect(page.locator("img")).toHaveCount(0);
  expect(await picture.text()).toBe("");
});

test("while the text has an error, the picture stays and changes nothing", async ({ playground, picture, page }) => {
  await playground.open(LAMP);
  const lit = await picture.centreOf("lit");
  await playground.append("process {");
  await playground.expectVerdict("error");
  await picture.drag(lit, { x: lit.x + 60, y: lit.y });
  await page.mouse.dblclick(lit.x + 120, lit.y);
  await expect(picture.remark).toContainText("The text has an error");
  await expect(picture.pane.locator(".location")).toHaveCount(2);
  await picture.expectText().toBe(`${LAMP}process {`);
});

test("a template is changed for all of its copies", async ({ playground, picture }) => {
  await playground.open(example("fischer"));
  await playground.expectVerdict("unreachable");
  await picture.click(picture.pane.locator("text", { hasText: "x > K" }));
  await picture.fill({ guard: "x >= K and id == i" });
  await playground.expectVerdict("reachable");
});

test("the keyboard alone adds, joins, moves and deletes", async ({ playground, picture, page }) => {
  const press = async (...keys: string[]) => {
    for (const key of keys) {
      await page.keyboard.press(key);
      await picture.settled();
    }
  };
  await playground.open(ONE_LOCATION, { draw: 1 });
  await picture.button("Location a").focus();
  await press("l");
  await page.keyboard.type("goal");
  await press("Enter");
  await expect(picture.button("Location goal")).toBeFocused();
  await press("Shift+Tab", "e", "Tab", "Enter");
  await page.keyboard.type("go");
  await press("Enter");
  await picture.expectText().toMatch(/a -> goal on go/);
  await expect(picture.button("Edge from a to goal, go")).toBeFocused();
  await playground.expectAccessible();

  const height = async () => Number(/goal -?\d+,(-?\d+)/.exec(await picture.text())?.[1]);
  const before = await height();
  await press("Shift+Tab", "ArrowDown", "Shift+ArrowDown");
  await expect.poll(height).toBe(before + 60);
  await press("Delete");
  await picture.expectText().not.toContain("goal");
});

test("an UPPAAL model is changed in its own picture", async ({ playground, picture, page }) => {
  await playground.open(LAMP);
  await playground.expectVerdict("reachable");
  const file = { name: "door.xml", mimeType: "", buffer: readFileSync("../tests/views/door.xml") };
  await page.locator("input[type=file]").setInputFiles(file);
  await expect(playground.editor).toContainText("process Door");
  await picture.button("Draw").click();
  await picture.click("open");
  await picture.fill({ name: "wide" });
  await picture.expectText().toContain("E<> Door.wide");

  const label = picture.pane.getByText("shut!");
  const from = await picture.centreOf(label);
  await picture.drag(from, { x: from.x + 25, y: from.y + 40 });
  expectNear(await picture.centreOf(label), { x: from.x + 25, y: from.y + 40 });
  await picture.addLocation(await picture.beside("closed", 0, -120), { name: "locked" });
  await picture.join("closed", "locked", { event: "lock?", guard: "x > 2" });

  const saved = await playground.download(playground.button("Download"));
  expect(saved.text).toMatch(/<name x="-?\d+" y="-?\d+">locked<\/name>/);
  expect(saved.text).toMatch(/chan press, shut, lock;/);
  expect(saved.text).toMatch(/kind="synchronisation" x="-?\d+" y="-?\d+">lock\?</);
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 375, height: 667 } });

  test("a finger adds, joins and moves", async ({ playground, picture, page }) => {
    await playground.open(ONE_LOCATION, { draw: 1 });
    await picture.button("Add location").tap();
    await picture.fill({ name: "goal" });
    await picture.dragByFinger(await picture.centreOf("a"), await picture.centreOf("goal"));
    await picture.fill({ guard: "x > 1" });
    await picture.expectText().toMatch(/a -> goal when x > 1/);

    const before = await picture.text();
    await picture.dragByFinger(await picture.centreOf("goal"), await picture.beside("goal", -30, 50));
    await picture.expectText().not.toBe(before);
    const { x, y } = await picture.centreOf("goal");
    await page.touchscreen.tap(x, y);
    await picture.button("Delete").tap();
    await picture.expectText().not.toContain("goal");
  });
});
