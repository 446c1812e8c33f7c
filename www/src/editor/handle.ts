// What other parts of the page may do to the editor.

import type { EditorView } from "@codemirror/view";
import type { Mend } from "../../wasm/zonelab";
import { uncover } from "../shell/panes";
import { edit, text } from "../state/document";
import { commonEnds } from "../state/likeness";
import { inspected } from "../state/model";

export const editor: { view?: EditorView } = {};

/** Puts the cursor on a stretch of the text. */
export function reveal({ from, to }: { from: number; to: number }) {
  if (editor.view?.dom.offsetParent === null) {
    uncover("editor");
    return void requestAnimationFrame(() => reveal({ from, to }));
  }
  const end = editor.view?.state.doc.length ?? 0;
  editor.view?.dispatch({ selection: { anchor: Math.min(to, end), head: Math.min(from, end) }, scrollIntoView: true });
  editor.view?.focus();
}

/** Applies a mend as an edit that can be undone. Does nothing if the text has changed since the mend was made. */
export function applyMend({ from, to, replacement }: Mend) {
  if (!inspected.peek()) return;
  const selection = { anchor: to - from === text.peek().length ? 0 : from + replacement.length };
  editor.view?.dispatch({ changes: { from, to, insert: replacement }, selection, scrollIntoView: true });
  editor.view?.focus();
}

/** Changes the text by an edit that can be undone, and brings the change into view. */
export function replaceText(next: string) {
  const [before, after] = [text.peek(), next.replace(/\r\n?/g, "\n")];
  if (!editor.view) return edit(after);
  const [from, kept] = commonEnds(before, after);
  const changes = { from, to: before.length - kept, insert: after.slice(from, after.length - kept) };
  editor.view.dispatch({ changes, selection: { anchor: after.length - kept }, scrollIntoView: true });
}

export function describeMend({ from, to, replacement }: Mend): string {
  if (from === 0 && to === text.peek().length && /^\s*</.test(text.peek())) return "Turn it into text";
  const shown = replacement.trim().replace(/\s+/g, " ");
  if (!shown) return "Delete it";
  return `${from === to ? "Insert" : "Change to"} “${shown.length > 40 ? `${shown.slice(0, 39)}…` : shown}”`;
}
