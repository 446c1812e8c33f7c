// Lays the successors out as a tidy tree. Those of later steps take part, so nothing moves when they appear.

import type { Successor } from "../../wasm/zonelab";
import { fitted, textWidth } from "../ui/text";

export const TEXT_SIZE = 12;
export const LINE = 15;
export const PADDING = 7;
/** An arrow comes down straight for this long, under its label. */
export const STEM = 26;
const WIDEST_TEXT = 210;
const ZONE_LINES = 3;
const GAP = 12;
/** The gap between two levels, which holds the arrows and their labels. */
const DROP = 40;
const MARGIN = 24;
/** The size of a covered or an empty successor in a graph of numbers, where it has no text. */
const DOT = 14;

export const DENSITIES = { zones: "zones", locations: "locations", numbers: "numbers" };
export type Density = keyof typeof DENSITIES;

export interface Box {
  successor: Successor;
  parent?: Box;
  /** The middle of its top side. */
  x: number;
  y: number;
  width: number;
  height: number;
  label: string;
  /** What becomes of it, unless it stays a node: "covered by 5". */
  fate: string;
  /** The lines of text. The first is shown after the node's number. */
  lines: string[];
}

export interface Tree {
  boxes: Box[];
  density: Density;
  width: number;
  height: number;
  /** The width of its widest level. A tree that leans is wider than that. */
  breadth: number;
}

/** Fills lines with constraints, and ends with an ellipsis if they do not fit. */
function zoneLines(constraints: string[]): string[] {
  const lines: string[] = [];
  for (const constraint of constraints) {
    const joined = `${lines.at(-1)}, ${constraint}`;
    if (lines.length > 0 && textWidth(joined, TEXT_SIZE) < WIDEST_TEXT * 0.65) lines[lines.length - 1] = joined;
    else lines.push(constraint);
  }
  return lines.length > ZONE_LINES ? [...lines.slice(0, ZONE_LINES - 1), `${lines[ZONE_LINES - 1]}, …`] : lines;
}

function boxOf(successor: Successor, density: Density, merges: boolean): Box {
  const { node, by, state, zone, label } = successor;
  const terse = density === "numbers";
  const fate = by ? `${merges ? "merged with" : "covered by"} ${by}` : "empty";
  const box = { successor, fate, x: 0, y: 0, label: fitted(label, 110, TEXT_SIZE) };
  if (terse && !node) return { ...box, width: DOT, height: DOT, lines: [] };
  const texts = node ? [terse ? "" : state, ...(density === "zones" ? zoneLines(zone) : [])] : [fate];
  const lines = texts.map((text) => fitted(text, WIDEST_TEXT, TEXT_SIZE));
  const badge = node ? textWidth(String(node), TEXT_SIZE, 700) + (terse ? 0 : PADDING) : 0;
  const width = Math.max(...lines.map((line, at) => textWidth(line, TEXT_SIZE) + (at === 0 ? badge : 0))) + 2 * PADDING;
  const height = lines.length * LINE + (node ? PADDING + 1 : 5);
  return { ...box, width, height, lines };
}

/** Centres a level without leaving room for its subtrees. That makes a large tree far narrower, with slanted arrows. */
function pack(row: Box[]) {
  let right = 0;
  for (const [at, box] of row.entries()) {
    if (at > 0) right += box.parent === row[at - 1]?.parent ? GAP / 3 : GAP;
    box.x = right + box.width / 2;
    right += box.width;
  }
  for (const box of row) box.x -= right / 2;
}

/** The left and right edge of a subtree in each level, from its root's middle. */
type Outline = [number, number][];

function layOut(successors: Successor[], density: Density, merges: boolean): Tree {
  const boxes = successors.map((successor) => boxOf(successor, density, merges));
  const byStep = new Map(boxes.map((box) => [box.successor.step, box]));
  const children = new Map<Box | undefined, Box[]>();
  for (const box of boxes) {
    box.parent = byStep.get(box.successor.parent ?? -1);
    children.set(box.parent, [...(children.get(box.parent) ?? []), box]);
  }

  /** Puts the children side by side, as close as their outlines allow, and centres them on their parent. */
  const arrange = (parent: Box | undefined): Outline => {
    const row = children.get(parent) ?? [];
    const outline: Outline = [];
    for (const child of row) {
      const half = Math.max(child.width, textWidth(child.label, TEXT_SIZE)) / 2;
      const own: Outline = [[-half, half], ...arrange(child)];
      child.x = Math.max(0, ...own.map(([left], depth) => (outline[depth]?.[1] ?? -Infinity) + GAP - left));
      for (const [depth, [left, right]] of own.entries()) {
        outline[depth] = [outline[depth]?.[0] ?? left + child.x, right + child.x];
      }
    }
    const middle = (row.at(-1)?.x ?? 0) / 2;
    for (const child of row) child.x -= middle;
    return outline.map(([left, right]) => [left - middle, right - middle]);
  };
  const generations: Box[][] = [];
  for (let row = children.get(undefined) ?? []; row.length > 0; row = row.flatMap((box) => children.get(box) ?? [])) {
    generations.push(row);
  }
  if (density === "numbers") generations.forEach(pack);
  else {
    arrange(undefined);
    for (const box of generations.flat()) box.x += box.parent?.x ?? 0;
  }

  const left = Math.min(0, ...boxes.map(({ x, width }) => x - width / 2)) - 1.5 * MARGIN;
  const right = Math.max(0, ...boxes.map(({ x, width }) => x + width / 2)) + 1.5 * MARGIN;
  let y = MARGIN;
  for (const row of generations) {
    for (const box of row) Object.assign(box, { x: box.x - left, y });
    y += Math.max(...row.map(({ height }) => height)) + DROP;
  }
  const span = (row: Box[]) =>
    Math.max(...row.map(({ x, width }) => x + width / 2)) - Math.min(...row.map(({ x, width }) => x - width / 2));
  const breadth = Math.max(0, ...generations.map(span));
  return { boxes, density, breadth, width: right - left, height: y - DROP + MARGIN };
}

/**
 * `merges` says that a successor which is no node was merged with one, not covered by it. Unless a density is chosen,
 * nodes show the most detail that keeps every level within the width of the room.
 */
export function layOutTree(successors: Successor[], chosen: Density | undefined, merges: boolean, room: number): Tree {
  for (const density of chosen ? [] : (["zones", "locations"] as const)) {
    const tree = layOut(successors, density, merges);
    if (tree.breadth <= room) return tree;
  }
  return layOut(successors, chosen ?? "numbers", merges);
}
