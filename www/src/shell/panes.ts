import { batch, signal } from "@preact/signals";
import { drawing } from "../draw/mode";
import { seekingRun } from "../state/document";
import { panel, tab } from "../state/view";
import { filled, type Pane, restore } from "./fill";

/** The height, in pixels, at which the automata can be read with ease. */
export const automataHeight = signal(0);

/** Brings a pane into view, whatever has taken its room. */
export function uncover(pane: Pane) {
  batch(() => {
    if (filled.peek() !== pane) restore();
    if (pane === "view") drawing.value = undefined;
  });
  // On a phone the panes are stacked, so it may also be further up or down.
  requestAnimationFrame(() => document.querySelector(`[data-pane=${pane}]`)?.scrollIntoView({ block: "nearest" }));
}

export function showTab(id: string) {
  tab.value = id;
  seekingRun.value = false;
  uncover("view");
}

export function showPanel(id: string | null) {
  panel.value = id;
  uncover("panel");
}
