// From the parts that gestures name to the shapes of a figure, and back.

import type { Part, Places } from "../../wasm/zonelab";
import type { Figure, PlacedVertex } from "../automata/figure";
import { flatOf, length } from "../automata/geometry";
import type { Point } from "../graphviz/client";
import { picture } from "./state";

export const isEditable = ({ automaton }: Figure) => automaton.template !== undefined;

export const figureFor = (process: string | undefined) =>
  picture.peek()?.figures.find((figure) => isEditable(figure) && figure.automaton.name === process);

export const locationPart = ({ automaton }: Figure, vertex: number): Part => ({
  process: automaton.name,
  location: automaton.locations[vertex]?.name,
});

export const edgePart = ({ automaton }: Figure, arrow: number): Part => ({
  process: automaton.name,
  edge: automaton.arrows[arrow]?.written,
});

export const isSame = (one: Part | undefined, other: Part | undefined) =>
  one?.process === other?.process && one?.location === other?.location && one?.edge === other?.edge;

/** The position of the part among the figure's vertices, or -1. */
export const vertexOf = ({ automaton }: Figure, part: Part | undefined) =>
  part?.process === automaton.name ? automaton.locations.findIndex(({ name }) => name === part.location) : -1;

/** The position of the part among the figure's arrows, or -1. */
export const arrowOf = ({ automaton }: Figure, part: Part | undefined) =>
  part?.process === automaton.name && part.edge !== undefined
    ? automaton.arrows.findIndex(({ written }) => written === part.edge)
    : -1;

/** Where the figure's locations stand. Written with a gesture, this keeps them from being laid out anew. */
export const placesOf = ({ automaton, vertices }: Figure, moved?: { vertex: number; centre: Point }): Places => ({
  process: automaton.name,
  locations: vertices.map(({ vertex, centre }, at) => [vertex.name, ...(at === moved?.vertex ? moved.centre : centre)]),
});

/** How far a point is outside a location. */
export const gapTo = (vertex: PlacedVertex, [x, y]: Point) =>
  length(Math.max(0, Math.abs(x - vertex.centre[0]) - flatOf(vertex)), y - vertex.centre[1]) - vertex.height / 2;

const ALIGNING = 6;

/** The point, brought in line with another location where it nearly is. */
export function aligned(point: Point, others: PlacedVertex[]): Point {
  const along = (axis: 0 | 1) =>
    others.map(({ centre }) => centre[axis]).find((at) => Math.abs(at - point[axis]) < ALIGNING) ??
    Math.round(point[axis]);
  return [along(0), along(1)];
}

/** Neighbours this far apart leave room for the label of an edge between them. */
const STRIDES: Point[] = [
  [190, 0],
  [0, 130],
  [-190, 0],
  [0, -130],
];

/** A free spot beside some location, chosen so that the figure still suits a pane of these proportions. */
export function freeSpot({ vertices }: Figure, aspect: number): Point {
  const centres = vertices.map(({ centre }) => centre);
  const extent = (spot: Point, axis: 0 | 1) => {
    const all = [spot, ...centres].map((point) => point[axis]);
    return Math.max(...all) - Math.min(...all) + 150;
  };
  const size = (spot: Point) => Math.max(extent(spot, 0) / aspect, extent(spot, 1));
  const spots = centres.toReversed().flatMap(([x, y]) => STRIDES.map(([dx, dy]): Point => [x + dx, y + dy]));
  const free = spots.filter((spot) => vertices.every((vertex) => gapTo(vertex, spot) > 80));
  return free.reduce((best, spot) => (size(spot) < size(best) ? spot : best), free[0] ?? [0, 0]);
}
