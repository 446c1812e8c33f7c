// Answers the model's queries one at a time, the selected one first.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Diagnostic, Outcome, Progress, Stats } from "../../wasm/zonelab";
import { Core, Interrupted, messageOf } from "../core/client";
import { opened, seekingRun } from "./document";
import { current, inspection, type Model, model } from "./model";
import { check, labels } from "./view";

/** These are also the options that ask the core for it. */
export type Query = { check: string } | { labels: string[] };

export interface Result {
  /** The model that it is about. Once there is another, the result is outdated. */
  model: Model;
  outcome?: Outcome;
  /** In place of an outcome: the user stopped the search, at these counts if it had any. */
  stopped?: { stats?: Stats };
  /** In place of an outcome: why the worker gave none. */
  failure?: string;
}

/** How long a slice may overrun once it is unwanted, before its worker is ended. */
const GRACE_MS = 120;

export const keyOf = (query: Query) => JSON.stringify(query);

const results = signal(new Map<string, Result>());

/** How often the counts are shown. A search that is over sooner shows none. */
const PROGRESS_MS = 150;
/** Counted in slices and not in time, which a slow start would use up. */
const SLICES_BEFORE_SPEED_UP = 6;

/** Phones end a tab long before it reaches the core's own limit on memory. */
function memoryLimit(): number | undefined {
  const { deviceMemory: gigabytes = matchMedia("(pointer: coarse)").matches ? 2 : 8 } = navigator as {
    deviceMemory?: number;
  };
  return gigabytes < 8 ? Math.ceil(200 * gigabytes) : undefined;
}

/** The search under way. It is `long` once it is worth a Stop button, even if it has yet to give any counts. */
export const running = signal<{ key: string; long?: boolean; progress?: Progress } | undefined>(undefined);

/** The check holds, and the core is looking whether it does so for the wrong reason. */
export const isSecondLook = (progress?: Progress) => progress !== undefined && progress.index === progress.count;

export const hasRun = ({ outcome }: Result) => Boolean(outcome?.witness ?? outcome?.findings.some(({ run }) => run));

/** Runs the searches, and keeps their runs. Should those be lost, they are searched for again. */
export const searcher = new Core(() => {
  results.value = new Map([...results.peek()].filter(([, result]) => !hasRun(result) || result.model !== model.peek()));
});

/** The latest result for a query, which may be outdated. */
export const resultOf = (query: Query) => results.value.get(keyOf(query));

const isAnswered = (query: Query) => model.value !== undefined && resultOf(query)?.model === model.value;

/** There is a result, and it is about the text on screen. */
export const isCurrent = (query: Query) => current.value && isAnswered(query);

const checks = computed(() => model.value?.outline.checks.map(({ name }) => ({ check: name })) ?? []);

/** The selected query; undefined until there is a model. */
export const query = computed<Query | undefined>(() => {
  if (!model.value) return undefined;
  if (check.value !== null) return { check: check.value };
  if (labels.value !== null) return { labels: labels.value };
  return checks.value[0] ?? { labels: model.value.outline.suggestedLabels };
});

/** The model's checks, and before them the selected query if it is none of them. */
export const queries = computed<Query[]>(() => {
  const selected = query.value;
  const listed = !selected || checks.value.some((other) => keyOf(other) === keyOf(selected));
  return listed ? checks.value : [selected, ...checks.value];
});

export interface Noted {
  diagnostic: Diagnostic;
  /** The query whose search found a run that leads to it. */
  runOf?: Query;
}

/** The reading's diagnostics, and those that the searches have added. */
export const diagnostics = computed<Noted[]>(() => {
  const identity = ({ from, message }: Diagnostic) => `${from} ${message}`;
  const read = inspection.value?.diagnostics ?? [];
  const found = new Map(read.map((diagnostic) => [identity(diagnostic), { diagnostic } as Noted]));
  if (inspection.value?.text === model.value?.text) {
    for (const asked of queries.value.filter(isAnswered)) {
      for (const { diagnostic, run } of resultOf(asked)?.outcome?.findings ?? []) {
        const known = found.has(identity(diagnostic));
        if (!known || (run && keyOf(asked) === keyOf(query.value ?? asked)))
          found.set(identity(diagnostic), { diagnostic, runOf: run && asked });
      }
    }
  }
  return [...found.values()];
});

