// What can be done in the picture, whether by mouse, touch, key or button.

import { redo, undo } from "@codemirror/commands";
import { batch, effect } from "@preact/signals";
import type { EditRequest, Gesture, Part } from "../../wasm/zonelab";
import { drawnProcess } from "../automata/choice";
import type { Figure } from "../automata/figure";
import { editor } from "../editor/handle";
import type { Point } from "../graphviz/client";
import { opened, text } from "../state/document";
import { discardForm, newGesture, openForm, typed, typedAhead } from "./form";
import { figureFor, freeSpot, locationPart, placesOf, vertexOf } from "./parts";
import { anchored, choosing, refuse, remark, type Sketch, selected, sketch } from "./state";
import { apply, drawnText, pictureIsCurrent } from "./turns";

/** A part of a figure as it was when the gesture began. */
export interface Grip {
  figure: Figure;
  vertex: number;
}

/** The figure as it is now. The form that the gesture closed may have renamed its process. */
export function figureNow({ automaton }: Figure): Figure | undefined {
  return figureFor(automaton.name) ?? figureFor(anchored.peek());
}

/** The vertex as it is now, which that form may have renamed too. */
export function gripNow({ figure, vertex }: Grip): Grip | undefined {
  const now = figureNow(figure);
  if (!now) return undefined;
  const named = now.vertices.findIndex((placed) => placed.vertex.name === figure.vertices[vertex]?.vertex.name);
  return { figure: now, vertex: named < 0 ? vertex : named };
}

const nameOf = (grip: Grip) => grip.figure.vertices[grip.vertex]?.vertex.name ?? "";

/** Carries out a request in its turn, and takes the sketch away once the picture has caught up. */
function perform(request: () => EditRequest | undefined, then?: (made?: Part) => unknown, next?: NextRequest) {
  const sketched = sketch.peek();
  const work = async () => {
    const asked = request();
    const response = asked && (await apply(asked, next));
    if (response && "refusal" in response) refuse(response.refusal);
    else if (response) await then?.(response.made);
  };
  return newGesture(work).then(() => dropSketch(sketched));
}

type NextRequest = Parameters<typeof apply>[1];

export function dropSketch(sketched: Sketch | undefined) {
  if (sketch.peek() === sketched) sketch.value = undefined;
}

/** A gesture that leaves the locations of its figure where they are. */
function pinned(figure: Figure, gesture: (process: string, now: Figure) => Gesture): EditRequest | undefined {
  const now = figureNow(figure);
  return now && { gesture: gesture(now.automaton.name, now), places: placesOf(now) };
}

/** For a gesture that ends by opening the form of what it made. Keys that are pressed meanwhile go there. */
function fillIn() {
  typedAhead.value = "";
  return (made?: Part) => made && openForm(made, true);
}

export const select = (part: Part | undefined) => newGesture(() => (selected.value = part));

/** `part` is asked in the gesture's turn, when the open form has been written. */
export function open(part: () => Part | undefined, takesFocus: boolean) {
  typedAhead.value = "";
  return newGesture(() => {
    const now = part();
    return now && openForm(now, takesFocus);
  });
}

export function addProcess() {
  const openItsForm = fillIn();
  const turnToIt = (made?: Part) => {
    drawnProcess.value = made?.process;
    return openItsForm(made);
  };
  return perform(() => ({ gesture: { addProcess: {} } }), turnToIt);
}

export const addLocation = (figure: Figure, at: Point) =>
  perform(() => pinned(figure, (process) => ({ addLocation: { process, at } })), fillIn());

/** Adds a location where there is room, for those who point at no spot. */
export const addLocationNearby = (figure: Figure, aspect: number) =>
  perform(() => pinned(figure, (process, now) => ({ addLocation: { process, at: freeSpot(now, aspect) } })), fillIn());

export const addEdge = (from: Grip, target: number) =>
  perform(() => {
    const [source, end] = [gripNow(from), gripNow({ ...from, vertex: target })];
    if (!source || !end) return undefined;
    return pinned(from.figure, (process) => ({ addEdge: { process, source: nameOf(source), target: nameOf(end) } }));
  }, fillIn());

export const addEdgeToNewLocation = (from: Grip, at: Point) =>
  perform(
    () => pinned(from.figure, (process) => ({ addLocation: { process, at } })),
    fillIn(),
    ({ process, location = "" }) => ({
      gesture: { addEdge: { process, source: nameOf(gripNow(from) ?? from), target: location } },
    }),
  );

export const move = (grip: Grip, centre: Point) =>
  perform(() => {
    const now = gripNow(grip);
    return now && { gesture: { move: {} }, places: placesOf(now.figure, { vertex: now.vertex, centre }) };
  });

/** Changes the ends, the nails or a label of an edge, or a label of a location. */
export const reshape = (figure: Figure, gesture: Gesture) => perform(() => pinned(figure, () => gesture));

export function removeSelected() {
  // What was typed into the form of a part goes with the part.
  typed.value = {};
  return perform(
    () => selected.value && { gesture: { delete: { part: selected.value } } },
    () => (selected.value = undefined),
  );
}

export const tidy = (figure: Figure, then: () => void) =>
  perform(() => ({ gesture: { tidy: { process: figureNow(figure)?.automaton.name } } }), then);

/** Undoes or redoes in the editor's history, which holds gestures and typing alike. */
export function travel(direction: "undo" | "redo") {
  typed.value = {};
  return newGesture(async () => {
    const touched = anchored.peek();
    if (editor.view && !{ undo, redo }[direction](editor.view)) refuse(`There is nothing to ${direction}.`);
    anchored.value = touched;
    await pictureIsCurrent();
  });
}

/** Begins an edge whose ends are chosen in turn. */
export const chooseEnds = (source?: Grip) =>
  newGesture(() => {
    const now = source && gripNow(source);
    choosing.value = { source: now && locationPart(now.figure, now.vertex) };
    selected.value = choosing.value.source;
  });

/** Takes a location as the next end of that edge. */
export function choose(grip: Grip) {
  const source = vertexOf(grip.figure, choosing.peek()?.source);
  if (!choosing.peek()?.source) return chooseEnds(grip);
  if (source < 0) return refuse("An edge stays within one process. Processes act together through a shared event.");
  choosing.value = undefined;
  return addEdge({ ...grip, vertex: source }, grip.vertex);
}

/** Why a figure takes no gestures. */
export function whyFixed({ automaton }: Figure): string {
  if (automaton.observer) return "The observer is made from the check. Change the check to change it.";
  if (automaton.copyOf)
    return `This copy of \`${automaton.copyOf}\` has its values filled in. Press Draw to change the template.`;
  return "A TChecker file can be changed only in its text.";
}

export function letGo() {
  batch(() => {
    discardForm();
    for (const state of [selected, choosing, sketch, remark, anchored]) state.value = undefined;
  });
}

/** Typing and undoing may renumber or remove any part, so the selection does not outlive them. */
export const followText = () =>
  effect(() => {
    opened.value;
    if (text.value !== drawnText.peek()) letGo();
  });
