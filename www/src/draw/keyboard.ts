// The keys of the picture.

import type { Figure } from "../automata/figure";
import { withMoved } from "../automata/layout";
import type { Point } from "../graphviz/client";
import { afterForm, discardForm, form, MAIN_FIELDS, typedAhead } from "./form";
import {
  addLocationNearby,
  choose,
  chooseEnds,
  type Grip,
  letGo,
  move,
  open,
  removeSelected,
  travel,
} from "./gestures";
import { drawing } from "./mode";
import { figureFor, vertexOf } from "./parts";
import { anchored, choosing, selected, sketch } from "./state";

const STRIDES: Record<string, Point> = {
  ArrowLeft: [-10, 0],
  ArrowRight: [10, 0],
  ArrowUp: [0, -10],
  ArrowDown: [0, 10],
};
const LONG_STRIDE = 5;
/** Presses that follow one another within this time are one move, and one undo. */
const MOVE_PAUSE_MS = 400;

let pendingMove: { timer: ReturnType<typeof setTimeout>; finish(): void } | undefined;

function nudge(grip: Grip, [dx, dy]: Point) {
  const process = grip.figure.automaton.name;
  const sketched = sketch.peek()?.process === process ? sketch.peek()?.figure : undefined;
  const [x, y] = (sketched ?? grip.figure).vertices[grip.vertex]?.centre ?? [0, 0];
  const centre: Point = [x + dx, y + dy];
  sketch.value = { process, figure: withMoved(grip.figure, grip.vertex, centre) };
  const finish = () => {
    clearTimeout(pendingMove?.timer);
    pendingMove = undefined;
    void move(grip, centre);
  };
  clearTimeout(pendingMove?.timer);
  pendingMove = { timer: setTimeout(finish, MOVE_PAUSE_MS), finish };
}

const canvas = () => document.querySelector<SVGElement>(".automata .pan-zoom > svg");

/** Gives the focus to the selected part, or else to the picture. */
export const focusPicture = () =>
  (canvas()?.querySelector<SVGElement>("[tabindex][data-selected]") ?? canvas())?.focus({ preventScroll: true });

export function addLocationInView(figure: Figure) {
  const { width = 1, height = 1 } = canvas()?.getBoundingClientRect() ?? {};
  void addLocationNearby(figure, width / height);
}

export function focusMainField(): HTMLInputElement | null {
  const named = MAIN_FIELDS.map((field) => `[name=${field}]`).join();
  const field = document.querySelector<HTMLInputElement>(`.part-form :is(${named}):read-write`);
  field?.focus();
  return field;
}

/** Whoever has clicked or added a part and types on means its name or its event. True if the key is such a one. */
export function typeIntoForm(event: KeyboardEvent): boolean {
  const { key, ctrlKey, metaKey, altKey } = event;
  if (ctrlKey || metaKey || altKey || (event.target as Element).closest(".part-form")) return false;
  const [early, isLetter] = [typedAhead.peek(), /^\S$/u.test(key)];
  if (early === undefined) {
    // The browser then writes the letter into the field.
    if (isLetter && form.peek()) focusMainField()?.select();
    return isLetter && form.peek() !== undefined;
  }
  if (isLetter) typedAhead.value = early + key;
  else if (early && key === "Backspace") typedAhead.value = early.slice(0, -1);
  else if (early && key === "Enter") void afterForm(focusPicture);
  else return false;
  event.preventDefault();
  return true;
}

export function deleteSelected() {
  canvas()?.focus({ preventScroll: true });
  void removeSelected();
}

/** Undo and redo, as in the editor. */
export function travelByKey(event: KeyboardEvent) {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  pendingMove?.finish();
  // The part that has the focus may be about to go.
  if ((event.target as Element).closest("svg, .part-form")) canvas()?.focus({ preventScroll: true });
  void travel(key === "y" || event.shiftKey ? "redo" : "undo");
}

/** What a key does, if anything. `shown` is the figure of the drawing tools. */
function actionOf({ key, shiftKey }: KeyboardEvent, shown: Figure | undefined): (() => unknown) | undefined {
  const part = selected.peek();
  const figure = figureFor(part?.process);
  const vertex = figure ? vertexOf(figure, part) : -1;
  const grip = figure && vertex >= 0 ? { figure, vertex } : undefined;
  const [dx, dy] = STRIDES[key] ?? [];
  // Outside the drawing tools the arrow keys step through the run.
  if (grip && dx !== undefined && dy !== undefined && drawing.value !== undefined) {
    const times = shiftKey ? LONG_STRIDE : 1;
    return () => nudge(grip, [dx * times, dy * times]);
  }
  if (key !== "Shift") pendingMove?.finish();
  switch (key.toLowerCase()) {
    case "enter":
    case " ":
      return grip && choosing.peek() ? () => choose(grip) : part && (() => open(() => selected.peek(), true));
    case "delete":
    case "backspace":
      return part && deleteSelected;
    case "e":
      return shown && (() => chooseEnds(grip));
    case "l":
      return shown && (() => addLocationInView(shown));
    case "escape":
      return form.peek() ? discardForm : (part ?? choosing.peek()) && letGo;
    default:
      return undefined;
  }
}

export function onPictureKey(event: KeyboardEvent, shown: Figure | undefined) {
  if (!(event.target as Element).closest("svg") || event.ctrlKey || event.metaKey || event.altKey) return;
  const action = actionOf(event, shown);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  anchored.value = selected.peek()?.process ?? anchored.peek();
  action();
}
