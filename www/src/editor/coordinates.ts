// The comment that holds the drawing is of no use to a reader, so it is folded unless the cursor was put inside it.

import { EditorState, StateEffect, StateField, type Transaction } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";
import { type Coordinates, findCoordinates } from "../state/coordinates";

const unfold = StateEffect.define();

class Placeholder extends WidgetType {
  override toDOM(view: EditorView) {
    const onclick = () => {
      view.dispatch({ selection: { anchor: view.state.field(fold).comment?.from ?? 0 }, effects: unfold.of(null) });
      view.focus();
    };
    const title = "Where the locations are drawn. Click to see the numbers";
    const textContent = "of the drawing";
    return Object.assign(document.createElement("span"), { className: "folded", textContent, title, onclick });
  }
}

const placeholder = Decoration.replace({ widget: new Placeholder() });

interface Fold {
  comment?: Coordinates;
  isOpen?: boolean;
}

function afterTransaction(before: Fold, transaction: Transaction): Fold {
  const comment = transaction.docChanged ? findCoordinates(transaction.newDoc.toString()) : before.comment;
  const { from, to, empty } = transaction.newSelection.main;
  const isInside = comment !== undefined && comment.start < from && to < comment.to + "*/".length;
  // A search or a diagnostic selects a stretch, and a comment that is being typed must not fold under the cursor.
  const opens = !empty || transaction.isUserEvent("input.type") || transaction.effects.some((one) => one.is(unfold));
  return { comment, isOpen: isInside && (before.isOpen || opens) };
}

const foldedRange = ({ comment, isOpen }: Fold) =>
  comment && !isOpen ? Decoration.set(placeholder.range(comment.from, comment.to)) : Decoration.none;

const fold = StateField.define<Fold>({
  create: ({ doc }) => ({ comment: findCoordinates(doc.toString()) }),
  update: afterTransaction,
  provide: (field) => [
    EditorView.decorations.from(field, foldedRange),
    EditorView.atomicRanges.of(({ state }) => foldedRange(state.field(field))),
  ],
});

/** The text ends where the folded comment begins, so what is typed at its end stands before the comment. */
const cursorStaysBefore = EditorState.transactionFilter.of((transaction) => {
  const { empty, head } = transaction.newSelection.main;
  if (!empty || !(transaction.selection || transaction.docChanged)) return transaction;
  const { comment, isOpen } = afterTransaction(transaction.startState.field(fold), transaction);
  if (!comment?.isLast || isOpen || head < comment.start || comment.start === 0) return transaction;
  return [transaction, { selection: { anchor: comment.start - 1 }, sequential: true }];
});

export const coordinates = [fold, cursorStaysBefore];
