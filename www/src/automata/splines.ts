// Cubic splines, as lists of 3n + 1 points.

import type { Point } from "../graphviz/client";
import { clamp, distance } from "./geometry";

type Cubic = [Point, Point, Point, Point];

const between = (a: Point, b: Point, t: number): Point => [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t];

/** The part of the curve from `t` on (de Casteljau). */
function from([a, b, c, d]: Cubic, t: number): Cubic {
  const [ab, bc, cd] = [between(a, b, t), between(b, c, t), between(c, d, t)];
  const [abc, bcd] = [between(ab, bc, t), between(bc, cd, t)];
  return [between(abc, bcd, t), bcd, cd, d];
}

const STEPS = 100;

/** Drops the start of a spline, up to where it first leaves a shape. */
export function trimStart(spline: Point[], inside: (point: Point) => boolean): Point[] {
  for (let start = 0; start + 3 < spline.length; start += 3) {
    const piece = spline.slice(start, start + 4) as Cubic;
    for (let step = 1; step <= STEPS; step++) {
      if (inside(from(piece, step / STEPS)[0])) continue;
      let [low, high] = [(step - 1) / STEPS, step / STEPS];
      while (high - low > 1e-4) {
        const middle = (low + high) / 2;
        if (inside(from(piece, middle)[0])) low = middle;
        else high = middle;
      }
      return [...from(piece, high), ...spline.slice(start + 4)];
    }
  }
  return spline;
}

export const trimEnd = (spline: Point[], inside: (point: Point) => boolean) =>
  trimStart(spline.toReversed(), inside).reverse();

/** Straight lines through these points, with each corner rounded by at most this radius. */
export function rounded(points: Point[], radius: number): Point[] {
  const spline = points.slice(0, 1);
  const lineTo = (end: Point) => {
    const start = spline.at(-1) as Point;
    spline.push(between(start, end, 1 / 3), between(start, end, 2 / 3), end);
  };
  for (let at = 1; at + 1 < points.length; at++) {
    const [before, corner, after] = points.slice(at - 1, at + 2) as [Point, Point, Point];
    const toward = (other: Point) => between(corner, other, Math.min(0.5, radius / distance(corner, other)));
    const [enter, leave] = [toward(before), toward(after)];
    lineTo(enter);
    spline.push(between(enter, corner, 2 / 3), between(leave, corner, 2 / 3), leave);
  }
  lineTo(points.at(-1) as Point);
  return spline;
}

const SAMPLE = 18;
const MOST_SAMPLES = 20;

/** Points along the curve, close enough together for the lines between them to stand for it. */
export function samples(spline: Point[]): Point[] {
  const line = spline.slice(0, 1);
  for (let start = 0; start + 3 < spline.length; start += 3) {
    const [a, b, c, d] = spline.slice(start, start + 4) as Cubic;
    const steps = clamp(Math.ceil((distance(a, b) + distance(b, c) + distance(c, d)) / SAMPLE), 2, MOST_SAMPLES);
    for (let step = 1; step <= steps; step++) {
      const t = step / steps;
      const s = 1 - t;
      const mix = (axis: 0 | 1) => s * s * (s * a[axis] + 3 * t * b[axis]) + t * t * (3 * s * c[axis] + t * d[axis]);
      line.push([mix(0), mix(1)]);
    }
  }
  return line;
}

const spelt = (points: Point[]) => points.map((point) => point.map((value) => value.toFixed(1)).join(",")).join(" ");

const HEAD = 8;

/** The paths of an arrow's shaft and of its head, which ends where the spline does. */
export function arrowPaths(spline: Point[]): { shaft: string; head: string } {
  const tip = spline.at(-1) ?? [0, 0];
  const shaft = trimEnd(spline, ([x, y]) => Math.hypot(x - tip[0], y - tip[1]) < HEAD * 0.7);
  const base = shaft.at(-1) ?? tip;
  const angle = Math.atan2(tip[1] - base[1], tip[0] - base[0]);
  const barb = (turn: number): Point => [
    tip[0] - HEAD * Math.cos(angle + turn),
    tip[1] - HEAD * Math.sin(angle + turn),
  ];
  return {
    shaft: `M${spelt(shaft.slice(0, 1))}C${spelt(shaft.slice(1))}`,
    head: `M${spelt([tip, barb(0.4), base, barb(-0.4)])}z`,
  };
}
