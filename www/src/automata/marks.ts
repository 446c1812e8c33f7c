// Highlights name the locations and edges of processes. A figure stands for several processes, and a part for several
// locations or edges of each.

import type { Arrow, Automaton, Vertex } from "../../wasm/zonelab";
import type { Highlight } from "../state/highlight";
import type { Figure } from "./figure";

/** A location or an arrow of a figure, in all the processes that the figure stands for. */
export function highlightOfPart({ automaton }: Figure, part: { vertex: number } | { arrow: number }): Highlight {
  const { processes } = automaton;
  if ("vertex" in part) {
    const { locations = [], at } = automaton.locations[part.vertex] ?? {};
    return {
      locations: processes.flatMap((process) => locations.map((location) => ({ process, location }))),
      ranges: at && [at],
    };
  }
  const { edges = [], at } = automaton.arrows[part.arrow] ?? {};
  return {
    edges: processes.flatMap((process, own) => edges[own]?.map((index) => ({ process, index })) ?? []),
    ranges: at && [at],
  };
}

/** An observer may have the name of a process, but no highlight means it. */
const processesOf = ({ observer, processes }: Automaton) => (observer ? [] : processes);

/** Whether a highlight has something of a part, in any process. */
export function coverOf(automaton: Automaton, { locations = [], edges = [] }: Highlight) {
  const places = new Map(processesOf(automaton).map((process, at) => [process, at]));
  const names = new Set(locations.filter(({ process }) => places.has(process)).map(({ location }) => location));
  const indices = new Set(edges.map(({ process, index }) => `${places.get(process)} ${index}`));
  return {
    vertex: (vertex: Vertex) => vertex.locations.some((name) => names.has(name)),
    arrow: (arrow: Arrow) =>
      indices.size > 0 && arrow.edges.some((own, at) => own.some((index) => indices.has(`${at} ${index}`))),
  };
}

export interface Token {
  process: string;
  location: string;
  /** It takes part in the highlighted step or not; or it is not there at all, and a run waits for that in vain. */
  state: "moves" | "stays" | "missed";
}

/** Where the processes of an automaton are. What was only pointed at is no state, and has no tokens. */
export function tokensOf(automaton: Automaton, highlight: Highlight): Token[] {
  if ("by" in highlight) return [];
  const places = new Map(highlight.locations?.map(({ process, location }) => [process, location]));
  const moving = new Set(highlight.edges?.map(({ process }) => process));
  return processesOf(automaton).flatMap((process): Token | [] => {
    const location = places.get(process);
    return location === undefined ? [] : { process, location, state: moving.has(process) ? "moves" : "stays" };
  });
}

/** The processes that never get where they should, if others of their template need not or do. */
export function missingOf(automaton: Automaton, { locations = [] }: Highlight): Token[] {
  const own = locations.filter(({ process }) => processesOf(automaton).includes(process));
  const isAll = new Set(own.map(({ process }) => process)).size === automaton.processes.length;
  return isAll ? [] : own.map((one) => ({ ...one, state: "missed" }));
}
