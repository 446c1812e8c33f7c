// The ways in which an arrow may run and the spots where words may stand, each with what it costs on an empty sheet.

import type { Point } from "../graphviz/client";
import type { Size } from "../ui/use-size";
import {
  type Box,
  clamp,
  distance,
  distanceToSegment,
  flatOf,
  heading,
  leftOf,
  meets,
  plus,
  rim,
  segment,
  spanOf,
  toward,
} from "./geometry";
import { START_ARROW, TOKEN } from "./metrics";
import { rounded, samples } from "./splines";

export interface Curve {
  cost: number;
  spline: Point[];
}

export interface Words extends Box {
  /** The side on which its lines are flush, which is the side of what they belong to. */
  align: "start" | "middle" | "end";
}

export interface Spot extends Words {
  cost: number;
}

/** Words that have grown to this width, away from the side on which they are flush. */
export const widened = (words: Words, width: number): Words => ({
  ...words,
  centre: plus(words.centre, [{ start: 1, middle: 0, end: -1 }[words.align], 0], (width - words.width) / 2),
  width,
});

/** Between words and what they belong to. */
const GAP = 4;

const cheapestFirst = <Option extends { cost: number }>(options: Option[]) => options.sort((a, b) => a.cost - b.cost);

/** Words that touch a line at this point, on the side that `out` points to. */
function beside(point: Point, out: Point, { width, height }: Size, cost: number): Spot {
  const slide = (part: number, from: number) => Math.sign(part) * clamp((Math.abs(part) - from) * 4, 0, 1);
  const [across, down] = [slide(out[0], 0.12), slide(out[1], 0.3)];
  const slack =
    (Math.abs(out[0]) * (1 - Math.abs(across)) * width + Math.abs(out[1]) * (1 - Math.abs(down)) * height) / 2;
  const gap = GAP + Math.abs(out[0] * across) * (1 - Math.abs(down));
  const centre = plus([point[0] + (across * width) / 2, point[1] + (down * height) / 2], out, gap + slack);
  return { centre, width, height, cost, align: across > 0.4 ? "start" : across < -0.4 ? "end" : "middle" };
}

/** Shares of an arrow's length, from the middle outward. */
const STOPS = [0.5, 0.42, 0.58, 0.33, 0.67, 0.24, 0.76, 0.15, 0.85];

/** The spots along a line, which is given by points at about equal distances. */
export function* spotsAlong(line: Point[], size: Size): Generator<Spot> {
  const [first, last] = [line[0], line.at(-1)] as [Point, Point];
  const at = (share: number) => {
    const index = Math.min(line.length - 2, Math.floor(share * (line.length - 1)));
    const [from, to] = [line[index], line[index + 1]] as [Point, Point];
    return plus(from, plus(to, from, -1), share * (line.length - 1) - index);
  };
  // Words go outside a bend, and above or to the right of a straight line.
  const [left, middle] = [leftOf(toward(first, last)), at(0.5)];
  const bulge = (middle[0] - first[0]) * left[0] + (middle[1] - first[1]) * left[1];
  const outside = Math.sign(Math.abs(bulge) > 2 ? bulge : 0.2 * left[0] - left[1]) || 1;
  for (const share of STOPS) {
    const [point, normal] = [at(share), leftOf(toward(at(share - 0.04), at(share + 0.04)))];
    for (const side of [outside, -outside]) {
      const cost = 50 * Math.abs(share - 0.5) + (side === outside ? 0 : 3);
      yield beside(point, plus([0, 0], normal, side), size, cost);
    }
  }
}

/** Whether words keep clear of their own line. */
export function clears(words: Box, line: Point[]): boolean {
  const box = spanOf(words);
  return line.every((point, at) => at === 0 || !meets(segment(line[at - 1] as Point, point), box, 2.5));
}

/** Angles around a location, from this one on, with a cost that grows with the turn and is least on the axes. */
function turns(best: number, step: number, costOfTurn: (turn: number) => number) {
  const angles = Array.from({ length: 360 / step }, (_, at) => {
    const turn = at * step;
    return { angle: best - turn, cost: costOfTurn(Math.min(turn, 360 - turn)) + (turn % 90 ? 6 : 0) };
  });
  return cheapestFirst(angles);
}

/** How far from the centre of a long location something on this side of it sets out. */
const offsetFor = (body: Box, [x]: Point) => flatOf(body) * clamp(2 * x, -1, 1);

const CAPTION_TURNS = turns(-90, 22.5, (turn) => (turn === 180 ? 4 : Math.min(8, turn / 8)));

export const spotsAround = (body: Box, size: Size): Spot[] =>
  cheapestFirst(
    CAPTION_TURNS.map(({ angle, cost }) => {
      const out = heading(angle);
      const spot = beside(
        plus(rim(body, out, offsetFor(body, out)), out, -1 - 4 * Math.abs(out[0] * out[1])),
        out,
        size,
        cost,
      );
      // A long caption that stands to one side makes the figure wide.
      return { ...spot, cost: cost + Math.max(0, Math.abs(spot.centre[0] - body.centre[0]) - body.width / 2 - 25) / 2 };
    }),
  );

const TOKEN_ANGLES = [90, 45, 135, -90, -45, -135, 0, 180];

/** The spots for a first token, which overlaps the outline. Further ones line up away from the middle. */
export const spotsOnRim = (body: Box): Words[] =>
  TOKEN_ANGLES.map(heading).map((out) => ({
    centre: plus(rim(body, out, offsetFor(body, out)), out, 2),
    width: TOKEN,
    height: TOKEN,
    align: out[0] > 0.1 ? "start" : out[0] < -0.1 ? "end" : "middle",
  }));

