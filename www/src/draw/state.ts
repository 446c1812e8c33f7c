// What the picture shows, and what the user is doing in it. The model itself is only ever the text.

import { signal } from "@preact/signals";
import type { Part } from "../../wasm/zonelab";
import type { Figure } from "../automata/figure";
import type { Point } from "../graphviz/client";
import type { Box } from "../ui/camera";

/** The figures on screen, with the text that they were made from. */
export const picture = signal<{ text: string; figures: Figure[] } | undefined>(undefined);

export const selected = signal<Part | undefined>(undefined);
/** The location under the pointer. */
export const hovered = signal<Part | undefined>(undefined);

/** The process that was last touched. It keeps its place on the screen. */
export const anchored = signal<string | undefined>(undefined);

/** A gesture under way, which the text does not have yet. */
export interface Sketch {
  process: string;
  /** Shown in place of the process's figure. */
  figure?: Figure;
  arrow?: Point[];
  box?: Box;
  /** The location at which the arrow would end. */
  target?: number;
}

export const sketch = signal<Sketch | undefined>(undefined);

/** An edge is being added by choosing its two ends in turn. */
export const choosing = signal<{ source?: Part } | undefined>(undefined);

/** Why the last gesture changed nothing, or what else it did. */
export const remark = signal<{ text: string; refusal?: boolean } | undefined>(undefined);

export const refuse = (text: string) => (remark.value = { text, refusal: true });
