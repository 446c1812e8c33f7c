// Which search the Zone graph tab shows, which step of it, and which zone.

import { batch } from "@preact/signals";
import type { PathKind, ZonesRequest } from "../../wasm/zonelab";
import type { Query } from "../state/queries";
import { resultOf } from "../state/results";
import { linkParameter, wholeNumber } from "../state/view";

export const order = linkParameter("zones", "order", "model");
export const pruning = linkParameter("zones", "pruning", "model");
/** Which of the three searches behind a query on maximal paths. */
export const path = linkParameter("zones", "path", "query");
export const step = linkParameter("zones", "step", "query");
/** What the user picked: a node by its number, or a covered or empty successor by its step. */
const node = linkParameter("zones", "node", "text");
const successor = linkParameter("zones", "successor", "text");
/** How much the nodes of the graph say. */
export const density = linkParameter("zones", "nodes", "model");
export const aspect = linkParameter("zones", "detail", "model");
export const stage = linkParameter("zones", "op", "text");
export const form = linkParameter("zones", "form", "model");
/** The zone takes the room of the graph too. */
export const wide = linkParameter("zones", "wide", "model");
export const axes = linkParameter("zones", "axes", "model");
/** The block of a large matrix that is in view. */
export const rows = linkParameter("zones", "rows", "model");
export const columns = linkParameter("zones", "columns", "model");

export const ORDERS = { bfs: "breadth first", dfs: "depth first" };
export const PRUNINGS = { simulation: "simulation", inclusion: "inclusion", none: "none" };
export const PATHS: Record<PathKind, string> = {
  divergent: "time going on for ever",
  timelock: "time getting stuck",
  zeno: "steps going on for ever",
};
export const ASPECTS = { zone: "Zone", edge: "Edge", why: "Why is it covered?" };

/** The choice that a parameter names, or else the first. */
export function oneOf<Name extends string>(choices: Record<Name, string>, text: string | undefined): Name {
  const names = Object.keys(choices) as Name[];
  return names.find((name) => name === text) ?? (names[0] as Name);
}

/** The core counts in 32 bits. */
function count(text: string | undefined) {
  const number = wholeNumber(text);
  return number && Math.min(number, 1e9);
}

export function request(query: Query): ZonesRequest {
  return {
    ...query,
    path: oneOf(PATHS, path.value ?? resultOf(query)?.outcome?.answer?.path),
    order: oneOf(ORDERS, order.value),
    pruning: oneOf(PRUNINGS, pruning.value),
    step: count(step.value) ?? 0,
    node: count(node.value),
    successor: count(successor.value),
    aspect: oneOf(ASPECTS, aspect.value),
    stage: count(stage.value),
    // A name such as `P(1, 2).x` has commas of its own.
    axes: axes.value?.split(/,(?![^(]*\))/) ?? [],
    rows: count(rows.value) ?? 0,
    columns: count(columns.value) ?? 0,
  };
}

/** Shows a node or a successor. Without an argument, shows the one that the current step handles. */
export function pick(picked?: { node?: number | null; step?: number }) {
  batch(() => {
    node.value = picked?.node?.toString();
    successor.value = picked?.node ? undefined : picked?.step?.toString();
    stage.value = undefined;
  });
}

/** Changes the search or its step, which drops what was picked. */
export function change(parameter: { value: string | undefined }, value: string | number) {
  batch(() => {
    parameter.value = String(value);
    pick();
  });
}
