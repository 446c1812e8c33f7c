// One pane may fill the window, in type that grows with the window.

import { computed, effect, signal } from "@preact/signals";
import { linkParameter, PAGE, panel } from "../state/view";
import { Icon } from "../ui/Icon";

/** As links call them. `view` is the tab in view, and `panel` is Learn or Reference. */
const PANES = ["editor", "checks", "automata", "view", "panel"] as const;
export type Pane = (typeof PANES)[number];

const fill = linkParameter(PAGE, "fill", "model");

/** The pane that fills the window, if any. */
export const filled = computed(() => PANES.find((pane) => pane === fill.value && (pane !== "panel" || panel.value)));

export const restore = () => (fill.value = undefined);

const toggle = (pane: Pane) => (fill.value = filled.peek() === pane ? undefined : pane);

/** A filled pane is laid out as in a window of this size, and enlarged to the real one. */
const SLIDE = { width: 1066, height: 600 };
const windowScale = () => Math.max(1, Math.min(innerWidth / SLIDE.width, innerHeight / SLIDE.height));
const largest = signal(windowScale());

/** How much larger than usual a `rem` is. Whatever is measured in pixels multiplies by this, or by `--scale`. */
export const typeScale = computed(() => (filled.value ? largest.value : 1));

/** Alt+Enter fills the window with the pane that was used last, and Escape restores it. */
export function followFill() {
  let used: Pane = "view";
  const note = ({ target }: Event) => {
    used = ((target as Element).closest?.("[data-pane]")?.getAttribute("data-pane") as Pane) ?? used;
  };
  for (const type of ["pointerdown", "focusin"]) addEventListener(type, note, true);
  addEventListener("resize", () => (largest.value = windowScale()));
  addEventListener("keydown", (event) => {
    if (event.defaultPrevented) return;
    if (event.key === "Escape" && filled.peek()) restore();
    else if (event.key === "Enter" && event.altKey) {
      const isShown = document.querySelector(`[data-pane=${used}]`)?.clientHeight;
      toggle(filled.peek() ?? (isShown ? used : "automata"));
    } else return;
    event.preventDefault();
  });
  effect(() => {
    const { style } = document.documentElement;
    style.fontSize = `${100 * typeScale.value}%`;
    style.setProperty("--scale", String(typeScale.value));
  });
}

/** Stands last in the bar of its pane. */
export function FillButton({ pane }: { pane: Pane }) {
  const isFilled = filled.value === pane;
  return (
    <button
      type="button"
      class={isFilled ? "button outlined fill" : "button square fill"}
      aria-label={isFilled ? undefined : "Fill the window"}
      aria-keyshortcuts={isFilled ? "Escape" : "Alt+Enter"}
      title={isFilled ? "Show the other panes again (Esc)" : "Fill the window (Alt+Enter)"}
      onClick={() => toggle(pane)}
    >
      <Icon name={isFilled ? "shrink" : "expand"} />
      {isFilled && "Restore"}
    </button>
  );
}
