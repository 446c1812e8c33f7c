// The text in the editor, and where it is kept: in the address until it is edited, and in a draft from then on.

import { batch, signal } from "@preact/signals";
import { allDrafts, type Draft, saveDraft } from "../sharing/drafts";
import { dismiss } from "./notices";
import { expire, type Keys, resetView, show } from "./view";

const SAVE_PAUSE_MS = 250;

export const text = signal("");
export const fileName = signal<string | undefined>(undefined);
/** Counts the models opened, so that an edit can be told from a replacement. */
export const opened = signal(0);
/** A link is being read, so what is on screen is about to go. */
export const arriving = signal(true);
/** The draft that holds the text. A link or an example has none until it is edited. */
export const draft = signal<Draft | undefined>(undefined);
/** The text has yet to reach its draft. */
export const dirty = signal(false);
/** No check was named, so the first that has a run to show gets selected. */
export const seekingRun = signal(false);

let origin: string | undefined;
let saveTimer: ReturnType<typeof setTimeout> | undefined;

export function edit(next: string) {
  if (next === text.peek()) return;
  batch(() => {
    text.value = next;
    dirty.value = true;
    seekingRun.value = false;
    expire("text");
  });
  // The first edit makes the draft at once: until then, a reload would lead back to the link.
  if (!draft.peek()) save();
  // Not put off by further typing, so that a crash of the tab loses only a moment.
  else saveTimer ??= setTimeout(save, SAVE_PAUSE_MS);
}

export function save() {
  clearTimeout(saveTimer);
  saveTimer = undefined;
  if (!dirty.peek()) return;
  batch(() => {
    draft.value = saveDraft(draft.peek(), { text: text.peek(), file: fileName.peek(), origin });
    dirty.value = false;
  });
}

export interface Opening {
  text: string;
  /** The view to show, as in a link. */
  keys?: Keys;
  /** The name of the file that it came from. */
  file?: string;
  /** The checksum of the embedded model that it began as. */
  origin?: string;
  /** The draft that it came from, or true to keep it as a new one at once. */
  draft?: Draft | true;
  /** Select the first check that has a run, unless the keys name one. */
  seekRun?: boolean;
}

/** Replaces the model without touching the history. Whatever was typed stays among the drafts. */
export function replaceModel(opening: Opening, change: "model" | "link") {
  save();
  const { keys = {} } = opening;
  // The editor has one kind of line break, and offsets must agree with it.
  const plain = opening.text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  origin = opening.origin;
  batch(() => {
    text.value = plain;
    fileName.value = opening.file;
    draft.value = opening.draft === true ? allDrafts().find((other) => other.text === plain) : opening.draft;
    dirty.value = opening.draft === true && !draft.value;
    seekingRun.value = opening.seekRun === true && keys.check === undefined && keys.labels === undefined;
    resetView(change);
    show(keys);
    arriving.value = false;
    opened.value++;
    dismiss("open");
  });
  save();
}

/** What to call a text: its opening comment, its system, or else its first line. */
export function titleOf(source: string): string {
  // UPPAAL's files all open with the same comment, so they go by their processes.
  const processes = /^[ \t]*system\s+(\w[\w\s,<]{0,400});/m.exec(source)?.[1];
  if (processes) return processes.match(/\w+/g)?.join(", ").slice(0, 80) ?? "";
  const start = source.slice(0, 2000);
  const comment = /^\s*(?:#|\/\/)[ \t]+(\S.*)/.exec(start) ?? /^\s*system\s*:\s*(\S+)/m.exec(start);
  return (comment?.[1] ?? start.trim().split("\n")[0] ?? "").trim().slice(0, 80) || "Untitled";
}
