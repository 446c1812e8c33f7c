// The latest result of each query.

import { signal } from "@preact/signals";
import type { Outcome, Stats } from "../../wasm/zonelab";
import { current, type Model, model } from "./model";
import { keyOf, type Query } from "./queries";

export interface Result {
  /** The model that was searched. Once there is another, the result is outdated. */
  model: Model;
  outcome?: Outcome;
  /** In place of an outcome: the user stopped the search, at these counts if it had any. */
  stopped?: { stats?: Stats };
  /** In place of an outcome: why the worker gave none. */
  failure?: string;
}

/** By the key of the query. */
export const results = signal(new Map<string, Result>());

/** The keys of the queries that took long, and so let the others go first. */
export const postponed = signal<string[]>([]);

export const hasRun = ({ outcome }: Result) => Boolean(outcome?.witness ?? outcome?.findings.some(({ run }) => run));

/** The latest result for a query, which may be outdated. */
export const resultOf = (query: Query) => results.value.get(keyOf(query));

/** The query has a result for the latest model. */
export const isAnswered = (query: Query) => model.value !== undefined && resultOf(query)?.model === model.value;

/** The query has a result for the text on screen. */
export const isCurrent = (query: Query) => current.value && isAnswered(query);

export function addResults(entries: [string, Result][]) {
  results.value = new Map([...results.peek(), ...entries]);
}

/** A query whose result is dropped is searched again. */
export function dropResults(unwanted: (result: Result, key: string) => boolean) {
  results.value = new Map([...results.peek()].filter(([key, result]) => !unwanted(result, key)));
}
