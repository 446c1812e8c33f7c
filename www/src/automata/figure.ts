// An automaton whose locations, arrows and labels have their places.

import type { Arrow, Automaton, DrawnLabel, Vertex } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import { fitted, textWidth } from "../ui/text";
import type { Size } from "../ui/use-size";
import { block, labelOf, NAME_SIZE, START_ARROW, sizeOf } from "./metrics";
import { samples, trimEnd, trimStart } from "./splines";

const TITLE_HEIGHT = 22;
const TITLE_GAP = 20;

export interface PlacedVertex extends Size {
  vertex: Vertex;
  /** Its name, cut if that is very long. */
  label: string;
  centre: Point;
}

export interface PlacedArrow {
  arrow: Arrow;
  spline: Point[];
  /** The centre of its label. */
  label: Point;
}

export interface Figure extends Size {
  automaton: Automaton;
  title: string;
  /** Its top left corner, in its own coordinates. */
  corner: Point;
  vertices: PlacedVertex[];
  arrows: PlacedArrow[];
}

const within =
  ({ centre, width, height }: PlacedVertex) =>
  ([x, y]: Point) =>
    Math.hypot(Math.max(0, Math.abs(x - centre[0]) - (width - height) / 2), y - centre[1]) < height / 2 + 0.5;

/** The part of a spline, from centre to centre, that lies between the two locations. */
export const between = (spline: Point[], source: PlacedVertex, target: PlacedVertex) =>
  trimEnd(trimStart(spline, within(source)), within(target));

/** The labels that the author has placed: those of the locations, then those of the arrows. */
export const drawnLabels = ({ locations, arrows }: Automaton): DrawnLabel[] =>
  [...locations, ...arrows].flatMap(({ drawn }) => drawn?.labels ?? []);

/** Gives the parts a title, and a frame that holds them all. */
export function framed(automaton: Automaton, vertices: PlacedVertex[], arrows: PlacedArrow[]): Figure {
  const corners = ([x, y]: Point, { width, height }: Size): Point[] => [
    [x - width / 2, y - height / 2],
    [x + width / 2, y + height / 2],
  ];
  const extent = [
    ...vertices.flatMap(({ vertex, centre: [x, y], ...size }): Point[] => {
      const caption = block(vertex.caption);
      const start: Point = [x - size.width / 2 - (vertex.initial && !vertex.drawn ? START_ARROW : 0), y];
      // An unnamed location shows its word above it while it is highlighted.
      const top: Point = [
        x,
        y - size.height / 2 - (vertex.drawn?.labels.some(({ kind }) => kind === "name") === false ? NAME_SIZE : 0),
      ];
      return [
        start,
        top,
        ...corners([x, y], size),
        ...corners([x, y + (size.height + caption.height) / 2 + 3], caption),
      ];
    }),
    ...arrows.flatMap(({ arrow, spline, label }) => [...samples(spline), ...corners(label, labelOf(arrow))]),
    ...drawnLabels(automaton).flatMap((label): Point[] => {
      const [[x, y], { width, height }] = [label.corner, sizeOf(label)];
      return [
        [x, y],
        [x + width, y + height],
      ];
    }),
  ];
  const [xs, ys] = [extent.map(([x]) => x), extent.map(([, y]) => y)];
  const least = (values: number[]) => values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const most = (values: number[]) => values.reduce((a, b) => Math.max(a, b), values[0] ?? 0);
  const title = automaton.observer ? "Observer" : fitted(automaton.name, 300, NAME_SIZE, 700);
  const [left, titleWidth] = [least(xs), textWidth(title, NAME_SIZE, 700)];
  // The title needs a line of its own only if the corner is taken.
  const beneath = extent.filter(([x]) => x < left + titleWidth + TITLE_GAP).map(([, y]) => y);
  const corner: Point = [left, Math.min(least(ys), least(beneath) - TITLE_HEIGHT)];
  const width = Math.max(most(xs) - left, titleWidth);
  return { automaton, title, vertices, arrows, corner, width, height: most(ys) - corner[1] };
}
