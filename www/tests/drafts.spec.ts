import { ALARM, SERVER } from "./models.ts";
import { expect, Playground, test } from "./playground.ts";

test("a draft survives a reload straight after typing, with its view", async ({ playground, page }) => {
  await playground.open(SERVER, { check: "within 3" });
  await playground.append("# typed");
  // A reload from outside the page would race the change of address that the first edit makes.
  await expect(page).toHaveURL(playground.address);
  await playground.append(" just now");
  await expect(playground.editor).toContainText("# typed just now");
  await page.reload();
  await expect(playground.editor).toContainText("# typed just now");
  await expect(playground.button("within 3")).toHaveAttribute("aria-current", "true");
  expect(page.url()).toBe(playground.address);
});

test("opening a link or an example, and editing that, never destroys a draft", async ({ playground, page }) => {
  await playground.open(SERVER);
  await playground.append("# first");
  await playground.open(ALARM);
  await expect(playground.editor).toContainText("process Alarm");
  await playground.open();
  await expect(playground.editor).toContainText("# first");

  await playground.openExample("fischer");
  await playground.append("# second");
  await page.goBack();
  await expect(playground.editor).toContainText("# first");

  await playground.button("Drafts").click();
  await expect(page.locator(".draft")).toHaveText([/^Fischer/, /^A server/]);
  await playground.expectAccessible();
  await playground.button(/^Fischer/).click();
  expect((await playground.download(playground.button("Download"))).text).toContain("# second");
});

test("two tabs on one draft keep both versions", async ({ playground, page, context }) => {
  await playground.open(SERVER);
  await playground.append("# shared\n");
  await expect(page).toHaveURL(playground.address);
  const other = new Playground(await context.newPage(), playground.address);
  await other.open();
  await expect(other.editor).toContainText("# shared");

  await other.append("# from the second tab");
  await expect(other.editor).toContainText("# from the second tab");
  await other.page.reload();
  await playground.append("# from the first tab");
  await expect(playground.editor).toContainText("# from the first tab");
  await page.reload();
  await other.page.reload();
  await expect(playground.editor).toContainText("# from the first tab");
  await expect(other.editor).toContainText("# from the second tab");
});

test("a deleted draft can be brought back", async ({ playground, page }) => {
  await playground.open(SERVER);
  await playground.append("# precious");
  await playground.button("New").click();
  await playground.button(/^Write a model/).click();
  await playground.expectVerdict("reachable");
  await playground.button("Drafts").click();
  await playground.button("Delete A server").click();
  expect(await page.evaluate("localStorage.length")).toBe(0);
  await playground.button("Undo").click();
  await playground.open();
  await expect(playground.editor).toContainText("# precious");
});

test("version 1 of a stored draft opens for ever, and other entries are left alone", async ({ playground, page }) => {
  const entries = {
    "zonelab.draft.a": JSON.stringify({ version: 1, text: ALARM, file: "alarm.zl", saved: 1_700_000_000_000 }),
    "zonelab.draft.b": JSON.stringify({ version: 2, content: "of a later release" }),
    "zonelab.draft.c": "{not JSON",
    "zonelab.draft.d": "null",
  };
  await page.addInitScript((stored) => Object.assign(localStorage, stored), entries);
  await playground.open();
  await playground.expectVerdict("reachable");
  expect(await playground.download(playground.button("Download"))).toEqual({ name: "alarm.zl", text: ALARM });
  expect(await page.evaluate("({ ...localStorage })")).toEqual(entries);
});

test("the first edit asks for persistent storage, and Drafts warns of eviction", async ({ playground, page }) => {
  await page.addInitScript("window.requests = 0; navigator.storage.persist = async () => ++requests < 0");
  await playground.open(SERVER);
  await playground.expectVerdict("unreachable");
  expect(await page.evaluate("requests")).toBe(0);
  await playground.append("# one");
  await playground.append(" and two");
  await playground.button("Drafts").click();
  await expect(page.getByText("A browser may delete drafts")).toBeVisible();
  expect(await page.evaluate("requests")).toBe(1);
});

const BROKEN_STORAGE = {
  full: `for (let size = 1 << 22, key = 0; size > 0; ) {
    try { localStorage.setItem("filler " + key++, "x".repeat(size)); } catch { size >>= 1; }
  }`,
  forbidden: `Object.defineProperty(window, "localStorage", { get() { throw new DOMException("no", "SecurityError"); } })`,
};

for (const [name, script] of Object.entries(BROKEN_STORAGE)) {
  test(`with storage ${name} the page works, warns, and keeps the text for the visit`, async ({ playground, page }) => {
    await page.addInitScript(script);
    await playground.open(SERVER);
    await playground.append('check "mine" reach Server.busy');
    await playground.button("mine").click();
    await playground.expectVerdict("reachable");
    await expect(page.getByText("storage is full or turned off")).toBeVisible();
    await playground.button("Dark theme").click();

    await playground.open(ALARM);
    await expect(playground.editor).toContainText("process Alarm");
    await playground.button("Drafts").click();
    await playground.button(/^A server/).click();
    expect((await playground.download(playground.button("Download it"))).text).toContain('check "mine"');
  });
}
