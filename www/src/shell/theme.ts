import { computed, effect, signal } from "@preact/signals";

const KEY = "zonelab.theme";

function remembered(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

const darkSystem = matchMedia("(prefers-color-scheme: dark)");
const system = signal(darkSystem.matches ? "dark" : "light");
darkSystem.addEventListener("change", ({ matches }) => (system.value = matches ? "dark" : "light"));
const chosen = signal(remembered());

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
  try {
    if (chosen.value) localStorage.setItem(KEY, other);
    else localStorage.removeItem(KEY);
  } catch {
    // The choice then lasts for this visit.
  }
}
