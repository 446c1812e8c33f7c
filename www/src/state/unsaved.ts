import { computed, effect } from "@preact/signals";
import { isSandboxed } from "../core/spawn";
import { unstored } from "../sharing/drafts";
import { downloadModel } from "../sharing/files";
import { dismiss, notify } from "./notices";

const NO_STORAGE = "The browser's storage is full or turned off, so your text lasts only as long as this tab.";
const SANDBOXED = "This frame is not allowed to store drafts. To keep your text, copy it before you leave the page.";

/** Says so when storage will not take a draft, and has the browser ask before such a draft is lost. */
export function guardUnsaved() {
  const atRisk = computed(() => unstored.value.length > 0);
  effect(() => {
    if (!atRisk.value) return dismiss("storage");
    // A sandbox may forbid downloads too, and gives no sign of that.
    if (isSandboxed()) return notify("storage", "warning", SANDBOXED);
    notify("storage", "warning", NO_STORAGE, { label: "Download it", run: downloadModel });
  });
  addEventListener("beforeunload", (event) => {
    if (atRisk.peek()) event.preventDefault();
  });
}