/** The key of the query to work on. */
const wanted = computed<string | undefined>(() => {
  if (!current.value || !query.value) return undefined;
  if (!isAnswered(query.value)) return keyOf(query.value);
  // Looking at an answer does not disturb the search under way.
  const open = queries.value.filter((asked) => !isAnswered(asked)).map(keyOf);
  return open.find((key) => key === running.peek()?.key) ?? open[0];
});

/** The first answer, error or count has been shown. Downloads that can wait, wait for this. */
export const underWay = signal(false);

function record(entries: [string, Result][]) {
  results.value = new Map([...results.peek(), ...entries]);
}

/** The search under way has its answer, and was told to give up its second look at it. */
let finishing = false;

/** The queries that the user wants searched on where the core would give up, and the model that this was said of. */
const insisted = new Map<string, Model | undefined>();

async function search(key: string, about: Model, cancelled: () => boolean, long = false) {
  running.value = { key, long };
  finishing = false;
  let progress: Progress | undefined;
  const ticker = setInterval(() => {
    if (!cancelled()) running.value = { key, long: true, progress };
  }, PROGRESS_MS);
  try {
    // The core gives up only if it is told no limit.
    const maxNodes = insisted.get(key) === about ? Number.MAX_SAFE_INTEGER : undefined;
    let slice = await searcher.call("begin", about.text, { ...JSON.parse(key), maxMemory: memoryLimit(), maxNodes });
    for (let slices = 1; !cancelled() && "progress" in slice; slices++) {
      if (slices === SLICES_BEFORE_SPEED_UP) void searcher.speedUp(() => !cancelled() && !finishing);
      progress = slice.progress ?? undefined;
      slice = await searcher.call(finishing ? "finish" : "advance");
    }
    if (!cancelled() && "outcome" in slice) record([[key, { model: about, outcome: slice.outcome }]]);
  } catch (error) {
    if (cancelled()) return;
    // The worker gave way to a faster one, or was ended for an earlier search that would not yield.
    if (error instanceof Interrupted && !finishing) return search(key, about, cancelled, running.peek()?.long);
    record([[key, { model: about, failure: messageOf(error) }]]);
  } finally {
    clearInterval(ticker);
  }
}

/** Everything that is unanswered becomes unknown, at once. */
export function stop() {
  const [about, active] = [model.peek(), running.peek()];
  if (!about) return;
  finishing = isSecondLook(active?.progress);
  if (finishing) searcher.hurry(GRACE_MS);
  const open = queries.peek().filter((asked) => !isAnswered(asked) && !(finishing && keyOf(asked) === active?.key));
  const stats = (key: string) => (key === active?.key ? active.progress?.stats : undefined);
  record(open.map(keyOf).map((key) => [key, { model: about, stopped: { stats: stats(key) } }]));
}

export function searchAgain(asked: Query) {
  results.value = new Map([...results.peek()].filter(([key]) => key !== keyOf(asked)));
}

/** Searches again, until the user stops it or the memory runs out. */
export function insist(asked: Query) {
  insisted.set(keyOf(asked), model.peek());
  searchAgain(asked);
}

export function followQueries() {
  searcher.start();
  effect(() => {
    opened.value;
    results.value = new Map();
  });

  effect(() => {
    const broken = inspection.value && !model.value;
    if (broken || results.value.size > 0 || running.value?.progress) underWay.value = true;
  });

  let searched: Model | undefined;
  effect(() => {
    const [key, about] = [wanted.value, model.value];
    running.value = undefined;
    if (!key || !about) {
      if (![...results.peek().values()].some(hasRun)) queueMicrotask(() => running.peek() || searcher.endIfBloated());
      return;
    }
    let cancelled = false;
    // Outside the effect, which must not come to depend on what the search reads.
    queueMicrotask(() => {
      if (cancelled) return;
      if (searched !== about) searcher.renew();
      searched = about;
      void search(key, about, () => cancelled);
    });
    return () => {
      cancelled = true;
      if (results.peek().get(key)?.outcome && results.peek().get(key)?.model === about) return;
      searcher.hurry(GRACE_MS);
      searcher.call("abandon").catch(() => {});
    };
  });

  effect(() => {
    if (!seekingRun.value || !current.value) return;
    const first = checks.value.find((asked) => !isAnswered(asked) || hasRun(resultOf(asked) as Result));
    if (first && !isAnswered(first) && check.value === null) return;
    batch(() => {
      seekingRun.value = false;
      if (first && labels.value === null) check.value ??= first.check;
    });
  });
}
