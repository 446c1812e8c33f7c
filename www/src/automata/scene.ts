// What has been drawn so far, and what it would cost to draw a line or some words among it.

import type { Point } from "../graphviz/client";
import {
  type Box,
  clamp,
  cross,
  distanceBetween,
  distanceToSegment,
  flatOf,
  hull,
  length,
  meets,
  type Span,
  segment,
  spanOf,
} from "./geometry";

/** The cost of hiding something: words that are crossed or covered. Lesser costs are matters of taste. */
export const CLASH = 1000;
const THROUGH_LOCATION = 3 * CLASH;
const CROSSING = 44;
/** Words near a line that is not their own might be read as its label. */
const AMBIGUOUS = 36;
const CROWDED = 14;
const ALONGSIDE = 12;

/** Nothing costs anything beyond this distance. */
const NEAR = 18;
const CELL = 64;
const MOST_CELLS = 64;

interface Obstacle extends Span {
  /** A location is the segment between the centres of its half circles, with their radius. */
  kind: "line" | "words" | "location";
  radius: number;
  left: number;
  right: number;
  top: number;
  bottom: number;
  owner: number;
  /** The last search that met it. */
  seen: number;
}

function lineOnWords(line: Span, words: Span): number {
  if (!meets(line, words, 16)) return 0;
  if (!meets(line, words, 7)) return meets(line, words, 11) ? AMBIGUOUS / 2 : AMBIGUOUS / 6;
  return meets(line, words, 3) ? CLASH : 1.5 * AMBIGUOUS;
}

const gapAcross = (a: Span, b: Span) => Math.max(a.x0 - b.x1, b.x0 - a.x1);
const gapDown = (a: Span, b: Span) => Math.max(a.y0 - b.y1, b.y0 - a.y1);

function isParallel(a: Span, b: Span): boolean {
  const ax = a.x1 - a.x0;
  const ay = a.y1 - a.y0;
  const bx = b.x1 - b.x0;
  const by = b.y1 - b.y0;
  return Math.abs(ax * by - ay * bx) < 0.35 * length(ax, ay) * length(bx, by);
}

/** Each thing in it has an owner, a number by which it is taken out again. */
export class Scene {
  /** How many things have been looked at: a measure of time that is the same on every machine. */
  work = 0;
  private searches = 0;
  private readonly cells: Obstacle[][];
  private readonly owned = new Map<number, Obstacle[]>();
  private readonly bounds: Span;
  private readonly cell: number;
  private readonly columns: number;
  private readonly rows: number;
  /** For the last line or words that were priced, the highest cost that each owner caused. */
  readonly charges = new Map<number, number>();

  /** Most of what is drawn should lie around these points. */
  constructor(points: Point[]) {
    const { x0, y0, x1, y1 } = hull(points);
    this.bounds = { x0: x0 - 2 * CELL, y0: y0 - 2 * CELL, x1: x1 + 2 * CELL, y1: y1 + 2 * CELL };
    this.cell = Math.max(CELL, (x1 - x0) / MOST_CELLS, (y1 - y0) / MOST_CELLS);
    this.columns = Math.ceil((this.bounds.x1 - this.bounds.x0) / this.cell);
    this.rows = Math.ceil((this.bounds.y1 - this.bounds.y0) / this.cell);
    this.cells = Array.from({ length: this.columns * this.rows }, () => []);
  }

