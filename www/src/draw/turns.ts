// Gestures take turns. Each finds the picture of the text as it is then, and becomes one edit that can be undone.

import { isolateHistory } from "@codemirror/commands";
import { effect, signal } from "@preact/signals";
import type { Edited, EditRequest, Part, Refusal } from "../../wasm/zonelab";
import { despiteInterruptions, messageOf } from "../core/client";
import { editor } from "../editor/handle";
import { edit, opened, text } from "../state/document";
import { pointed } from "../state/highlight";
import { current, inspected, readNow, views } from "../state/model";
import { picture, refuse, remark } from "./state";

/** The gestures that wait for their turn, or are in it. */
export const waiting = signal(0);
/** The text as the last gesture left it. */
export const drawnText = signal<string | undefined>(undefined);

let turns: Promise<unknown> = Promise.resolve();

/** Resolves once the picture shows the text, or the text is known to have an error. */
export function pictureIsCurrent(): Promise<void> {
  readNow();
  return new Promise((resolve) =>
    effect(function () {
      if (!inspected.value || (current.value && picture.value?.text !== text.value)) return;
      this.dispose();
      resolve();
    }),
  );
}

/** Does this after all earlier gestures, unless another model has been opened by then. */
export function inTurn(work: () => unknown): Promise<unknown> {
  const opening = opened.peek();
  waiting.value++;
  turns = turns
    .then(pictureIsCurrent)
    .then(() => opening === opened.peek() && work())
    .catch((error) => refuse(messageOf(error)))
    .finally(() => waiting.value--);
  return turns;
}

const changed = (source: string, { changes }: Edited) =>
  changes.reduceRight((rest, { from, to, insert }) => rest.slice(0, from) + insert + rest.slice(to), source);

/** Makes one edit of a gesture, and of a second that builds on the part which the first has made. */
export async function apply(request: EditRequest, next?: (made: Part) => EditRequest): Promise<Edited | Refusal> {
  const before = text.peek();
  const ask = (source: string, asked: EditRequest) => despiteInterruptions(() => views.view(source, "edit", asked));
  const first = await ask(before, request);
  if ("refusal" in first) return first;
  const second = next && first.made ? await ask(changed(before, first), next(first.made)) : undefined;
  if (second && "refusal" in second) return second;
  if (text.peek() !== before) return { refusal: "The text was changed at the same moment. Try again." };

  const edits = second ? [first, second] : [first];
  const after = edits.reduce(changed, before);
  drawnText.value = after;
  pointed.value = null;
  const annotations = isolateHistory.of("full");
  if (editor.view) editor.view.dispatch(...edits.map(({ changes }) => ({ changes, annotations, sequential: true })));
  else edit(after);
  if (first.note) remark.value = { text: first.note };
  await pictureIsCurrent();
  return first;
}
