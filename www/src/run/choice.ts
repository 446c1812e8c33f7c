// Which run the Run tab shows, and which moment of it.

import { batch } from "@preact/signals";
import { showTab } from "../shell/panes";
import { keyOf, type Query, query } from "../state/queries";
import { linkParameter, selectQuery } from "../state/view";

export const step = linkParameter("run", "step", "text");
/** `problem` picks the run that leads to an error or a warning, where there is a witness as well. */
export const which = linkParameter("run", "run", "text");

export function showRun(asked: Query, kind?: "problem") {
  batch(() => {
    if (keyOf(asked) !== keyOf(query.peek() ?? asked)) selectQuery(asked);
    showTab("run");
    step.value = undefined;
    which.value = kind;
  });
}
