// The queries of the model, and which of them is selected.

import { computed } from "@preact/signals";
import { model } from "./model";
import { check, cycle, type LabelQuery, labels } from "./view";

/** A query has the shape of the options that ask the core for it. */
export type Query = { check: string } | LabelQuery;

export const keyOf = (query: Query) => JSON.stringify(query);

export const checks = computed(() => model.value?.outline.checks.map(({ name }) => ({ check: name })) ?? []);

const byName = computed(() => new Map(model.value?.outline.checks.toReversed().map((one) => [one.name, one])));

/** What the core says of the query, if it is a check. */
export const outlineOf = (asked: Query) => ("check" in asked ? byName.value.get(asked.check) : undefined);

/** Whether the query asks for a greatest or a least value, if it asks for a bound. */
export const extremeOf = (asked: Query) => outlineOf(asked)?.extreme;

/** The query looks for nothing, and so explores everything. */
export const isExploration = (asked: Query) => "labels" in asked && asked.labels.length === 0 && !asked.cycle;

/** The selected query; undefined until there is a model. */
export const query = computed<Query | undefined>(() => {
  if (!model.value) return undefined;
  if (check.value !== null) return { check: check.value };
  const asked = { labels: labels.value ?? model.value.outline.suggestedLabels };
  if (cycle.value) return { ...asked, cycle: true, zeno: cycle.value === "zeno" };
  return labels.value === null
    ? (checks.value.find((one) => !outlineOf(one)?.refusal) ?? checks.value[0] ?? asked)
    : asked;
});

/** The model's checks, and before them the selected query if it is none of them. */
export const queries = computed<Query[]>(() => {
  const selected = query.value;
  const listed = !selected || checks.value.some((other) => keyOf(other) === keyOf(selected));
  return listed ? checks.value : [selected, ...checks.value];
});
