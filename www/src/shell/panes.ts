import { computed, signal } from "@preact/signals";
import { tab } from "../state/view";
import { TABS } from "./registry";

/** The height, in pixels, at which the automata can be read with ease. */
export const automataHeight = signal(0);

export const shownTab = computed(() => TABS.find(({ id }) => id === tab.value) ?? TABS[0]);

/** What the style sheet needs to share out the right-hand column. */
export const paneHeights = computed(() => ({
  "--automata-height": `${automataHeight.value}px`,
  "--tab-height": `${shownTab.value.height ?? 22}rem`,
}));
