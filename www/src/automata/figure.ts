// An automaton whose locations, arrows and labels have their places.

import type { Arrow, Automaton, DrawnLabel, Vertex } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import { fitted, textWidth } from "../ui/text";
import type { Size } from "../ui/use-size";
import { type Words, widened } from "./candidates";
import { type Box, hull, type Span, segment, spanOf } from "./geometry";
import { boxOf, NAME_SIZE, TOKEN } from "./metrics";

const TITLE_HEIGHT = 22;
const TITLE_GAP = 20;

export interface PlacedVertex extends Box {
  vertex: Vertex;
  /** What is written in it, cut if that is very long. */
  label: string;
  caption?: Words;
  /** The spline of the arrow that marks it as initial. */
  start?: Point[];
  /** Where the tokens of the processes that are in it begin, if the figure stands for several. */
  tokens?: Words;
}

export interface PlacedArrow {
  arrow: Arrow;
  spline: Point[];
  /** Points along the spline. */
  line: Point[];
  /** The centre of its label, or else its middle. */
  label: Point;
  words?: Words;
}

export interface Parts {
  vertices: PlacedVertex[];
  arrows: PlacedArrow[];
}

export interface Figure extends Parts, Size {
  automaton: Automaton;
  title: string;
  /** Its top left corner, in its own coordinates. */
  corner: Point;
}

/** The labels that the author has placed: those of the locations, then those of the arrows. */
export const drawnLabels = ({ locations, arrows }: Automaton): DrawnLabel[] =>
  [...locations, ...arrows].flatMap(({ drawn }) => drawn?.labels ?? []);

/** The automaton with the labels and nails of these parts. */
export const withParts = (automaton: Automaton, { vertices, arrows }: Parts): Automaton => ({
  ...automaton,
  locations: vertices.map(({ vertex }) => vertex),
  arrows: arrows.map(({ arrow }) => arrow),
});

/** Gives the parts a title, and a frame that holds them all. */
export function framed(given: Automaton, parts: Parts): Figure {
  const automaton = withParts(given, parts);
  const boxes = (...some: (Box | undefined)[]) => some.flatMap((box) => (box ? spanOf(box) : []));
  const pieces = (line: Point[] = []) => line.slice(1).map((point, at) => segment(line[at] as Point, point));
  const spans: Span[] = [
    ...parts.vertices.flatMap((placed) => {
      const { vertex, caption, start, tokens } = placed;
      // An unnamed location shows its word above it while it is highlighted.
      const word = vertex.drawn && !vertex.label ? { ...placed, height: placed.height + 2 * NAME_SIZE } : undefined;
      return [...boxes(placed, word, caption, tokens && widened(tokens, 2 * TOKEN)), ...pieces(start)];
    }),
    ...parts.arrows.flatMap(({ line, words }) => [...pieces(line), ...boxes(words)]),
    ...drawnLabels(automaton).map(boxOf).map(spanOf),
  ];
  const ends = ({ x0, y0, x1, y1 }: Span): Point[] => [
    [x0, y0],
    [x1, y1],
  ];
  const whole = hull(spans.flatMap(ends));
  const title = automaton.observer ? "Observer" : fitted(automaton.title, 300, NAME_SIZE, 700);
  const titleWidth = textWidth(title, NAME_SIZE, 700);
  // The title needs a line of its own only if the corner is taken.
  const beneath = hull(
    spans.filter(({ x0, x1 }) => Math.min(x0, x1) < whole.x0 + titleWidth + TITLE_GAP).flatMap(ends),
  );
  const corner: Point = [whole.x0, Math.min(whole.y0, beneath.y0 - TITLE_HEIGHT)];
  const width = Math.max(whole.x1 - whole.x0, titleWidth);
  return { ...parts, automaton, title, corner, width, height: whole.y1 - corner[1] };
}
