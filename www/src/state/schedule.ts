// Answers the model's queries one at a time, the selected one first. An UPPAAL file brings many queries, of which
// some may take very long, so each of them gets a short turn before any gets a long one.

import { computed, effect } from "@preact/signals";
import { opened } from "./document";
import { current, type Model, model } from "./model";
import { keyOf, outlineOf, queries, query } from "./queries";
import { dropResults, hasRun, isAnswered, postponed, results } from "./results";
import { abandonSearch, running, search, searcher } from "./search";
import { check } from "./view";

const TURN_MS = 2000;

const unanswered = () => queries.value.filter((asked) => !isAnswered(asked)).map(keyOf);

/** The key of the query to work on. */
const nextKey = computed<string | undefined>(() => {
  if (!current.value || !query.value) return undefined;
  const untried = unanswered().filter((key) => !postponed.value.includes(key));
  const open = untried.length > 0 ? untried : unanswered();
  if (open.includes(keyOf(query.value)) || (check.value !== null && !isAnswered(query.value)))
    return keyOf(query.value);
  // Selecting an answered query does not disturb the running search.
  return open.find((key) => key === running.peek()?.key) ?? open[0];
});

function endTurn(key: string) {
  const othersWait = unanswered().some((other) => other !== key && !postponed.value.includes(other));
  if (othersWait && outlineOf(JSON.parse(key))?.number) postponed.value = [...postponed.value, key];
}

export function scheduleSearches() {
  searcher.start();
  effect(() => {
    opened.value;
    dropResults(() => true);
    postponed.value = [];
  });

  let searched: Model | undefined;
  effect(() => {
    const [key, about] = [nextKey.value, model.value];
    running.value = undefined;
    if (!key || !about) {
      const holdsRuns = [...results.peek().values()].some(hasRun);
      if (!holdsRuns) queueMicrotask(() => running.peek() || searcher.terminateIfBloated());
      return;
    }
    let cancelled = false;
    // The search starts outside the effect, so that the effect does not come to depend on what the search reads.
    queueMicrotask(() => {
      if (cancelled) return;
      if (searched !== about) {
        // The runs that the worker holds are of an earlier model, so replacing it loses nothing.
        searcher.terminateIfOutdated();
        searcher.terminateIfBloated();
      }
      searched = about;
      void search(key, about, () => cancelled);
    });
    const turn = setTimeout(endTurn, TURN_MS, key);
    return () => {
      clearTimeout(turn);
      cancelled = true;
      const result = results.peek().get(key);
      if (!result?.outcome || result.model !== about) abandonSearch();
    };
  });
}
