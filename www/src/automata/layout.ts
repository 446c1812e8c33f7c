// Places the locations, arrows and labels of one automaton.

import type { Arrow, Automaton, Vertex } from "../../wasm/zonelab";
import { type Layout, layOut, type Point, points } from "../graphviz/client";
import { fitted, textWidth } from "../ui/text";
import type { Size } from "../ui/use-size";
import { bundlesOf } from "./bundles";
import { block, labelOf, NAME_SIZE, START_ARROW, shapeOf } from "./metrics";
import { graphOf, route } from "./routing";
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

const CACHED = 200;
/** Layouts are cached, because most edits change no sizes and the instances of a template have the same ones. */
const layouts = new Map<string, Layout>();

export async function figureOf(automaton: Automaton): Promise<Figure> {
  const bundles = bundlesOf(automaton);
  const graph = graphOf(automaton, bundles);
  const key = JSON.stringify(graph);
  const layout = layouts.get(key) ?? (await layOut(graph));
  if (layouts.size >= CACHED) layouts.clear();
  layouts.set(key, layout);

  const vertices = automaton.locations.map((vertex, at): PlacedVertex => {
    const [centre = [0, 0]] = points(layout.objects?.find(({ name }) => name === `${at}`)?.pos);
    return { ...shapeOf(vertex), centre };
  });
  const arrows: PlacedArrow[] = [];
  bundles.forEach(({ left, right, members }, at) => {
    const vertex = (id: number) => vertices[id] as PlacedVertex;
    const own = members.map((member) => automaton.arrows[member] as Arrow);
    route(layout, at, [vertex(left).centre, vertex(right).centre], own.map(labelOf)).forEach(
      ({ spline, label }, index) => {
        const arrow = own[index] as Arrow;
        const directed = arrow.source === left ? spline : spline.toReversed();
        const trimmed = trimEnd(trimStart(directed, within(vertex(arrow.source))), within(vertex(arrow.target)));
        arrows[members[index] as number] = { arrow, spline: trimmed, label };
      },
    );
  });

  const corners = ([x, y]: Point, { width, height }: Size): Point[] => [
    [x - width / 2, y - height / 2],
    [x + width / 2, y + height / 2],
  ];
  const extent = [
    ...vertices.flatMap(({ vertex, centre: [x, y], ...size }): Point[] => {
      const caption = block(vertex.caption);
      const start: Point = [x - size.width / 2 - (vertex.initial ? START_ARROW : 0), y];
      return [start, ...corners([x, y], size), ...corners([x, y + (size.height + caption.height) / 2 + 3], caption)];
    }),
    ...arrows.flatMap(({ arrow, spline, label }) => [...samples(spline), ...corners(label, labelOf(arrow))]),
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