const START_TURNS = turns(180, 22.5, (turn) => turn / 7);

export const startArrows = (body: Box): Curve[] =>
  START_TURNS.map(({ angle, cost }) => {
    const out = heading(angle);
    const tip = rim(body, out, offsetFor(body, out));
    return { cost, spline: rounded([plus(tip, out, START_ARROW), tip], 0) };
  });

/** A start arrow claims some room at its tail, or it would fit between two arrows and be taken for a third. */
export function tailOf([tail, next]: Point[]): Spot[] {
  return [beside(tail as Point, toward(next as Point, tail as Point), { width: 12, height: 12 }, 0)];
}

const LOOPS = cheapestFirst(
  [38, 62, 92, 130].flatMap((reach, size) =>
    turns(90, 22.5, (turn) => (turn === 180 ? 3 : Math.min(7, turn / 8))).map(({ angle, cost }) => ({
      angle,
      reach,
      cost: cost + 22 * size,
    })),
  ),
);

export function* loops(body: Box): Generator<Curve> {
  for (const { angle, reach, cost } of LOOPS) {
    const offset = offsetFor(body, heading(angle));
    const far = body.height / 2 + reach;
    // A longer loop is no wider.
    const spread = Math.min(32, 1750 / far);
    const port = (side: number) => rim(body, heading(angle + side * Math.min(24, spread)), offset);
    const control = (side: number) => plus(plus(body.centre, [offset, 0]), heading(angle + side * spread), far);
    yield { cost, spline: [port(1), control(1), control(-1), port(-1)] };
  }
}

/** An arrow whose two control points lie this far to the left of the straight way. */
function arc(source: Box, target: Box, first: number, second: number): Point[] {
  const ahead = toward(source.centre, target.centre);
  const [from, to] = [rim(source, ahead), rim(target, plus([0, 0], ahead, -1))];
  const gap = Math.max(0, (to[0] - from[0]) * ahead[0] + (to[1] - from[1]) * ahead[1]);
  // A high arc sets out steeply, to clear what stands between its ends.
  const lead = (bend: number) => gap * clamp(0.36 - Math.abs(bend) / 280, 0.04, 1 / 3);
  const out = plus(plus(from, ahead, lead(first)), leftOf(ahead), first);
  const back = plus(plus(to, ahead, -lead(second)), leftOf(ahead), second);
  if (first === 0 && second === 0) return [from, out, back, to];
  return [rim(source, toward(source.centre, out)), out, back, rim(target, toward(target.centre, back))];
}

/** A way that passes each location in its path on one side: the left (1), the right (-1) or the nearer (0). */
function detour(source: Box, target: Box, others: Box[], side: number, margin: number): Point[] | undefined {
  const way = [source.centre, target.centre];
  const passed = new Set([source, target]);
  for (let at = 0; at + 1 < way.length && way.length < 10; ) {
    const [from, to] = [way[at], way[at + 1]] as [Point, Point];
    const left = leftOf(toward(from, to));
    const reach = (body: Box) => flatOf(body) * Math.abs(left[0]) + body.height / 2;
    const blocks = (body: Box) =>
      distanceToSegment(body.centre[0], body.centre[1], from[0], from[1], to[0], to[1]) < reach(body) + 6;
    const body = others.find((other) => blocks(other) && !passed.has(other));
    if (!body) at++;
    else {
      const aside = (body.centre[0] - from[0]) * left[0] + (body.centre[1] - from[1]) * left[1];
      way.splice(at + 1, 0, plus(body.centre, left, (side || (aside > 0 ? -1 : 1)) * (reach(body) + margin)));
      passed.add(body);
    }
  }
  if (way.length === 2) return undefined;
  const bends = way.slice(1, -1);
  const port = (body: Box, next?: Point) => rim(body, toward(body.centre, next as Point));
  return rounded([port(source, bends[0]), ...bends, port(target, bends.at(-1))], 60);
}

const BENDS = [0, 16, -16, 32, -32, 50, -50, 70, -70, 94, -94, 122, -122, 156, -156, 200, -200];
const LOPSIDED = [
  [0, 45],
  [45, 0],
  [20, 90],
  [90, 20],
  [45, -45],
].flatMap(([first = 0, second = 0]) => [
  { first, second },
  { first: -first, second: -second },
]);
const WAYS = cheapestFirst([
  ...BENDS.map((bend) => ({ first: bend, second: bend, cost: bend && 6 + Math.abs(bend) / 3 })),
  ...LOPSIDED.map((way) => ({ ...way, cost: 30 + Math.abs(way.first - way.second) / 2 })),
]);

/** The ways between two locations among `others`, from the arc that bends left by `bend` on. */
export function* arcs(source: Box, target: Box, bend: number, others: Box[]): Generator<Curve> {
  // Locations that nearly touch leave no room for a head between them.
  const cramped = (spline: Point[]) => {
    const line = samples(spline);
    return distance(line[0] as Point, line[line.length >> 1] as Point) < 7;
  };
  const close = distance(source.centre, target.centre) < (source.width + target.width) / 2 + 14;
  for (const { first, second, cost } of WAYS) {
    const spline = arc(source, target, bend + first, bend + second);
    if (!(close && cramped(spline))) yield { cost, spline };
  }
  for (const margin of [20, 44]) {
    for (const side of [0, 1, -1]) {
      const spline = detour(source, target, others, side, margin);
      if (spline) yield { cost: 60 + margin, spline };
    }
  }
}
