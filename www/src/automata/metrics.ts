// The sizes of the parts of a drawing.

import type { Arrow, DrawnLabel, Vertex } from "../../wasm/zonelab";
import { fitted, textWidth } from "../ui/text";
import type { Size } from "../ui/use-size";
import type { Box } from "./geometry";

export const NAME_SIZE = 14;
export const LABEL_SIZE = 13;
export const LINE_HEIGHT = 15;
export const START_ARROW = 20;
export const RADIUS = 16;
/** Between the layers of the stack that stands for a family of locations. */
export const LAYER = 3;
export const TOKEN = 15;

/** In UPPAAL's look. */
const LOCATION = 24;
const BRANCHPOINT = 10;

const REMEMBERED = 5000;
const widths = new Map<string, number>();

/** Each line is measured once, as a drag needs them all in every frame. */
function widthOf(line: string, weight: number): number {
  const key = `${weight}${line}`;
  if (widths.size > REMEMBERED) widths.clear();
  if (!widths.has(key)) widths.set(key, textWidth(line, LABEL_SIZE, weight));
  return widths.get(key) as number;
}

/** The first `bold` lines are in bold. */
const block = (lines: string[], bold = 0): Size => ({
  width: Math.ceil(Math.max(0, ...lines.map((line, at) => widthOf(line, at < bold ? 700 : 400)))),
  height: lines.length * LINE_HEIGHT,
});

export const sizeOf = ({ kind, lines }: DrawnLabel) => block(lines, kind === "name" ? lines.length : 0);

export function boxOf(label: DrawnLabel): Box {
  const { width, height } = sizeOf(label);
  return { centre: [label.corner[0] + width / 2, label.corner[1] + height / 2], width, height };
}

export const labelOf = ({ binder, events, program }: Arrow) => block([...binder, ...events, ...program]);

/** In UPPAAL's look a name stands outside its location. One that has no place of its own heads the caption. */
export const headingOf = ({ drawn, label }: Vertex) =>
  drawn && label && !drawn.labels.some(({ kind }) => kind === "name") ? [label] : [];

export const captionOf = (vertex: Vertex) => block([...headingOf(vertex), ...vertex.caption], headingOf(vertex).length);

export const isFamily = ({ locations }: Vertex) => locations.length > 1;

/** A circle, drawn out sideways to hold a long name. */
export function shapeOf(vertex: Vertex): Size & { label: string } {
  if (vertex.drawn) {
    const size = vertex.drawn.form === "branchpoint" ? BRANCHPOINT : LOCATION;
    return { label: "", width: size, height: size };
  }
  const label = fitted(vertex.label, 200, NAME_SIZE);
  const ring = vertex.accepting ? 4 : 0;
  const text = Math.ceil(textWidth(label, NAME_SIZE));
  const height = 2 * RADIUS + ring + (isFamily(vertex) ? 2 * LAYER : 0);
  return { label, width: Math.max(height, text < 18 ? 0 : text + 20 + ring), height };
}
