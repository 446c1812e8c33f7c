// The core's reading of the text: its diagnostics, and its model if it has no errors.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Inspection, Outline } from "../../wasm/zonelab";
import { Core, despiteInterruptions, messageOf } from "../core/client";
import { isSameModel } from "./coordinates";
import { arriving, opened, text } from "./document";
import { isVersionOf } from "./likeness";
import { TYPING_PAUSE_MS } from "./pause";
import { check, cycle, labels } from "./view";

/** Serves the editor and the views. Searches have a worker of their own, so they never hold these up. */
export const views = new Core();

export interface Model {
  text: string;
  outline: Outline;
}

/** The latest reading, with or without errors. `failure` says why there is none. */
export const inspection = signal<({ text: string; failure?: string } & Partial<Inspection>) | undefined>(undefined);
/** The latest text that made a model. The views go on showing it while an edit of it has errors. */
export const model = signal<Model | undefined>(undefined);

/** The text of the model, with the latest of its coordinates. */
export const placedText = signal("");

/** The reading is of the text on screen. */
export const inspected = computed(() => !arriving.value && inspection.value?.text === text.value);
/** The model is of the text on screen. Moving a location leaves it so, and disturbs no search. */
export const current = computed(() => {
  const read = inspection.value;
  return !arriving.value && Boolean(read?.outline && isSameModel(read.text, text.value));
});

/** Keeps the selection on a check that is being renamed, and drops labels that were deleted. */
function followEdit(before: Outline, after: Outline) {
  const names = after.checks.map(({ name }) => name);
  if (check.value !== null && !names.includes(check.value)) {
    check.value = names[before.checks.findIndex(({ name }) => name === check.value)] ?? null;
  }
  if (labels.value?.length && before.labels.join() !== after.labels.join()) {
    const kept = labels.value.filter((label) => after.labels.includes(label));
    labels.value = kept.length > 0 ? kept : null;
  }
  if (names.length > 0 && before.checks.length === 0) {
    labels.value = null;
    cycle.value = null;
  }
}

/** Another model has been typed or pasted over this one, so its checks and its drawing are of no more use. */
function forgetModel() {
  model.value = undefined;
  check.value = null;
  labels.value = null;
  cycle.value = null;
}

async function inspect(source: string, retry = true) {
  const opening = opened.peek();
  const stale = () => source !== text.peek() || opening !== opened.peek();
  // A slow view of the previous text must not delay the reading of the new one.
  views.terminateIfLate(500);
  try {
    const found = await despiteInterruptions(async () => (stale() ? undefined : views.view(source, "inspect", {})));
    if (!found || stale()) return;
    batch(() => {
      inspection.value = { text: source, ...found };
      if (model.value && !isVersionOf(model.value.text, source)) forgetModel();
      if (!found.outline) return;
      placedText.value = source;
      if (model.value && isSameModel(model.value.text, source)) return;
      if (model.value) followEdit(model.value.outline, found.outline);
      model.value = { text: source, outline: found.outline };
    });
  } catch (error) {
    if (stale()) return;
    // The worker may have been lost to another call.
    if (retry) void inspect(source, false);
    else inspection.value = { text: source, failure: messageOf(error) };
  }
}

let typingPause: ReturnType<typeof setTimeout> | undefined;

/** Reads an edit without waiting for more typing. */
export function readNow() {
  if (typingPause === undefined) return;
  clearTimeout(typingPause);
  typingPause = undefined;
  void inspect(text.peek());
}

export function followText() {
  views.start();
  let seen = 0;
  effect(() => {
    const source = text.value;
    if (opened.value === 0) return;
    if (opened.value !== seen) {
      seen = opened.value;
      model.value = undefined;
      inspection.value = undefined;
      return void inspect(source);
    }
    typingPause = setTimeout(readNow, TYPING_PAUSE_MS);
    return () => clearTimeout(typingPause);
  });
}
