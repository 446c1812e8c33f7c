import { batch } from "@preact/signals";
import { openModel } from "../state/address";
import { text } from "../state/document";
import { type Keys, resetView, show } from "../state/view";

/** Shows a view of a model, whatever was in view before. What the user has typed stays among the drafts. */
export function visit(model: string, keys: Keys) {
  if (text.peek() !== model) return openModel({ text: model, keys });
  batch(() => {
    resetView("model");
    show(keys);
  });
}

/** A view may need this long to be computed and drawn. */
const ARRIVAL_MS = 2000;

let following: AbortController | undefined;

/** Scrolls to a part of the page, and again as the panes fill, until the user takes over. */
export function bringIntoView(selector: string) {
  following?.abort();
  const own = new AbortController();
  following = own;
  for (const type of ["pointerdown", "wheel", "keydown"]) {
    addEventListener(type, () => own.abort(), { signal: own.signal, capture: true });
  }
  // On a phone the panes are stacked, and one fills the room beneath the lesson.
  const block = matchMedia("(max-width: 46rem)").matches ? "start" : "nearest";
  const timer = setInterval(() => document.querySelector(selector)?.scrollIntoView({ block }), 100);
  own.signal.addEventListener("abort", () => clearInterval(timer));
  setTimeout(() => own.abort(), ARRIVAL_MS);
}
