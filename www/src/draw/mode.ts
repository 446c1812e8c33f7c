import { linkParameter, PAGE } from "../state/view";

/** Set while the automata take the whole right column, one process at a time, with the drawing tools. */
export const drawing = linkParameter(PAGE, "draw", "model");
