import { computed, effect, signal } from "@preact/signals";
import { recall, remember } from "./preferences";

const darkSystem = matchMedia("(prefers-color-scheme: dark)");
const system = signal(darkSystem.matches ? "dark" : "light");
darkSystem.addEventListener("change", ({ matches }) => (system.value = matches ? "dark" : "light"));
const chosen = signal(recall("theme"));

export const theme = computed(() =>
  chosen.value === "dark" || chosen.value === "light" ? chosen.value : system.value,
);

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});

/** Switching back to the system's theme follows the system again. */
export function toggleTheme() {
  const other = theme.peek() === "dark" ? "light" : "dark";
  chosen.value = other === system.peek() ? null : other;
  remember("theme", chosen.value);
}
