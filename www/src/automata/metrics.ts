// The sizes of the parts of a drawing.

import type { Arrow, DrawnLabel, Vertex } from "../../wasm/zonelab";
import { fitted, textWidth } from "../ui/text";
import type { Size } from "../ui/use-size";

export const NAME_SIZE = 14;
export const LABEL_SIZE = 13;
export const LINE_HEIGHT = 15;
export const START_ARROW = 20;
export const RADIUS = 16;

export const block = (lines: string[]): Size => ({
  width: Math.max(0, ...lines.map((line) => textWidth(line, LABEL_SIZE))),
  height: lines.length * LINE_HEIGHT,
});

export const sizeOf = ({ kind, lines }: DrawnLabel): Size => ({
  width: Math.max(0, ...lines.map((line) => textWidth(line, LABEL_SIZE, kind === "name" ? 700 : 400))),
  height: lines.length * LINE_HEIGHT,
});

export const labelOf = (arrow: Arrow) => block([...arrow.events, ...arrow.program]);

/** A circle, drawn out sideways to hold a long name. */
export function shapeOf(vertex: Vertex) {
  const label = fitted(vertex.name, 200, NAME_SIZE);
  const ring = vertex.accepting ? 4 : 0;
  const text = textWidth(label, NAME_SIZE);
  return { vertex, label, width: Math.max(2 * RADIUS, text < 18 ? 0 : text + 20) + ring, height: 2 * RADIUS + ring };
}
