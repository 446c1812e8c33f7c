// How the Simulate tab drives the model.

import { linkParameter } from "../state/view";

export const mode = linkParameter("simulate", "mode", "model");
/** The choices made by hand. They name edges by position, so an edit drops them. */
export const moves = linkParameter("simulate", "moves", "text");
export const word = linkParameter("simulate", "word", "model");

/** A link that gives a word need not say so twice. */
export const byWord = () => (mode.value ? mode.value === "word" : word.value !== undefined);
