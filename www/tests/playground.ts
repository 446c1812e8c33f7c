// The fixture that every browser test uses: the built site, served from a sub-path.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import type { AxeResults } from "axe-core";
import { fragment } from "../tools/browser.ts";
import { type Site, serve } from "../tools/server.ts";

export { expect, fragment };

export const example = (name: string) => readFileSync(`../models/${name}.zl`, "utf8");

/** Where something is, once that has been the same for a few frames: panes take their size from what they draw. */
export async function settledBox(locator: Locator) {
  for (let box = await locator.boundingBox(); ; ) {
    for (let frame = 0; frame < 5; frame++) await locator.page().evaluate("new Promise(requestAnimationFrame)");
    const later = await locator.boundingBox();
    if (later && JSON.stringify(later) === JSON.stringify(box)) return later;
    box = later;
  }
}

export class Playground {
  readonly status: Locator;
  readonly editor: Locator;
  readonly view: Locator;

  constructor(
    readonly page: Page,
    readonly address: string,
  ) {
    this.status = page.getByRole("status");
    this.editor = page.getByRole("textbox", { name: "Model" });
    this.view = page.getByRole("tabpanel");
  }

  /** Visits the page, by a link if a model is given. */
  async open(model?: string, keys?: Record<string, string | number>) {
    await this.page.goto(this.address + (model === undefined ? "" : fragment(model, keys)));
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  async expectVerdict(verdict: "reachable" | "unreachable" | "unknown" | "error") {
    await expect(this.status).toHaveAttribute("data-verdict", verdict);
  }

  async openExample(name: string) {
    await this.button("Examples").click();
    await this.exampleButton(name).click();
  }

  exampleButton(name: string): Locator {
    const title = example(name).split("\n")[0]?.slice(2);
    return this.page.getByRole("button", { name: title }).first();
  }

  /** Puts this in place of the whole text, as a paste would. */
  async paste(text: string) {
    await this.editor.press("ControlOrMeta+a");
    await this.editor.evaluate((editor, pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", pasted);
      editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, text);
  }

  /** Types at the end of the text. */
  async append(text: string) {
    await this.editor.press("ControlOrMeta+End");
    await this.page.keyboard.insertText(text);
  }

  /** The link that Share offers. */
  async share(): Promise<string> {
    await this.button("Share").click();
    const field = this.page.getByLabel("Link to this view");
    await expect(field).toHaveValue(/#m=/);
    const link = await field.inputValue();
    await this.page.keyboard.press("Escape");
    return link;
  }

  /** The file that this click saves. */
  async download(button: Locator): Promise<{ name: string; text: string }> {
    const [file] = await Promise.all([this.page.waitForEvent("download"), button.click()]);
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
  }

  /** The text of each cell, row by row. */
  cells(table: Locator): Promise<string[][]> {
    return table.evaluate(({ rows }: HTMLTableElement) =>
      [...rows].map(({ cells }) => [...cells].map((cell) => cell.textContent.trim())),
    );
  }

  /** axe-core finds nothing in what is on screen, in either theme. */
  async expectAccessible() {
    await this.page.addScriptTag({ path: createRequire(import.meta.url).resolve("axe-core/axe.min.js") });
    await expect(this.page.locator(".outdated")).toHaveCount(0);
    for (const colorScheme of ["dark", "light"] as const) {
      await this.page.emulateMedia({ colorScheme });
      await expect(this.page.locator("html")).toHaveAttribute("data-theme", colorScheme);
      const { violations } = await this.page.evaluate<AxeResults>("axe.run()");
      const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
      expect(found, `in the ${colorScheme} theme`).toEqual([]);
    }
  }
}

export const test = base.extend<{ playground: Playground; site: Site; warmUp: boolean }>({
  warmUp: [false, { option: true }],
  site: async ({ warmUp }, use) => {
    const site = await serve();
    // The warm-up would take a core for seconds in every test, so its worker gets a script that does nothing.
    site.intercept((path, response) => {
      if (!warmUp && path.includes("warm-up-worker"))
        response.writeHead(200, { "content-type": "text/javascript" }).end();
    });
    await use(site);
    await site.close();
  },
  // Every test also sees that the page throws nothing, and asks no other host for anything.
  playground: async ({ page, site }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(String(error.stack)));
    page.on("request", (request) => {
      if (/^https?:\/\/(?!(127\.0\.0\.1|localhost):)/.test(request.url()))
        faults.push(`a request for ${request.url()}`);
    });
    await use(new Playground(page, site.address));
    expect(faults).toEqual([]);
  },
});
