// What a first visit fetches, in order.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import type { Site } from "./server.ts";

export interface Fetched {
  path: string;
  gzippedBytes: number;
  isBeforeAnswer: boolean;
}

export const bytesOf = (files: Fetched[]) => files.reduce((sum, { gzippedBytes }) => sum + gzippedBytes, 0);

/** Opens the site that is served from `dist`, and waits for the whole first screen. */
export async function firstVisit(page: Page, site: Site): Promise<Fetched[]> {
  const fetched = new Map<string, boolean>();
  let isBeforeAnswer = true;
  site.intercept((asked) => {
    const path = asked === "/" ? "/index.html" : asked;
    if (path === "/first-answer") isBeforeAnswer = false;
    else if (!fetched.has(path)) fetched.set(path, isBeforeAnswer);
  });
  // The page reports its first verdict, or on a busy machine its first counts, to the server. It waits for the reply,
  // so that no later request gets ahead.
  await page.addInitScript(`new MutationObserver((_, observer) => {
    if (!document.querySelector("[data-verdict], .check-counts")) return;
    observer.disconnect();
    const report = new XMLHttpRequest();
    report.open("GET", "first-answer", false);
    report.send();
  }).observe(document, { subtree: true, childList: true, attributes: true })`);
  await page.goto(site.address);
  for (const part of [".automaton", ".timeline", ".cm-editor"]) await page.waitForSelector(part);
  site.intercept();
  return [...fetched].map(([path, isBeforeAnswer]) => ({
    path,
    gzippedBytes: gzipSync(readFileSync(`dist${path}`)).length,
    isBeforeAnswer,
  }));
}
