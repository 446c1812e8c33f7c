// Measures the built site: the download before the first answer, how soon typing and Stop are answered, and dragging.

import { readFileSync } from "node:fs";
import { chromium, type Page } from "@playwright/test";
import { TYPING_PAUSE_MS } from "../src/state/pause.ts";
import { fragment, launchOptions } from "./browser.ts";
import { dragIntervals } from "./dragging.ts";
import { bytesOf, firstVisit } from "./first-visit.ts";
import { serve } from "./server.ts";

const ROUNDS = 9;
const model = (name: string) => readFileSync(`../models/${name}.zl`, "utf8");

const site = await serve();
const browser = await chromium.launch(launchOptions);
const page = await (await browser.newContext({ serviceWorkers: "block" })).newPage();

/** The time from the page's next event of this type to the frame that shows a new verdict. */
async function timeToVerdict(page: Page, type: string, act: () => Promise<void>): Promise<number> {
  await page.evaluate(`window.timed = new Promise((resolve) => addEventListener("${type}", ({ timeStamp }) => {
    let wasAbsent = !document.querySelector("[data-verdict]");
    const observer = new MutationObserver(() => {
      if (!document.querySelector("[data-verdict]")) wasAbsent = true;
      else if (wasAbsent) requestAnimationFrame(() => resolve(performance.now() - timeStamp, observer.disconnect()));
    });
    observer.observe(document.body, { subtree: true, childList: true, attributes: true });
  }, { once: true, capture: true })); undefined`);
  await act();
  return page.evaluate("window.timed");
}

function summary(times: number[]): string {
  const sorted = times.toSorted((a, b) => a - b).map(Math.round);
  return `median ${sorted[times.length >> 1]} ms, worst ${sorted.at(-1)} ms`;
}

const files = await firstVisit(page, site);
const report = (bytes: number, what: string) => console.log(`${(bytes / 1000).toFixed(1).padStart(8)} KB  ${what}`);
for (const { gzippedBytes, path } of files) report(gzippedBytes, path);
report(bytesOf(files.filter((file) => file.isBeforeAnswer)), "gzipped, in all, before the first answer");
report(bytesOf(files), "for the whole first screen");

for (const name of ["deadline", "lamp", "fischer", "retransmission"]) {
  await page.goto(site.address + fragment(model(name)));
  await page.waitForSelector("[data-verdict]");
  await page.getByRole("textbox").press("ControlOrMeta+End");
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    await page.waitForTimeout(500);
    times.push((await timeToVerdict(page, "keydown", () => page.keyboard.press("Space"))) - TYPING_PAUSE_MS);
  }
  console.log(`Keystroke to answer on ${name}.zl, beyond the pause of ${TYPING_PAUSE_MS} ms: ${summary(times)}`);
}

const intervals = await dragIntervals(page, site.address);
const rate = (1000 * intervals.length) / intervals.reduce((sum, interval) => sum + interval, 0);
console.log(`Dragging one of 50 locations: ${rate.toFixed(1)} frames a second; between frames ${summary(intervals)}`);

await page.goto(site.address + fragment(model("fischer").replace(/const N = \d+/, "const N = 30")));
const stops = [];
for (let round = 0; round < ROUNDS; round++) {
  const stop = page.getByRole("button", { name: "Stop" });
  await stop.waitFor();
  await page.waitForTimeout(1500);
  stops.push(await timeToVerdict(page, "click", () => stop.click()));
  await page.getByRole("button", { name: "Search again" }).first().click();
}
console.log(`Stop to "unknown" on Fischer with 30 processes: ${summary(stops)}`);

await browser.close();
await site.close();
