// What is selected in one view is lit in the automata and in the source.

import { batch, computed, signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import type { Highlight, Offsets } from "../../wasm/zonelab";

export interface Light {
  locations?: { process: string; location: string }[];
  /** `index` is the position of the edge among those of its process. */
  edges?: { process: string; index: number }[];
  /** Clocks and integers, by their full names. */
  variables?: string[];
  /** Stretches of the source. They take the place of the edges there, being more exact. */
  ranges?: Offsets[];
}

export const lightOf = (highlight: Highlight | undefined): Light => ({
  locations: highlight?.locations.map(([process, location]) => ({ process, location })),
  edges: highlight?.edges.map(([process, index]) => ({ process, index })),
});

const selected = signal<Light>({});

/** What was clicked in a diagram, or lies under the editor's cursor. It outshines the tab's selection. */
export const pointed = signal<(Light & { by: "diagram" | "cursor" }) | null>(null);

export const lit = computed<Light>(() => pointed.value ?? selected.value);

/** Lights this for as long as the calling component is shown. */
export function useLight(light: Light | undefined) {
  useLayoutEffect(() => {
    batch(() => {
      selected.value = light ?? {};
      pointed.value = null;
    });
    return () => {
      selected.value = {};
    };
  }, [JSON.stringify(light)]);
}
