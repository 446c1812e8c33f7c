// The comment that holds an UPPAAL model's drawing is of no use to a reader, so it is folded.

import { codeFolding, foldEffect } from "@codemirror/language";
import { EditorState, type StateEffect, type Text } from "@codemirror/state";
import { findCoordinates } from "./handle";

function placeholderDOM(_: unknown, onclick: (event: Event) => void) {
  const title = "Where the automata are drawn. Click to see the numbers";
  return Object.assign(document.createElement("span"), {
    className: "folded",
    textContent: "of the drawing",
    title,
    onclick,
  });
}

export function foldCoordinates(text: Text): StateEffect<unknown>[] {
  const found = findCoordinates(text.toString());
  return found && found.from < found.to ? [foldEffect.of(found)] : [];
}

export const coordinates = [
  codeFolding({ placeholderDOM }),
  // A paste or a mend may bring the comment with it.
  EditorState.transactionExtender.of(({ changes, newDoc }) => {
    let brought = false;
    changes.iterChanges((_fromA, _toA, _fromB, _toB, inserted) => {
      brought ||= findCoordinates(inserted.toString()) !== undefined;
    });
    return brought ? { effects: foldCoordinates(newDoc) } : null;
  }),
];
