// Gives the arrows, labels and captions of an automaton their places, once its locations have theirs.

import type { Arrow, DrawnLabel } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import { strayTest, throughNails, withLabels } from "./as-drawn";
import {
  arcs,
  loops,
  type Spot,
  spotsAlong,
  spotsAround,
  spotsOnRim,
  startArrows,
  tailOf,
  type Words,
  widened,
} from "./candidates";
import type { Parts, PlacedArrow, PlacedVertex } from "./figure";
import { type Box, leftOf, toward } from "./geometry";
import { boxOf, captionOf, labelOf, sizeOf, TOKEN } from "./metrics";
import { type Choice, choose, settle, type Task } from "./router";
import { Scene } from "./scene";
import { samples } from "./splines";

/** Half the distance between the control points of two arrows that join the same locations. */
const LENS = 16;

/** How much further a fan may reach on one side, so that each direction has a side of its own. */
const LOPSIDED = 200;

/** For each arrow, how far it bends to its left, so that those between the same two locations fan out. */
function fanOut(arrows: Arrow[], bodies: Box[]): Map<Arrow, number> {
  const fans = new Map<number, Arrow[]>();
  for (const arrow of arrows) {
    if (arrow.source === arrow.target || arrow.drawn?.nails.length) continue;
    const pair = Math.min(arrow.source, arrow.target) * bodies.length + Math.max(arrow.source, arrow.target);
    fans.set(pair, [...(fans.get(pair) ?? []), arrow]);
  }
  const bends = new Map<Arrow, number>();
  for (const fan of fans.values()) {
    const [first] = fan as [Arrow];
    if (fan.length === 1) continue;
    const [x, y] = leftOf(toward((bodies[first.source] as Box).centre, (bodies[first.target] as Box).centre));
    // The next free bend on the left of the first arrow, and on its right. An arrow keeps to its own left if it can.
    const free = [LENS, LENS];
    for (const arrow of fan) {
      const own = arrow.source === first.source ? 0 : 1;
      const isOneWay = fan.every(({ source }) => source === first.source);
      const side = (free[own] as number) - (free[1 - own] as number) > (isOneWay ? 0 : LOPSIDED) ? 1 - own : own;
      const [bend, { width, height }] = [free[side] as number, labelOf(arrow)];
      bends.set(arrow, side === own ? bend : -bend);
      free[side] = bend + Math.min(220, 26 + 1.34 * (Math.abs(x) * width + Math.abs(y) * height));
    }
  }
  return bends;
}

/** Tokens come and go, so nothing makes way for them. They stand where one, and then a row of them, hides least. */
function tokenSpot(scene: Scene, body: Box): Words | undefined {
  const spots = spotsOnRim(body);
  const costs = spots.map((spot) => 3 * scene.hiddenBy(spot) + scene.hiddenBy(widened(spot, 3 * TOKEN)));
  return spots[costs.indexOf(Math.min(...costs))];
}

export interface Request {
  /** The locations, and the parts that keep their places. Any other arrow is given bare. */
  vertices: PlacedVertex[];
  arrows: (PlacedArrow | { arrow: Arrow })[];
  /** Whether the caption, start arrow and tokens of this location are to be placed. */
  isLoose(vertex: number): boolean;
  hasTokens: boolean;
  /** In the units of `Scene.work`. */
  effort: number;
}

