// What other parts of the page may do to the editor.

import type { EditorView } from "@codemirror/view";
import type { Mend } from "../../wasm/zonelab";
import { inspected } from "../state/model";

export const editor: { view?: EditorView } = {};

/** Puts the cursor on a stretch of the text. */
export function reveal({ from, to }: { from: number; to: number }) {
  const end = editor.view?.state.doc.length ?? 0;
  editor.view?.dispatch({ selection: { anchor: Math.min(to, end), head: Math.min(from, end) }, scrollIntoView: true });
  editor.view?.focus();
}

/** Applies a mend as an edit that can be undone. Does nothing if the text has changed since the mend was made. */
export function applyMend({ from, to, replacement }: Mend) {
  if (!inspected.peek()) return;
  const selection = { anchor: from + replacement.length };
  editor.view?.dispatch({ changes: { from, to, insert: replacement }, selection, scrollIntoView: true });
  editor.view?.focus();
}

export function describeMend({ from, to, replacement }: Mend): string {
  const shown = replacement.trim().replace(/\s+/g, " ");
  if (!shown) return "Delete it";
  return `${from === to ? "Insert" : "Change to"} “${shown.length > 40 ? `${shown.slice(0, 39)}…` : shown}”`;
}
