// How the Simulate tab drives the model.

import { linkParameter } from "../state/view";

export const mode = linkParameter("simulate", "mode", "model");
/** The choices made by hand. They name edges by position, so an edit drops them. */
export const moves = linkParameter("simulate", "moves", "text");
export const word = linkParameter("simulate", "word", "model");

/** A link with a `word` and no `mode` opens in word mode. */
export const byWord = () => (mode.value ? mode.value === "word" : word.value !== undefined);
