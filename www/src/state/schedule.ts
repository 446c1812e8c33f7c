// Answers the model's queries one at a time, the selected one first.

import { computed, effect } from "@preact/signals";
import { opened } from "./document";
import { current, type Model, model } from "./model";
import { keyOf, queries, query } from "./queries";
import { dropResults, hasRun, isAnswered, results } from "./results";
import { abandonSearch, running, search, searcher } from "./search";

/** The key of the query to work on. */
const nextKey = computed<string | undefined>(() => {
  if (!current.value || !query.value) return undefined;
  if (!isAnswered(query.value)) return keyOf(query.value);
  // Selecting an answered query does not disturb the running search.
  const open = queries.value.filter((asked) => !isAnswered(asked)).map(keyOf);
  return open.find((key) => key === running.peek()?.key) ?? open[0];
});

export function scheduleSearches() {
  searcher.start();
  effect(() => {
    opened.value;
    dropResults(() => true);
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
    return () => {
      cancelled = true;
      const result = results.peek().get(key);
      if (!result?.outcome || result.model !== about) abandonSearch();
    };
  });
}
