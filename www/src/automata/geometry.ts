// Points, boxes and the outline of a location.

import type { Point } from "../graphviz/client";
import type { Size } from "../ui/use-size";

/** A block of text; or a location, whose short sides are half circles. */
export interface Box extends Size {
  centre: Point;
}

export const plus = (a: Point, b: Point, times = 1): Point => [a[0] + b[0] * times, a[1] + b[1] * times];

export const length = (x: number, y: number) => Math.sqrt(x * x + y * y);

export const distance = (a: Point, b: Point) => length(b[0] - a[0], b[1] - a[1]);

export const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(most, value));

/** The unit vector from one point to another. */
export function toward(from: Point, to: Point): Point {
  const far = distance(from, to);
  return far === 0 ? [1, 0] : [(to[0] - from[0]) / far, (to[1] - from[1]) / far];
}

/** The unit vector at this angle, anticlockwise from the right. */
export const heading = (degrees: number): Point => [
  Math.cos((degrees * Math.PI) / 180),
  -Math.sin((degrees * Math.PI) / 180),
];

/** A quarter turn to the left, as seen on the screen. */
export const leftOf = ([x, y]: Point): Point => [y, -x];

/** Half the length of a location's flat sides. */
export const flatOf = ({ width, height }: Size) => Math.max(0, width - height) / 2;

/** Where a ray leaves a location. It starts `offset` to the right of the centre, between the flat sides. */
export function rim(body: Box, [dx, dy]: Point, offset = 0): Point {
  const [flat, radius] = [flatOf(body), body.height / 2 + 0.5];
  let far = radius / Math.abs(dy);
  if (!(Math.abs(offset + dx * far) <= flat)) {
    const x = offset - Math.sign(dx) * flat;
    far = -x * dx + Math.sqrt(Math.max(0, radius * radius - x * x * dy * dy));
  }
  return [body.centre[0] + offset + dx * far, body.centre[1] + dy * far];
}

export function distanceToSegment(x: number, y: number, x0: number, y0: number, x1: number, y1: number): number {
  const dx = x1 - x0;
  const dy = y1 - y0;
  const share = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return length(x0 + share * dx - x, y0 + share * dy - y);
}

/** A segment from (x0, y0) to (x1, y1), or the box with these as its top left and bottom right corners. */
export interface Span {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

export const segment = (from: Point, to: Point): Span => ({ x0: from[0], y0: from[1], x1: to[0], y1: to[1] });

export const spanOf = ({ centre, width, height }: Box): Span => ({
  x0: centre[0] - width / 2,
  y0: centre[1] - height / 2,
  x1: centre[0] + width / 2,
  y1: centre[1] + height / 2,
});

/** The least box that holds these points. */
export function hull(points: Point[]): Span {
  const span = segment(points[0] ?? [0, 0], points[0] ?? [0, 0]);
  for (const [x, y] of points) {
    span.x0 = Math.min(span.x0, x);
    span.y0 = Math.min(span.y0, y);
    span.x1 = Math.max(span.x1, x);
    span.y1 = Math.max(span.y1, y);
  }
  return span;
}

const side = ({ x0, y0, x1, y1 }: Span, x: number, y: number) => (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0);

export const cross = (a: Span, b: Span) =>
  side(a, b.x0, b.y0) > 0 !== side(a, b.x1, b.y1) > 0 && side(b, a.x0, a.y0) > 0 !== side(b, a.x1, a.y1) > 0;

export const distanceBetween = (a: Span, b: Span) =>
  cross(a, b)
    ? 0
    : Math.min(
        distanceToSegment(a.x0, a.y0, b.x0, b.y0, b.x1, b.y1),
        distanceToSegment(a.x1, a.y1, b.x0, b.y0, b.x1, b.y1),
        distanceToSegment(b.x0, b.y0, a.x0, a.y0, a.x1, a.y1),
        distanceToSegment(b.x1, b.y1, a.x0, a.y0, a.x1, a.y1),
      );

/** Whether a segment meets a box that has grown by `margin` on each side. */
export function meets(line: Span, box: Span, margin: number): boolean {
  if (Math.max(line.x0, line.x1) < box.x0 - margin || Math.min(line.x0, line.x1) > box.x1 + margin) return false;
  if (Math.max(line.y0, line.y1) < box.y0 - margin || Math.min(line.y0, line.y1) > box.y1 + margin) return false;
  const reach =
    Math.abs(line.y1 - line.y0) * ((box.x1 - box.x0) / 2 + margin) +
    Math.abs(line.x1 - line.x0) * ((box.y1 - box.y0) / 2 + margin);
  return Math.abs(side(line, (box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2)) <= reach;
}
