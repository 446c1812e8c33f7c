// Browser features that are missing, or that throw.

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { ALARM, SERVER } from "./models.ts";
import { expect, test } from "./playground.ts";

const REFUSE = '() => { throw new DOMException("refused", "SecurityError"); }';

test("opened from a file, the page says what to do", async ({ page }) => {
  await page.goto(pathToFileURL(resolve("dist/index.html")).href);
  await expect(page.getByRole("alert")).toContainText("python3 -m http.server");
});

const withoutCss = (part: string) => `CSS.supports = (condition) => !condition.includes("${part}")`;
const LACKS = {
  "WebAssembly with SIMD": "WebAssembly.validate = () => false",
  "web workers": "delete window.Worker",
  "compression streams": "delete window.DecompressionStream",
  "Array.toSorted": "delete Array.prototype.toSorted",
  "the CSS selector :has()": withoutCss(":has("),
  "CSS container queries": withoutCss("container-type"),
  "the CSS function color-mix()": withoutCss("color-mix("),
};

for (const [feature, script] of Object.entries(LACKS)) {
  test(`a browser without ${feature} is told so`, async ({ playground, page }) => {
    await page.addInitScript(script);
    await playground.open();
    await expect(page.getByRole("alert")).toContainText(`zonelab needs ${feature}, which this browser lacks`);
  });
}

test("a page whose script cannot be fetched says so", async ({ playground, page }) => {
  await page.route("**/assets/index-*.js", (route) => route.abort());
  await playground.open();
  await expect(page.getByRole("alert")).toContainText("zonelab could not be loaded");
});

test("while the history refuses changes the page works, and the address catches up", async ({ playground, page }) => {
  await page.addInitScript(`history.pushState = history.replaceState = ${REFUSE}`);
  await playground.open(SERVER);
  await playground.append("# typed");
  await playground.openExample("fischer");
  await expect(playground.button("mutual exclusion")).toBeVisible();
  await playground.button("Drafts").click();
  await playground.button(/^A server/).click();
  await expect(playground.editor).toContainText("# typed");

  await page.evaluate("delete history.pushState; delete history.replaceState");
  await expect(page).toHaveURL(playground.address);
  await page.reload();
  await expect(playground.editor).toContainText("# typed");
});

test("where workers are forbidden the page says so, and the text can be saved", async ({ playground, page }) => {
  await page.addInitScript(`window.Worker = function () { (${REFUSE})(); }`);
  await playground.open(ALARM);
  await expect(playground.status).toContainText("needs a web worker");
  await playground.append("# typed");
  expect((await playground.download(playground.button("Download"))).text).toBe(`${ALARM}# typed`);
});

for (const [how, getter] of Object.entries({ missing: "() => undefined", forbidden: REFUSE })) {
  test(`the page works with the clipboard, persistence and service workers ${how}`, async ({ playground, page }) => {
    await page.addInitScript(`for (const name of ["clipboard", "storage", "serviceWorker"])
      Object.defineProperty(navigator, name, { get: ${getter} })`);
    await playground.open(SERVER);
    await playground.append("# typed");
    await playground.expectVerdict("unreachable");
    await playground.button("Share").click();
    await expect(page.getByText("Select the text and copy it.")).toBeVisible();
  });
}
