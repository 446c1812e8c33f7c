// The playground in a frame of another site's page.

import type { Page } from "@playwright/test";
import { type Site, serve } from "../tools/server.ts";
import { ALARM, SERVER } from "./models.ts";
import { expect, fragment, test } from "./playground.ts";

let course: Site;
test.beforeEach(async () => {
  course = await serve();
});
test.afterEach(() => course.close());

/** Visits a course page with this HTML. Only its port differs, since some browsers deny storage to other hosts. */
async function visitCourse(page: Page, html: string) {
  course.intercept((_, response) => response.writeHead(200, { "content-type": "text/html" }).end(html));
  await page.goto("about:blank");
  await page.goto(course.address);
  const frame = page.frameLocator("iframe");
  return {
    frame,
    editor: frame.getByRole("textbox", { name: "Model" }),
    button: (name: string | RegExp) => frame.getByRole("button", { name, exact: true }),
  };
}

const iframe = (link: string, attributes = "") =>
  `<iframe src="${link}&embed=1" ${attributes} width="100%" height="640"></iframe>`;

test("the embed form drops the header, and works in a frame", async ({ playground, page }) => {
  await playground.open(ALARM, { step: 1 });
  await expect(page.locator(".run-position")).toHaveText("Step 1 of 2");
  await playground.button("Share").click();
  const field = page.getByLabel("Embed in a course page");
  await expect(field).toHaveValue(/<iframe/);
  const { frame } = await visitCourse(page, await field.inputValue());
  await expect(frame.locator(".run-position")).toHaveText("Step 1 of 2");
  await expect(frame.getByRole("banner")).toHaveCount(0);
  await expect(frame.getByRole("link", { name: "Open in zonelab" })).toHaveAttribute(
    "href",
    /#m=[\w-]+&crc=\w{8}&check=rings&step=1$/,
  );
});

test("an edit in an embed is offered on the next visit, and stays under Drafts", async ({ playground, page }) => {
  const html = iframe(playground.address + fragment(ALARM));
  const { frame, editor, button } = await visitCourse(page, html);
  await editor.press("ControlOrMeta+End");
  await page.keyboard.insertText("# my homework");
  await expect(editor).toContainText("# my homework");

  await visitCourse(page, html);
  await expect(editor).toContainText("process Alarm");
  await expect(editor).not.toContainText("# my homework");
  await button("Open your version").click();
  await expect(editor).toContainText("# my homework");
  await button("Drafts").click();
  await button("The original model").click();
  await expect(editor).not.toContainText("# my homework");

  await visitCourse(page, iframe(playground.address + fragment(SERVER)));
  await expect(editor).toContainText("process Server");
  await expect(frame.getByText("You edited this model")).toHaveCount(0);
  await button("Drafts").click();
  await button(/^An alarm/).click();
  await expect(editor).toContainText("# my homework");
});

test("a reload of an embed keeps its edit, and its way back to the original", async ({ playground, page }) => {
  await playground.open(ALARM, { embed: 1 });
  await playground.append("# mine");
  await page.waitForFunction("history.state?.draft");
  await page.reload();
  await expect(playground.editor).toContainText("# mine");
  await playground.expectAccessible();
  await playground.button("Drafts").click();
  await playground.button("The original model").click();
  await expect(playground.editor).not.toContainText("# mine");
});

test("a sandboxed frame that cannot load says what to add, and that works", async ({ playground, page }) => {
  const link = playground.address + fragment(ALARM);
  const { frame } = await visitCourse(page, iframe(link, 'sandbox="allow-scripts"'));
  await expect(frame.getByRole("alert")).toContainText("allow-same-origin");
  await expect(frame.getByLabel("Link to this model")).toHaveValue(link);

  await visitCourse(page, iframe(link, 'sandbox="allow-scripts allow-same-origin"'));
  await expect(frame.getByRole("status")).toHaveAttribute("data-verdict", "reachable");
});

test("a sandboxed frame works if the server allows any origin", async ({ playground, page, site }) => {
  site.intercept((_, response) => response.setHeader("access-control-allow-origin", "*"));
  const link = playground.address + fragment(ALARM, { view: "simulate" });
  const { frame, editor } = await visitCourse(page, iframe(link, 'sandbox="allow-scripts"'));
  await expect(frame.getByRole("status")).toHaveAttribute("data-verdict", "reachable");
  await expect(frame.locator(".automaton")).toContainText("start t = 3");
  await frame.getByLabel(/^The delay before go/).press("Enter");
  await expect(frame.getByRole("tabpanel")).toContainText("At time 2");

  await editor.press("ControlOrMeta+End");
  await page.keyboard.insertText("# mine");
  await expect(frame.getByText("not allowed to store drafts")).toBeVisible();
});
