// Places the locations, arrows and labels of one automaton: as its author did, or else by Graphviz.

import type { Arrow, Automaton } from "../../wasm/zonelab";
import { type Layout, layOut, type Point, points } from "../graphviz/client";
import { asDrawn } from "./as-drawn";
import { bundlesOf } from "./bundles";
import { between, type Figure, framed, type PlacedArrow, type PlacedVertex } from "./figure";
import { labelOf, shapeOf } from "./metrics";
import { graphOf, route } from "./routing";
import { rounded } from "./splines";

const CACHED = 200;
/** Layouts are cached, because most edits change no sizes and the instances of a template have the same ones. */
const layouts = new Map<string, Layout>();

export async function figureOf(automaton: Automaton): Promise<Figure> {
  if (automaton.locations[0]?.drawn) return asDrawn(automaton);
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
        const trimmed = between(directed, vertex(arrow.source), vertex(arrow.target));
        arrows[members[index] as number] = { arrow, spline: trimmed, label };
      },
    );
  });
  return framed(automaton, vertices, arrows);
}

/** The figure with one location elsewhere. Its frame stays, and so does each part that the move does not touch. */
export function withMoved(figure: Figure, vertex: number, centre: Point): Figure {
  const vertices = figure.vertices.map((placed, at) => (at === vertex ? { ...placed, centre } : placed));
  const arrows = figure.arrows.map((placed): PlacedArrow => {
    const { arrow } = placed;
    if (arrow.source !== vertex && arrow.target !== vertex) return placed;
    const [source, target] = [vertices[arrow.source], vertices[arrow.target]] as [PlacedVertex, PlacedVertex];
    const spline = between(rounded([source.centre, target.centre], 0), source, target);
    return { arrow, spline, label: spline[1] ?? centre };
  });
  return { ...figure, vertices, arrows };
}
