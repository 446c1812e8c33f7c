import type { Page } from "@playwright/test";
import { ALARM, SERVER } from "./models.ts";
import { expect, test } from "./playground.ts";

const welcome = (page: Page) => page.getByRole("region", { name: "Start here" });

test("the first visit shows a plain example, checked, with its run", async ({ playground, page }) => {
  await playground.open();
  await expect(playground.status).toContainText("Fails");
  await expect(page.locator(".check.good")).toContainText("the first 20 seconds are lit");
  await expect(page.locator(".run-sentence")).toContainText("At time 30");
  await expect(page.locator(".automaton").last()).toContainText("y ≤ 40");
  await expect(page.locator("main")).not.toContainText(/until\(|∞|future/);
  await expect(page.locator(".problem")).toHaveCount(0);
  await playground.expectAccessible();

  // Its comment suggests this.
  const { text } = await playground.download(playground.button("Download"));
  await playground.paste(text.replace("LIT = 30", "LIT = 45"));
  await expect(page.locator(".check.good")).toHaveCount(2);
});

test("each of the four ways to start leads somewhere", async ({ playground, page }) => {
  const choose = async (name: string) => {
    await page.goto("about:blank");
    await playground.open();
    await welcome(page).getByRole("button", { name }).click();
  };
  await choose("Start the course");
  await expect(page.getByRole("region", { name: "Learn" })).toBeVisible();
  await choose("Try an example");
  await playground.exampleButton("fischer").click();
  await expect(playground.button("mutual exclusion")).toBeVisible();
  await expect(welcome(page)).toBeHidden();
  await choose("Draw a model");
  await expect(page).toHaveURL(/draw=1/);
  const chooser = page.waitForEvent("filechooser");
  await choose("Open a file");
  await (await chooser).setFiles({ name: "alarm.zl", mimeType: "text/plain", buffer: Buffer.from(ALARM) });
  await expect(playground.editor).toContainText("process Alarm");
});

test("the greeting stays dismissed, can be found again, and is in no link", async ({ playground, page }) => {
  await playground.open();
  await expect(welcome(page)).toBeVisible();
  const link = await playground.share();
  await page.goto("about:blank");
  await page.goto(link);
  await playground.expectVerdict("reachable");
  await expect(welcome(page)).toBeHidden();

  await playground.open();
  await playground.button(/^Hide this/).click();
  await page.reload();
  await playground.expectVerdict("reachable");
  await expect(welcome(page)).toBeHidden();
  await playground.button("Start here").click();
  await expect(welcome(page)).toBeVisible();
});

test("New starts a model in either language", async ({ playground }) => {
  await playground.open(SERVER);
  for (const [choice, file] of [
    [/^Write a model/, "my-model.zl"],
    [/^Write an UPPAAL model/, "p.xml"],
  ] as const) {
    await playground.button("New").click();
    await playground.button(choice).click();
    await playground.expectVerdict("reachable");
    expect((await playground.download(playground.button("Download"))).name).toBe(file);
  }
});

test("an example's status goes straight to the check that has a run", async ({ playground, page }) => {
  await playground.open(ALARM);
  await playground.expectVerdict("reachable");
  await page.evaluate(`window.shown = new Set(); new MutationObserver(() => {
    shown.add(document.querySelector(".check.selected .check-name")?.textContent);
  }).observe(document.body, { subtree: true, childList: true, attributes: true })`);
  await playground.openExample("deadline");
  await expect(page.locator(".check.selected")).toContainText("within 3");
  const shown = await page.evaluate<string[]>("[...shown]");
  expect(shown).toContain("within 3");
  expect(shown).not.toContain("within 4");
});

test("a slip keeps the model in view, and another model does not", async ({ playground, page }) => {
  await playground.open(SERVER, { check: "within 3" });
  await playground.expectVerdict("reachable");
  await playground.paste(SERVER.replace("request", "reqest").replace("two replies", 'two" replies'));
  await playground.expectVerdict("error");
  await expect(page.locator(".check.outdated")).toHaveCount(3);
  await expect(page.locator(".automaton")).toContainText("busy");

  await playground.paste("process Mine {\n  initial location here\n  here -> there\n}\ncheck reach Mine.there\n");
  await expect(page.locator(".check, .automaton, .timeline")).toHaveCount(0);
  await playground.paste("process Mine { initial location here }\ncheck reach Mine.here\n");
  await playground.expectVerdict("reachable");
});
