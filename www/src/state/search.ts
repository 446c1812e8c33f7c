// One search, run in slices in the search worker.

import { signal } from "@preact/signals";
import type { Progress } from "../../wasm/zonelab";
import { Core, Interrupted, messageOf } from "../core/client";
import { searchMegabytes } from "../core/memory";
import { type Model, model } from "./model";
import { keyOf, type Query, queries } from "./queries";
import { addResults, dropResults, hasRun, isAnswered } from "./results";

/** How long a slice may overrun once it is unwanted, before its worker is ended. */
const GRACE_MS = 120;
/** How often the counts are shown. A search that is over sooner shows none. */
const PROGRESS_MS = 150;
/** When a search moves to the fast build. This counts slices, because a slow download would use up a time limit. */
const SLICES_BEFORE_FAST_BUILD = 6;

/** The running search. It is `long` once it is worth a Stop button, even if it has yet to give any counts. */
export const running = signal<{ key: string; long?: boolean; progress?: Progress } | undefined>(undefined);

/** The check holds, and the core is now testing whether it holds vacuously. */
export const isVacuityTest = (progress?: Progress) => progress !== undefined && progress.index === progress.count;

/** The worker keeps the runs that it found. If it is lost, their queries are searched again. */
export const searcher = new Core(() => dropResults((result) => hasRun(result) && result.model === model.peek()));

/** The running search has its answer, and the user has stopped its vacuity test. */
let finishing = false;

/** The queries that the user wants searched without a limit on work, each with the model that this applies to. */
const unlimited = new Map<string, Model | undefined>();

export async function search(key: string, about: Model, cancelled: () => boolean, long = false) {
  running.value = { key, long };
  finishing = false;
  let progress: Progress | undefined;
  const ticker = setInterval(() => {
    if (!cancelled()) running.value = { key, long: true, progress };
  }, PROGRESS_MS);
  try {
    // Any limit on nodes turns off the core's own limit on work.
    const maxNodes = unlimited.get(key) === about ? Number.MAX_SAFE_INTEGER : undefined;
    const options = { ...JSON.parse(key), maxMemory: searchMegabytes(), maxNodes };
    let slice = await searcher.call("begin", about.text, options);
    for (let slices = 1; !cancelled() && "progress" in slice; slices++) {
      if (slices === SLICES_BEFORE_FAST_BUILD) void searcher.moveToFastBuild(() => !cancelled() && !finishing);
      progress = slice.progress ?? undefined;
      slice = await searcher.call(finishing ? "finish" : "advance");
    }
    if (!cancelled() && "outcome" in slice) addResults([[key, { model: about, outcome: slice.outcome }]]);
  } catch (error) {
    if (cancelled()) return;
    // The worker was replaced by the fast build's, or was ended because an earlier search would not yield.
    if (error instanceof Interrupted && !finishing) return search(key, about, cancelled, running.peek()?.long);
    addResults([[key, { model: about, failure: messageOf(error) }]]);
  } finally {
    clearInterval(ticker);
  }
}

/** Frees the worker from a search whose answer is no longer wanted. */
export function abandonSearch() {
  searcher.terminateIfLate(GRACE_MS);
  searcher.call("abandon").catch(() => {});
}

/** Makes every unanswered query unknown, at once. */
export function stop() {
  const [about, active] = [model.peek(), running.peek()];
  if (!about) return;
  finishing = isVacuityTest(active?.progress);
  if (finishing) searcher.terminateIfLate(GRACE_MS);
  const open = queries.peek().filter((asked) => !isAnswered(asked) && !(finishing && keyOf(asked) === active?.key));
  const stats = (key: string) => (key === active?.key ? active.progress?.stats : undefined);
  addResults(open.map(keyOf).map((key) => [key, { model: about, stopped: { stats: stats(key) } }]));
}

export function searchAgain(asked: Query) {
  dropResults((_, key) => key === keyOf(asked));
}

/** Searches again, until the user stops it or the memory runs out. */
export function searchWithoutLimit(asked: Query) {
  unlimited.set(keyOf(asked), model.peek());
  searchAgain(asked);
}
