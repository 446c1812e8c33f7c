import { computed, effect } from "@preact/signals";
import { unstored } from "../sharing/drafts";
import { downloadModel } from "../sharing/files";
import { dismiss, notify } from "./notices";

/** Says so when storage will not take a draft, and has the browser ask before such a draft is lost. */
export function guardUnsaved() {
  const atRisk = computed(() => unstored.value.length > 0);
  effect(() => {
    if (!atRisk.value) return dismiss("storage");
    const message = "The browser's storage is full or turned off, so your text lasts only as long as this tab.";
    notify("storage", "warning", message, { label: "Download it", run: downloadModel });
  });
  addEventListener("beforeunload", (event) => {
    if (atRisk.peek()) event.preventDefault();
  });
}
