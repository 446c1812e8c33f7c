// Turns presses of a mouse, pen or finger into gestures. A press on the background is left to panning.

import type { Part } from "../../wasm/zonelab";
import type { Figure } from "../automata/figure";
import { highlightOfPart } from "../automata/marks";
import { sizeOf } from "../automata/metrics";
import type { Point } from "../graphviz/client";
import { pointed } from "../state/highlight";
import { current, inspected } from "../state/model";
import { type Drag, dragEnd, dragLabel, dragLocation, dragNail, dragNewEdge } from "./drags";
import { afterForm } from "./form";
import { addLocation, choose, chooseEnds, dropSketch, figureNow, gripNow, open, select, whyFixed } from "./gestures";
import { drawing } from "./mode";
import { aligned, edgePart, isEditable, isSame, locationPart } from "./parts";
import { anchored, choosing, hovered, picture, refuse, selected, sketch } from "./state";

/** A press that travels less than this, in pixels, is a click. */
const SLACK = { mouse: 4, touch: 10 };

export const HAS_ERRORS = "The text has an error, so the picture cannot be changed. Mend the text first.";
export const hasErrors = () => inspected.value && !current.value;

interface Hit {
  figure: Figure;
  /** In the figure's coordinates. */
  point: Point;
  vertex?: number;
  arrow?: number;
  /** The kind of a label that has a place of its own. */
  label?: string;
  /** `rim`, `knob`, `source`, `target` or `nail` */
  handle?: string;
  isTitle: boolean;
  pointOf(event: MouseEvent): Point;
}

/** What lies under the pointer. On the background, that is the nearest figure. */
function hitAt(event: MouseEvent): Hit | undefined {
  const under = document.elementFromPoint(event.x, event.y);
  const svg = under?.closest(".pan-zoom > svg");
  if (!under || !svg) return undefined;
  const gap = (group: Element) => {
    const { left, right, top, bottom } = group.getBoundingClientRect();
    return Math.hypot(Math.max(0, left - event.x, event.x - right), Math.max(0, top - event.y, event.y - bottom));
  };
  const group =
    under.closest<SVGGElement>("[data-figure]") ??
    [...svg.querySelectorAll<SVGGElement>("[data-figure]")].sort((one, other) => gap(one) - gap(other))[0];
  const figure = picture.peek()?.figures.find(({ automaton }) => automaton.name === group?.dataset.figure);
  if (!group || !figure) return undefined;
  const pointOf = ({ x, y }: MouseEvent): Point => {
    const point = new DOMPoint(x, y).matrixTransform(group.getScreenCTM()?.inverse());
    return [point.x, point.y];
  };
  const marked = (name: string) => under.closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? undefined;
  const [vertex, arrow] = [marked("vertex"), marked("arrow")].map((at) => (at === undefined ? at : Number(at)));
  const [label, handle, isTitle] = [marked("label"), marked("handle"), marked("title") !== undefined];
  return { figure, point: pointOf(event), vertex, arrow, label, handle, isTitle, pointOf };
}

const isOnPart = ({ vertex, arrow, isTitle }: Hit) => vertex !== undefined || arrow !== undefined || isTitle;

/** The part that was hit, as it is called now. */
function partOf({ figure, vertex, arrow }: Hit): Part | undefined {
  const [now, grip] = [figureNow(figure), vertex === undefined ? undefined : gripNow({ figure, vertex })];
  if (grip) return locationPart(grip.figure, grip.vertex);
  return now && (arrow === undefined ? { process: now.automaton.name } : edgePart(now, arrow));
}

function dragFrom(hit: Hit, isFinger: boolean): Drag | undefined {
  const { figure, point, vertex, arrow, handle } = hit;
  const { locations, arrows } = figure.automaton;
  const { drawn } = (vertex === undefined ? arrows[arrow ?? -1] : locations[vertex]) ?? {};
  const [label, part] = [drawn?.labels.find(({ kind }) => kind === hit.label), partOf(hit)];
  if (label && part && label.kind !== "remark") {
    return dragLabel(figure, part, label.kind, { x: label.corner[0], y: label.corner[1], ...sizeOf(label) }, point);
  }
  if (vertex !== undefined) {
    // A finger is too broad to tell the rim from the location.
    const drawsEdge = handle === "knob" || (handle === "rim" && !isFinger) || choosing.peek();
    return drawsEdge
      ? dragNewEdge({ figure, vertex }, handle ? "outside" : "inside")
      : dragLocation({ figure, vertex }, point);
  }
  if (arrow === undefined) return undefined;
  if (handle === "source" || handle === "target") return dragEnd(figure, arrow, handle);
  return drawn && dragNail(figure, arrow, point);
}

