// What the author of an UPPAAL file has placed: nails and labels.

import type { Arrow, Automaton, DrawnLabel, Vertex } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import { type Box, distance, hull, plus } from "./geometry";
import { rounded, trimEnd, trimStart } from "./splines";

const CORNER = 14;
/** A label that is further than this from every location and nail was left behind when its part was moved. */
const STRAY = 500;

const within = (body: Box) => (point: Point) => distance(point, body.centre) < body.height / 2 + 0.5;

/** The spline from one location through the nails to the other. */
export const throughNails = (source: Box, nails: Point[], target: Box) =>
  trimEnd(trimStart(rounded([source.centre, ...nails, target.centre], CORNER), within(source)), within(target));

/** Tells the labels that lie far from all these locations and all nails. */
export function strayTest(bodies: Box[], arrows: Automaton["arrows"]): (label: DrawnLabel) => boolean {
  const nails = arrows.flatMap(({ drawn }) => drawn?.nails ?? []);
  const { x0, y0, x1, y1 } = hull([...bodies.map(({ centre }) => centre), ...nails]);
  return ({ corner: [x, y] }) => Math.max(x0 - x, x - x1, y0 - y, y - y1) > STRAY;
}

export function withLabels<Part extends Vertex | Arrow>(part: Part, change: (label: DrawnLabel) => DrawnLabel): Part {
  return part.drawn ? { ...part, drawn: { ...part.drawn, labels: part.drawn.labels.map(change) } } : part;
}

export const shifted = <Part extends Vertex | Arrow>(part: Part, by: Point, share = 1) =>
  withLabels(part, (label) => ({ ...label, corner: plus(label.corner, by, share) }));

/** An arrow after one of its ends has moved: a loop goes along, and the labels of a straight arrow go half the way. */
export function carried(arrow: Arrow, by: Point): Arrow {
  const { drawn, source, target } = arrow;
  if (!drawn) return arrow;
  if (source !== target) return drawn.nails.length > 0 ? arrow : shifted(arrow, by, 0.5);
  return shifted({ ...arrow, drawn: { ...drawn, nails: drawn.nails.map((nail) => plus(nail, by)) } }, by);
}
