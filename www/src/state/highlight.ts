// What is selected in one view is highlighted in the automata and in the source.

import { batch, computed, signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import type { Highlight as CoreHighlight, Offsets } from "../../wasm/zonelab";

export interface Highlight {
  locations?: { process: string; location: string }[];
  /** `index` is the position of the edge among those of its process. */
  edges?: { process: string; index: number }[];
  /** Clocks and integers, by their full names. */
  variables?: string[];
  /** Stretches of the source. They take the place of the edges there, being more exact. */
  ranges?: Offsets[];
}

export const highlightOf = (given: CoreHighlight | undefined): Highlight => ({
  locations: given?.locations.map(([process, location]) => ({ process, location })),
  edges: given?.edges.map(([process, index]) => ({ process, index })),
});

const selected = signal<Highlight>({});

/** What was clicked in a diagram, or lies under the editor's cursor. It takes precedence over the tab's selection. */
export const pointed = signal<(Highlight & { by: "diagram" | "cursor" }) | null>(null);

export const activeHighlight = computed<Highlight>(() => pointed.value ?? selected.value);

/** Shows this highlight for as long as the calling component is shown. */
export function useHighlight(highlight: Highlight | undefined) {
  useLayoutEffect(() => {
    batch(() => {
      selected.value = highlight ?? {};
      pointed.value = null;
    });
    return () => {
      selected.value = {};
    };
  }, [JSON.stringify(highlight)]);
}
