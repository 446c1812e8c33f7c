// What is selected in one view is highlighted in the automata and in the source.

import { batch, computed, signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import type { Highlight as CoreHighlight, Lasso, Offsets } from "../../wasm/zonelab";

export interface Highlight {
  locations?: { process: string; location: string }[];
  /** `index` is the position of the edge among those of its process. */
  edges?: { process: string; index: number }[];
  /** Clocks and integers, by their full names. */
  variables?: string[];
  /** Stretches of the source. They take the place of the edges there, being more exact. */
  ranges?: Offsets[];
  /** How the run in view goes on for ever. */
  lasso?: Lasso;
}

export const highlightOf = (given: CoreHighlight | undefined): Highlight => ({
  locations: given?.locations.map(([process, location]) => ({ process, location })),
  edges: given?.edges.map(([process, index]) => ({ process, index })),
});

const selected = signal<Highlight>({});

/** What was clicked in a diagram, or lies under the editor's cursor. It takes precedence over the tab's selection. */
export const pointed = signal<(Highlight & { by: "diagram" | "cursor" }) | null>(null);

export const activeHighlight = computed<Highlight>(() => pointed.value ?? selected.value);

/** The loop stays marked in the automata while something else is pointed at. */
export const activeLasso = computed(() => selected.value.lasso);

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