/** `cost` says how much the parts that were placed are in each other's way. */
export function route({
  vertices,
  arrows,
  isLoose,
  hasTokens,
  effort,
}: Request): Parts & { cost: number; work: number } {
  const scene = new Scene(vertices.map(({ centre }) => centre));
  const given = arrows.map(({ arrow }) => arrow);
  // A location owns its own index. Everything else gets two numbers, for its line and its words.
  let owners = vertices.length;
  const newOwner = () => {
    owners += 2;
    return owners - 1;
  };
  const keep = (line: Point[] = [], words?: Box) => {
    const owner = newOwner();
    scene.addLine(owner, line);
    if (words) scene.addWords(owner + 1, words);
  };
  const isStray = strayTest(vertices, given);
  for (const { drawn } of [...vertices.map(({ vertex }) => vertex), ...given]) {
    for (const label of drawn?.labels ?? []) if (!isStray(label)) keep([], boxOf(label));
  }

  const ofVertices = vertices.map((body, at): { start?: Task; caption?: Task } => {
    scene.addLocation(at, body);
    if (!isLoose(at)) {
      keep(body.start, body.caption);
      return {};
    }
    const [{ initial, drawn }, size, ends] = [body.vertex, captionOf(body.vertex), [at]];
    return {
      start:
        initial && !drawn ? { owner: newOwner(), ends, curves: () => startArrows(body), spots: tailOf } : undefined,
      caption: size.height > 0 ? { owner: newOwner(), ends, spots: () => spotsAround(body, size) } : undefined,
    };
  });
  const bends = fanOut(given, vertices);
  const authored = new Map<Arrow, Choice>();
  const ofArrows = arrows.map((part): Task | undefined => {
    if ("line" in part) return void keep(part.line, part.words);
    const { arrow } = part;
    const [source, target] = [vertices[arrow.source], vertices[arrow.target]] as [Box, Box];
    const [size, ends, bend] = [labelOf(arrow), [...new Set([arrow.source, arrow.target])], bends.get(arrow)];
    const task: Task = {
      owner: newOwner(),
      ends,
      spots: size.height > 0 ? (line) => spotsAlong(line, size) : undefined,
    };
    const nails = arrow.drawn?.nails ?? [];
    // UPPAAL draws an edge without nails straight, and its author has placed the rest with that in mind.
    const isAuthored = arrow.drawn && !task.spots && source !== target && bend === undefined;
    if (nails.length > 0 || (isAuthored && !scene.hitsLocation(source.centre, target.centre, ends))) {
      const curve = { cost: 0, spline: throughNails(source, nails, target) };
      if (task.spots) return { ...task, curves: () => [curve] };
      const line = samples(curve.spline);
      authored.set(arrow, { curve, line });
      return void keep(line);
    }
    return { ...task, curves: () => (source === target ? loops(source) : arcs(source, target, bend ?? 0, vertices)) };
  });

  const tasks = [
    ...ofVertices.flatMap(({ start }) => start ?? []),
    ...ofArrows.filter((task) => task?.ends.length === 2),
    ...ofVertices.flatMap(({ caption }) => caption ?? []),
    ...ofArrows.filter((task) => task?.ends.length === 1),
  ] as Task[];
  const { choices, cost } = settle(scene, tasks, effort);
  const chosen = (task?: Task) => task && choices.get(task);

  const gathered = (ends: number[], spots: (label: DrawnLabel) => Iterable<Spot>) => (label: DrawnLabel) => {
    const spot = isStray(label) && choose(scene, { owner: 0, ends, spots: () => spots(label) }).spot;
    if (!spot) return label;
    keep([], spot);
    const corner: Point = [Math.round(spot.centre[0] - spot.width / 2), Math.round(spot.centre[1] - spot.height / 2)];
    return { ...label, corner };
  };
  return {
    vertices: vertices.map((body, at) => {
      if (!isLoose(at)) return body;
      const { start, caption } = ofVertices[at] ?? {};
      const vertex = withLabels(
        body.vertex,
        gathered([at], (label) => spotsAround(body, sizeOf(label))),
      );

      const tokens = hasTokens ? tokenSpot(scene, body) : undefined;
      return { ...body, vertex, start: chosen(start)?.curve.spline, caption: chosen(caption)?.spot, tokens };
    }),
    arrows: arrows.map((part, at): PlacedArrow => {
      if ("line" in part) return part;
      const { curve, line, spot } = (authored.get(part.arrow) ?? chosen(ofArrows[at])) as Choice;
      const arrow = withLabels(
        part.arrow,
        gathered([], (label) => spotsAlong(line, sizeOf(label))),
      );
      return {
        arrow,
        spline: curve.spline,
        line,
        label: spot?.centre ?? (line[line.length >> 1] as Point),
        words: spot,
      };
    }),
    cost,
    work: scene.work,
  };
}
