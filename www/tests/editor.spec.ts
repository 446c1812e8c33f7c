import { ALARM, SERVER, TCHECKER } from "./models.ts";
import { expect, test } from "./playground.ts";

test("both languages are coloured, and a clock by its kind", async ({ playground }) => {
  const { editor } = playground;
  await playground.open(ALARM);
  await playground.expectVerdict("reachable");
  await expect(editor.locator(".future")).toHaveText(["t", "t", "t"]);
  await expect(editor.locator(".history")).toHaveText(["x", "x", "x", "since"]);
  await expect(editor.locator(".keyword", { hasText: "timeout" })).toHaveCount(1);
  await expect(editor.locator(".remark")).toHaveText("# An alarm");

  await playground.open(TCHECKER);
  await expect(editor.locator(".keyword", { hasText: "provided" })).toHaveCount(1);
  await expect(editor.locator(".history")).toHaveText(["x", "x"]);
});

test("completion offers the declared names that fit", async ({ playground, page }) => {
  await playground.open(SERVER);
  await playground.expectVerdict("unreachable");
  await playground.append("check reach ");
  await expect(async () => {
    await page.keyboard.press("Control+Space");
    await expect(page.getByRole("option", { name: /^request/ })).toBeVisible({ timeout: 1000 });
  }).toPass();
  await page.keyboard.type("Server.");
  await expect(page.getByRole("listbox").locator(".cm-completionLabel")).toHaveText(["busy", "idle", "x"]);
  await page.getByRole("option", { name: "busy" }).click();
  await expect(playground.button("reach Server.busy")).toBeVisible();
});

test("an error names its place, and its mend is one click and can be undone", async ({ playground, page }) => {
  await playground.open(SERVER.replace("busy -> idle", "busy -> idel"));
  await playground.expectVerdict("error");
  await expect(playground.status).toHaveText("Not checked: the model has 1 error on line 10.");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("idel");
  await playground.expectAccessible();

  await playground.button("Change to “idle”").click();
  await playground.expectVerdict("unreachable");
  await expect(playground.editor).toContainText("busy -> idle on reply");
  await page.keyboard.press("ControlOrMeta+z");
  await playground.expectVerdict("error");
});

test("columns are right after non-ASCII text", async ({ playground, page }) => {
  await playground.open(`${SERVER}check "é≤😀" reach Server.bsy\n`);
  await expect(page.locator(".cm-lintRange-error")).toHaveText("bsy");
  await playground.button("line 16:26").click();
  expect(await page.evaluate("String(getSelection())")).toBe("bsy");
});

const accented = SERVER.replace("# A server", "# A café’s server");
const utf16 = Buffer.from(`\uFEFF${accented}`, "utf16le");
const FILES: Record<string, Buffer> = {
  "UTF-8 with a mark": Buffer.from(`\uFEFF${accented}`),
  "UTF-16, little end first": utf16,
  "UTF-16, big end first": Buffer.from(utf16).swap16(),
  "Windows-1252": Buffer.from(accented.replace("’", "\x92"), "latin1"),
  CRLF: Buffer.from(accented.replaceAll("\n", "\r\n")),
  CR: Buffer.from(accented.replaceAll("\n", "\r")),
  "tabs and no-break spaces": Buffer.from(accented.replaceAll("  ", "\t").replaceAll(" -> ", "\u00A0->\u00A0")),
  "no final line break": Buffer.from(accented.trimEnd()),
};

test("files open as people save them", async ({ playground, page }) => {
  for (const [name, buffer] of Object.entries(FILES)) {
    await test.step(name, async () => {
      await playground.open(ALARM);
      await playground.expectVerdict("reachable");
      await page.locator("input[type=file]").setInputFiles({ name: "server.zl", mimeType: "text/plain", buffer });
      await playground.expectVerdict("unreachable");
      await expect(page.locator(".cm-line").first()).toHaveText("# A café’s server");
      await playground.button("two replies").click();
      await expect(playground.editor.locator(".highlighted").last()).toHaveText(
        "busy -> idle on reply when x == 4 do reset x",
      );
    });
  }
});

test("and paste as people copy them", async ({ playground, page }) => {
  const broken = accented.replace("busy -> idle", "busy -> idel");
  for (const text of [
    `\uFEFF${broken}`,
    broken.replaceAll("\n", "\r\n"),
    broken.replaceAll("\n", "\r"),
    broken.replaceAll(" ", "\u00A0"),
  ]) {
    await playground.open(ALARM);
    await playground.expectVerdict("reachable");
    await playground.paste(text);
    await expect(page.locator(".cm-lintRange-error")).toHaveText("idel");
    await playground.button("Change to “idle”").click();
    await playground.expectVerdict("unreachable");
  }
});

test("a file that is no model is told what it is, and the text stays", async ({ playground, page }) => {
  await playground.open(SERVER);
  const png = Buffer.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 0, 0, 1, 2]);
  await page.locator("input[type=file]").setInputFiles({ name: "photo.png", mimeType: "image/png", buffer: png });
  await expect(page.getByRole("alert")).toContainText(/photo\.png was not opened: .*(binary|image)/);
  await expect(playground.editor).toContainText("process Server");

  await playground.paste('<?xml version="1.0"?>\n<svg></svg>');
  await expect(page.getByRole("list", { name: "Problems" })).toContainText("an XML file or a web page");
});

test("a dropped file opens, and downloads under its name", async ({ playground }) => {
  await playground.open(SERVER);
  await playground.editor.evaluate((editor, text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "walk.tck"));
    editor.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, TCHECKER);
  await playground.expectVerdict("reachable");
  expect(await playground.download(playground.button("Download"))).toEqual({ name: "walk.tck", text: TCHECKER });
});
