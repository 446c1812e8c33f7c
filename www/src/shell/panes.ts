import { batch, computed, signal } from "@preact/signals";
import { drawing } from "../draw/mode";
import { tab } from "../state/view";
import { filled, type Pane, restore } from "./fill";
import { TABS } from "./registry";

/** The height, in pixels, at which the automata can be read with ease. */
export const automataHeight = signal(0);

export const shownTab = computed(() => TABS.find(({ id }) => id === tab.value) ?? TABS[0]);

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
  uncover("view");
}

/** What the style sheet needs to share out the right-hand column. */
export const paneHeights = computed(() => ({
  "--automata-height": `${automataHeight.value}px`,
  "--tab-height": `${shownTab.value.height ?? 22}rem`,
}));