function click(hit: Hit) {
  const { figure, vertex, arrow, handle } = hit;
  const shape = vertex === undefined ? arrow !== undefined && { arrow } : { vertex };
  if (shape && !hasErrors()) pointed.value = { by: "diagram", ...highlightOfPart(figure, shape) };
  if (!isEditable(figure)) return;
  if (hasErrors()) refuse(HAS_ERRORS);
  else if (vertex !== undefined && choosing.peek()) void choose({ figure, vertex });
  else if (vertex !== undefined && handle === "knob") void chooseEnds({ figure, vertex });
  else void open(() => partOf(hit), false);
}

function follow(press: PointerEvent, hit: Hit, drag: Drag | undefined) {
  const surface = press.currentTarget as HTMLElement;
  const listening = new AbortController();
  const slack = press.pointerType === "touch" ? SLACK.touch : SLACK.mouse;
  let travelled = false;
  let drop: (() => unknown) | undefined;
  const listen = (type: "pointermove" | "pointerup" | "pointercancel", listener: (event: PointerEvent) => void) =>
    surface.addEventListener(type, (event) => event.pointerId === press.pointerId && listener(event), listening);
  const cancel = () => {
    listening.abort();
    dropSketch(sketch.peek());
  };
  surface.setPointerCapture(press.pointerId);
  listen("pointermove", (event) => {
    if (!travelled && Math.hypot(event.x - press.x, event.y - press.y) < slack) return;
    if (!isEditable(hit.figure) && press.pointerType !== "touch") refuse(whyFixed(hit.figure));
    if (drag && hasErrors()) {
      refuse(HAS_ERRORS);
      return cancel();
    }
    if (drag && !travelled) {
      choosing.value = undefined;
      pointed.value = null;
      void afterForm(() => (selected.value = partOf(hit)));
    }
    travelled = true;
    const step = drag?.(hit.pointOf(event));
    drop = step?.drop;
    if (step) sketch.value = { ...step.sketch, process: (figureNow(hit.figure) ?? hit.figure).automaton.name };
  });
  listen("pointerup", () => {
    listening.abort();
    if (!travelled) click(hit);
    else if (drop) drop();
    else cancel();
  });
  listen("pointercancel", cancel);
  const onKey = (event: KeyboardEvent) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    event.stopPropagation();
    cancel();
  };
  addEventListener("keydown", onKey, { capture: true, signal: listening.signal });
}

export const pointerHandlers = {
  onPointerDownCapture(event: PointerEvent) {
    const hit = event.button === 0 && event.isPrimary ? hitAt(event) : undefined;
    if (!hit || !isOnPart(hit)) return;
    const isFinger = event.pointerType === "touch";
    // Outside the drawing tools a finger scrolls the page, and must change nothing on its way.
    const mayDrag = isEditable(hit.figure) && (!isFinger || drawing.value !== undefined);
    if (mayDrag) anchored.value = hit.figure.automaton.name;
    event.stopPropagation();
    follow(event, hit, mayDrag ? dragFrom(hit, isFinger) : undefined);
  },

  onPointerMove(event: PointerEvent) {
    if (event.buttons !== 0) return;
    const isOnLocation = (event.target as Element).closest("[data-vertex]");
    const hit = isOnLocation ? hitAt(event) : undefined;
    const part = hit?.vertex === undefined ? undefined : locationPart(hit.figure, hit.vertex);
    if (!isSame(part, hovered.peek())) hovered.value = part;
  },

  onPointerLeave: () => (hovered.value = undefined),

  onDblClick(event: MouseEvent) {
    const hit = hitAt(event);
    if (!hit || choosing.peek()) return;
    if (!isEditable(hit.figure)) return void refuse(whyFixed(hit.figure));
    if (hasErrors()) return void refuse(HAS_ERRORS);
    anchored.value = hit.figure.automaton.name;
    if (isOnPart(hit)) void open(() => partOf(hit), true);
    else void addLocation(hit.figure, aligned(hit.point, hit.figure.vertices));
  },
};

export function clickBackground() {
  pointed.value = null;
  choosing.value = undefined;
  void select(undefined);
}
