// What each kind of drag sketches on its way, and does at its end.

import type { Field, Part } from "../../wasm/zonelab";
import type { Figure } from "../automata/figure";
import { distance } from "../automata/geometry";
import { withMoved } from "../automata/layout";
import type { Point } from "../graphviz/client";
import type { Box } from "../ui/camera";
import { addEdge, addEdgeToNewLocation, type Grip, gripNow, move, reshape } from "./gestures";
import { aligned, edgePart, gapTo } from "./parts";
import type { Sketch } from "./state";

/** For each position of the pointer, what to show and what to do if it is let go there. */
export type Drag = (point: Point) => { sketch: Omit<Sketch, "process">; drop?(): unknown };

/** An arrow catches a location from this far. */
const CATCH = 12;
/** An edge that is let go this far from every location gets a new one. */
const CLEAR = 30;
const LOOP = 44;

const locationAt = ({ vertices }: Figure, point: Point, within: number, except = -1) =>
  vertices.findIndex((vertex, at) => at !== except && gapTo(vertex, point) < within);

const centreOf = ({ vertices }: Figure, vertex: number): Point => vertices[vertex]?.centre ?? [0, 0];

function arrowBetween(figure: Figure, source: number, target: number): Point[] {
  const [x, y] = centreOf(figure, source);
  const loop: Point[] = [
    [x - LOOP / 2, y - LOOP],
    [x + LOOP / 2, y - LOOP],
  ];
  return [[x, y], ...(source === target ? loop : []), centreOf(figure, target)];
}

const edgeTo = (from: Grip, target: number) => ({
  sketch: { arrow: arrowBetween(from.figure, from.vertex, target), target },
  drop: () => addEdge(from, target),
});

/** Moves a location. Let go on another one, it goes back and an edge joins the two. */
export function dragLocation(grip: Grip, [startX, startY]: Point): Drag {
  const [x, y] = centreOf(grip.figure, grip.vertex);
  return (point) => {
    const now = gripNow(grip) ?? grip;
    const target = locationAt(now.figure, point, 0, now.vertex);
    if (target >= 0) return edgeTo(now, target);
    const others = now.figure.vertices.toSpliced(now.vertex, 1);
    const centre = aligned([x + point[0] - startX, y + point[1] - startY], others);
    return { sketch: { figure: withMoved(now.figure, now.vertex, centre) }, drop: () => move(now, centre) };
  };
}

/** Draws an edge: to a location, back to its own once it has left that, or to a new one. */
export function dragNewEdge(grip: Grip, from: "inside" | "outside"): Drag {
  let hasLeft = false;
  return (point) => {
    const now = gripNow(grip) ?? grip;
    const target = locationAt(now.figure, point, CATCH);
    hasLeft ||= target !== now.vertex || (from === "outside" && locationAt(now.figure, point, -4) === target);
    if (target >= 0 && hasLeft) return edgeTo(now, target);
    const isClear = locationAt(now.figure, point, CLEAR) < 0;
    const end = isClear ? aligned(point, now.figure.vertices) : point;
    const box = isClear ? { x: end[0] - 16, y: end[1] - 16, width: 32, height: 32 } : undefined;
    const sketch = { arrow: [centreOf(now.figure, now.vertex), end], box };
    return { sketch, drop: isClear ? () => addEdgeToNewLocation(now, end) : undefined };
  };
}

/** Moves one end of an edge to another location. */
export function dragEnd(figure: Figure, arrow: number, end: Extract<Field, "source" | "target">): Drag {
  const { source = 0, target = 0 } = figure.automaton.arrows[arrow] ?? {};
  return (point) => {
    const found = locationAt(figure, point, CATCH);
    const name = figure.automaton.locations[found]?.name;
    if (name === undefined) {
      return {
        sketch: { arrow: end === "source" ? [point, centreOf(figure, target)] : [centreOf(figure, source), point] },
      };
    }
    const line = end === "source" ? arrowBetween(figure, found, target) : arrowBetween(figure, source, found);
    return {
      sketch: { arrow: line, target: found },
      drop: () => reshape(figure, { set: { part: edgePart(figure, arrow), fields: [[end, name]] } }),
    };
  };
}

/** Moves a label that has a place of its own, as UPPAAL's have. */
export function dragLabel(figure: Figure, part: Part, kind: string, label: Box, [startX, startY]: Point): Drag {
  return ([x, y]) => {
    const box = { ...label, x: label.x + x - startX, y: label.y + y - startY };
    return { sketch: { box }, drop: () => reshape(figure, { moveLabel: { part, kind, corner: [box.x, box.y] } }) };
  };
}

/** How much longer a way becomes by passing through a point. */
const detour = (from: Point, point: Point, to: Point) =>
  distance(from, point) + distance(point, to) - distance(from, to);

/** Moves the nail of an UPPAAL edge that is at this point, or a new one. A nail that is brought in line goes. */
export function dragNail(figure: Figure, arrow: number, start: Point): Drag {
  const { source = 0, target = 0, drawn } = figure.automaton.arrows[arrow] ?? {};
  const given: Point[] = drawn?.nails ?? [];
  const held = given.findIndex((nail) => distance(nail, start) < CATCH);
  const way = [centreOf(figure, source), ...given.filter((_, at) => at !== held), centreOf(figure, target)];
  const detourAt = (leg: number, point: Point) => detour(way[leg] as Point, point, way[leg + 1] as Point);
  const legs = [...way.keys()].slice(0, -1);
  const leg = held >= 0 ? held : legs.reduce((best, at) => (detourAt(at, start) < detourAt(best, start) ? at : best));
  return (point) => {
    const bent = detourAt(leg, point) < 0.5 ? way : way.toSpliced(leg + 1, 0, point);
    const gesture = { bend: { part: edgePart(figure, arrow), nails: bent.slice(1, -1) } };
    return { sketch: { arrow: bent }, drop: () => reshape(figure, gesture) };
  };
}