  private eachCell({ x0, y0, x1, y1 }: Span, margin: number, visit: (cell: Obstacle[]) => void) {
    const { bounds, cell, columns, rows } = this;
    const left = clamp(Math.floor((Math.min(x0, x1) - margin - bounds.x0) / cell), 0, columns - 1);
    const right = clamp(Math.floor((Math.max(x0, x1) + margin - bounds.x0) / cell), 0, columns - 1);
    const top = clamp(Math.floor((Math.min(y0, y1) - margin - bounds.y0) / cell), 0, rows - 1);
    const bottom = clamp(Math.floor((Math.max(y0, y1) + margin - bounds.y0) / cell), 0, rows - 1);
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) visit(this.cells[row * columns + column] as Obstacle[]);
    }
  }

  private eachNear(span: Span, visit: (obstacle: Obstacle) => void) {
    const search = ++this.searches;
    const left = Math.min(span.x0, span.x1) - NEAR;
    const right = Math.max(span.x0, span.x1) + NEAR;
    const top = Math.min(span.y0, span.y1) - NEAR;
    const bottom = Math.max(span.y0, span.y1) + NEAR;
    this.eachCell(span, NEAR, (cell) => {
      this.work += cell.length + 4;
      for (const obstacle of cell) {
        if (obstacle.right < left || obstacle.left > right || obstacle.bottom < top || obstacle.top > bottom) continue;
        if (obstacle.seen !== search) visit(obstacle);
        obstacle.seen = search;
      }
    });
  }

  private add(owner: number, kind: Obstacle["kind"], { x0, y0, x1, y1 }: Span, radius = 0) {
    const left = Math.floor(Math.min(x0, x1) - radius);
    const right = Math.ceil(Math.max(x0, x1) + radius);
    const top = Math.floor(Math.min(y0, y1) - radius);
    const bottom = Math.ceil(Math.max(y0, y1) + radius);
    const obstacle = { x0, y0, x1, y1, kind, radius, left, right, top, bottom, owner, seen: 0 };
    this.eachCell(obstacle, radius, (cell) => cell.push(obstacle));
    const owned = this.owned.get(owner);
    if (owned) owned.push(obstacle);
    else this.owned.set(owner, [obstacle]);
  }

  addLocation(owner: number, body: Box) {
    this.add(owner, "location", spanOf({ centre: body.centre, width: 2 * flatOf(body), height: 0 }), body.height / 2);
  }

  addLine(owner: number, line: Point[]) {
    for (let at = 1; at < line.length; at++) this.add(owner, "line", segment(line[at - 1] as Point, line[at] as Point));
  }

  addWords(owner: number, words: Box) {
    if (words.height > 0) this.add(owner, "words", spanOf(words));
  }

  remove(owner: number) {
    for (const obstacle of this.owned.get(owner) ?? []) {
      this.eachCell(obstacle, obstacle.radius, (cell) => cell.splice(cell.indexOf(obstacle), 1));
    }
    this.owned.delete(owner);
  }

  /** Whether the straight way between two points meets a location other than those that `ends` own. */
  hitsLocation(from: Point, to: Point, ends: number[]): boolean {
    const way = segment(from, to);
    let hits = false;
    this.eachNear(way, (other) => {
      hits ||= other.kind === "location" && !ends.includes(other.owner) && distanceBetween(way, other) < other.radius;
    });
    return hits;
  }

  /** How much a box that is drawn over everything would hide. Words matter more than lines. */
  hiddenBy(cover: Box): number {
    const box = spanOf(cover);
    let hidden = 0;
    this.eachNear(box, (other) => {
      if (other.kind === "line") hidden += Number(meets(other, box, 1));
      else if (other.kind === "words" && gapAcross(box, other) < 0 && gapDown(box, other) < -1) hidden += 5;
    });
    return hidden;
  }

  /** An owner is paid once, for the worst that is done to it. Returns what this adds. */
  private charge({ owner }: Obstacle, cost: number): number {
    const more = cost && cost - (this.charges.get(owner) ?? 0);
    if (more <= 0) return 0;
    this.charges.set(owner, cost);
    return more;
  }

  /** `ends` own the locations that the line joins. The count stops once it is past `limit`. */
  costOfLine(line: Point[], ends: number[], limit = Number.POSITIVE_INFINITY): number {
    if (this.charges.size > 0) this.charges.clear();
    let cost = 0;
    for (let at = 1; at < line.length && cost < limit; at++) {
      const piece = segment(line[at - 1] as Point, line[at] as Point);
      const end = at === 1 ? line[0] : at === line.length - 1 ? line[at] : undefined;
      let closeness = 0;
      this.eachNear(piece, (other) => {
        const { x0, y0, x1, y1, kind } = other;
        if (kind === "words") cost += this.charge(other, lineOnWords(piece, other));
        else if (kind === "location") {
          if (ends.includes(other.owner)) return;
          const gap = distanceBetween(piece, other) - other.radius;
          cost += this.charge(other, gap < 3 ? THROUGH_LOCATION : Math.max(0, 5 * (12 - gap)));
        } else {
          if (cross(piece, other)) cost += this.charge(other, CROSSING);
          // Where two arrows meet a location at one point, a head seems to belong to both.
          const gap = end ? distanceToSegment(end[0], end[1], x0, y0, x1, y1) : NEAR;
          if (gap < 8) closeness = Math.max(closeness, 8 * (8 - gap));
          else if (distanceToSegment(piece.x1, piece.y1, x0, y0, x1, y1) < 6 && isParallel(piece, other)) {
            closeness = Math.max(closeness, ALONGSIDE);
          }
        }
      });
      cost += closeness;
    }
    return cost;
  }

  /** `home` owns the location that the words belong to, if they do. */
  costOfWords(words: Box, home?: number): number {
    if (this.charges.size > 0) this.charges.clear();
    const box = spanOf(words);
    let cost = 0;
    this.eachNear(box, (other) => {
      if (other.kind === "line") cost += this.charge(other, lineOnWords(other, box));
      else if (other.kind === "words") {
        const across = gapAcross(box, other);
        const down = gapDown(box, other);
        if (across < 4 && down < 1) cost += this.charge(other, CLASH);
        else if (across < NEAR && down < 10) cost += this.charge(other, across < 12 && down < 7 ? AMBIGUOUS : CROWDED);
      } else if (other.owner !== home) {
        const gap = length(Math.max(0, gapAcross(box, other)), Math.max(0, gapDown(box, other))) - other.radius;
        cost += this.charge(other, gap < 2 ? 2 * CLASH : gap < 7 ? CROWDED : 0);
      }
    });
    return cost;
  }
}
