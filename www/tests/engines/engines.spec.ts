// A short pass over the built site in the two engines that the other tests do not use.

import { inflateRawSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { MAX_LINK_LENGTH } from "../../src/sharing/link.ts";
import { fragment } from "../../tools/browser.ts";
import { serve } from "../../tools/server.ts";
import { ALARM, SERVER } from "../models.ts";
import type { Browser } from "./browser.ts";
import { launchFirefox } from "./firefox.ts";
import { launchWebKit } from "./webkit.ts";

const DBM = `[...document.querySelectorAll("table[aria-label=DBM] tr")]
  .map(({ cells }) => [...cells].map((cell) => cell.textContent.trim()).join(" | "))`;

async function openEditAndShare(browser: Browser, address: string) {
  const poll = (expression: string) => expect.poll(() => browser.evaluate(expression), expression);
  const property = (selector: string, name: string) => `document.querySelector(${JSON.stringify(selector)})?.${name}`;
  const expectText = (selector: string, text: string) =>
    poll(property(selector, "textContent")).toEqual(expect.stringContaining(text));
  const expectVerdict = (verdict: string) => poll(property("[role=status]", "dataset.verdict")).toBe(verdict);
  const load = async (link: string) => {
    await browser.visit("about:blank");
    await browser.visit(link);
  };

  await load(address + fragment(ALARM, { view: "zones", step: 2 }));
  await expectVerdict("reachable");
  await poll(DBM).toEqual([
    " | 0 | x | t | since(go)",
    "0 | ≤ 0 | ≤ 5 | ≤ 0 | ≤ 3",
    "x | ≤ −2 | ≤ 0 | ≤ −5 | ≤ −2",
    "t | ≤ 3 | ≤ 5 | ≤ 0 | ≤ 3",
    "since(go) | ≤ 0 | ≤ 2 | ≤ −3 | ≤ 0",
  ]);
  await expectText(".automaton", "start t = 3");

  // Beside the run the editor is wide, so a click in the middle of this line is past its end.
  await browser.click("#tab-run");
  await expectText(".cm-content", "process Alarm");
  await browser.click(".cm-line:nth-last-child(2)");
  await browser.type(" and Alarm.x < 5");
  await expectVerdict("unreachable");

  await browser.click(".header-actions .menu > button");
  await poll(property(".share input", "value")).toEqual(expect.stringContaining("#m="));
  const link = String(await browser.evaluate(property(".share input", "value")));
  const packed = /#m=([\w-]+)/.exec(link)?.[1] ?? "";
  expect(inflateRawSync(Buffer.from(packed, "base64url")).toString()).toBe(`${ALARM.trimEnd()} and Alarm.x < 5\n`);

  await load(link);
  await expectVerdict("unreachable");

  // What is typed after a click on a location is its name, which Done writes into the text.
  await load(address + fragment(ALARM, { draw: 1 }));
  await expectText(".automaton", "armed");
  await browser.click("[data-location=done] > .name");
  await expectText(".part-form", "Location of Alarm");
  await browser.type("rang");
  await browser.click(".part-form [type=submit]");
  await expectText(".cm-content", "reach Alarm.rang");

  const longest = `${address}${fragment(SERVER)}&padding=`.padEnd(MAX_LINK_LENGTH, "x");
  await load(longest);
  await expectText(".checks", "within 4");

  // Each engine has its own inflater, and must refuse a stream that ends early.
  await load(address + fragment(ALARM).slice(0, -12));
  await expectText("[role=alert]", "cut short");
  await expectText(".cm-content", "reach Alarm.rang");
}

for (const [name, launch] of Object.entries({ Firefox: launchFirefox, WebKit: launchWebKit })) {
  test(`${name} opens a link, shows a verdict and a DBM, edits, draws and shares`, async () => {
    const browser = await launch();
    const site = await serve();
    try {
      await openEditAndShare(browser, site.address);
    } finally {
      await Promise.all([browser.close(), site.close()]);
    }
  });
}
