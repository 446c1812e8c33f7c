// An automaton at the coordinates of its UPPAAL file.

import type { Arrow, Automaton, DrawnLabel } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import type { Size } from "../ui/use-size";
import { between, drawnLabels, type Figure, framed, type PlacedArrow, type PlacedVertex } from "./figure";
import { LINE_HEIGHT, sizeOf } from "./metrics";
import { rounded } from "./splines";

const LOCATION = 24;
const BRANCHPOINT = 10;
const CORNER = 14;
/** Between arrows without nails that would lie on one another. */
const APART = 14;

/** A label that is further than this from every location and nail was left behind when its part was moved. */
const STRAY = 500;
/** The lines by which such a label may be shifted to a free spot, nearest first. */
const SHIFTS = [0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5, -6, 6];

type Box = Size & { corner: Point };

const overlap = ({ corner: [x, y], width, height }: Box, { corner: [left, top], ...other }: Box) =>
  x < left + other.width && left < x + width && y < top + other.height && top < y + height;

/** Brings the stray labels back to the location or the arrow that they belong to. */
function withoutStrays(automaton: Automaton): Automaton {
  const centre = (id: number): Point => automaton.locations[id]?.centre ?? [0, 0];
  const points = [...automaton.locations.keys()]
    .map(centre)
    .concat(automaton.arrows.flatMap(({ drawn }) => drawn?.nails ?? []));
  const isStray = ({ corner }: DrawnLabel) =>
    ([0, 1] as const).some((axis) =>
      [1, -1].some((side) => points.every((point) => side * (corner[axis] - point[axis]) > STRAY)),
    );
  const taken = [
    ...drawnLabels(automaton)
      .filter((label) => !isStray(label))
      .map((label) => ({ corner: label.corner, ...sizeOf(label) })),
    ...[...automaton.locations.keys()]
      .map(centre)
      .map(([x, y]): Box => ({ corner: [x - LOCATION / 2, y - LOCATION / 2], width: LOCATION, height: LOCATION })),
  ];
  const gathered = (labels: DrawnLabel[], [x, y]: Point) =>
    labels.map((label): DrawnLabel => {
      if (!isStray(label)) return label;
      const spots = SHIFTS.map((lines): Box => ({ corner: [x + CORNER, y + lines * LINE_HEIGHT], ...sizeOf(label) }));
      const spot = spots.find((one) => !taken.some((other) => overlap(one, other))) ?? (spots[0] as Box);
      taken.push(spot);
      return { ...label, corner: spot.corner };
    });
  const middle = ({ source, target, drawn }: Arrow): Point =>
    drawn?.nails[drawn.nails.length >> 1] ?? [
      (centre(source)[0] + centre(target)[0]) / 2,
      (centre(source)[1] + centre(target)[1]) / 2,
    ];
  return {
    ...automaton,
    locations: automaton.locations.map((vertex, id) => ({
      ...vertex,
      drawn: vertex.drawn && { ...vertex.drawn, labels: gathered(vertex.drawn.labels, centre(id)) },
    })),
    arrows: automaton.arrows.map((arrow) => ({
      ...arrow,
      drawn: arrow.drawn && { ...arrow.drawn, labels: gathered(arrow.drawn.labels, middle(arrow)) },
    })),
  };
}

const pairOf = ({ source, target }: Arrow) => [Math.min(source, target), Math.max(source, target)].join();

/** Nails for an arrow that has none, so that it shows: the `at`th of `count` that join the same locations. */
function missingNails([x, y]: Point, [toX, toY]: Point, at: number, count: number): Point[] {
  const length = Math.hypot(toX - x, toY - y);
  if (length === 0) {
    const reach = 18 + (at * APART) / 2;
    return [
      [x - reach, y - 2 * reach],
      [x + reach, y - 2 * reach],
    ];
  }
  const aside = ((at - (count - 1) / 2) * APART) / length;
  const nail = (share: number): Point => [
    x + (toX - x) * share - (toY - y) * aside,
    y + (toY - y) * share + (toX - x) * aside,
  ];
  const share = Math.min(0.5, (1.5 * LOCATION) / length);
  return count === 1 ? [] : [nail(share), nail(1 - share)];
}

export function asDrawn(given: Automaton): Figure {
  const automaton = withoutStrays(given);
  const vertices = automaton.locations.map((vertex): PlacedVertex => {
    const size = vertex.drawn?.form === "branchpoint" ? BRANCHPOINT : LOCATION;
    return { vertex, label: "", centre: vertex.centre ?? [0, 0], width: size, height: size };
  });
  const vertex = (id: number) => vertices[id] as PlacedVertex;
  const bare = new Map<string, Arrow[]>();
  for (const arrow of automaton.arrows) {
    if (!arrow.drawn?.nails.length) bare.set(pairOf(arrow), [...(bare.get(pairOf(arrow)) ?? []), arrow]);
  }
  const nailsOf = (arrow: Arrow): Point[] => {
    if (arrow.drawn?.nails.length) return arrow.drawn.nails;
    const [alike, { source, target }] = [bare.get(pairOf(arrow)) ?? [], arrow];
    const [first, second] = [vertex(Math.min(source, target)), vertex(Math.max(source, target))];
    const nails = missingNails(first.centre, second.centre, alike.indexOf(arrow), alike.length);
    return source > target ? nails.reverse() : nails;
  };
  const arrows = automaton.arrows.map((arrow): PlacedArrow => {
    const [source, target] = [vertex(arrow.source), vertex(arrow.target)];
    const spline = between(rounded([source.centre, ...nailsOf(arrow), target.centre], CORNER), source, target);
    return { arrow, spline, label: spline[spline.length >> 1] ?? target.centre };
  });
  return framed(automaton, vertices, arrows);
}
