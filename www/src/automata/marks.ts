import type { Highlight } from "../state/highlight";
import type { Figure } from "./figure";

/** A location or an arrow of a figure, in all the processes that the figure stands for. */
export function highlightOfPart({ automaton }: Figure, part: { vertex: number } | { arrow: number }): Highlight {
  const process = automaton.name;
  if ("vertex" in part) return { locations: [{ process, location: automaton.locations[part.vertex]?.name ?? "" }] };
  const { edges = [], at } = automaton.arrows[part.arrow] ?? {};
  return { edges: edges.map((index) => ({ process, index })), ranges: at && [at] };
}
