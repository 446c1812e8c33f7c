// The queries of the model, and which of them is selected.

import { computed } from "@preact/signals";
import { model } from "./model";
import { check, labels } from "./view";

/** A query has the shape of the options that ask the core for it. */
export type Query = { check: string } | { labels: string[] };

export const keyOf = (query: Query) => JSON.stringify(query);

export const checks = computed(() => model.value?.outline.checks.map(({ name }) => ({ check: name })) ?? []);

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
