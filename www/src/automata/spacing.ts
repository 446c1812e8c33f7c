// Turns the cells of a grid into centres, with room between them for the labels.

import type { Automaton } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import type { Size } from "../ui/use-size";
import type { Cell } from "./grid";
import { captionOf, labelOf } from "./metrics";

/** Line `to` of the grid lies at least `gap` past line `from`. */
interface Need {
  from: number;
  to: number;
  gap: number;
}

/** The closest places for the lines of a grid. One that has leeway takes the middle of it. */
function spread(count: number, needs: Need[]): number[] {
  const early = Array<number>(count).fill(0);
  for (const { from, to, gap } of needs.toSorted((a, b) => a.to - b.to)) {
    early[to] = Math.max(early[to] as number, (early[from] as number) + gap);
  }
  const late = Array<number>(count).fill(Math.max(...early));
  for (const { from, to, gap } of needs.toSorted((a, b) => b.from - a.from)) {
    late[from] = Math.min(late[from] as number, (late[to] as number) - gap);
  }
  return early.map((place, at) => Math.round((place + (late[at] as number)) / 2));
}

/** `extra` is added between all columns and all rows. */
export function centresOf({ locations, arrows }: Automaton, shapes: Size[], cells: Cell[], extra: Point): Point[] {
  const [across, down]: [Need[], Need[]] = [[], []];
  const need = (axis: 0 | 1, one: number, other: number, gap: number) => {
    const [from, to] = [cells[one]?.[axis] ?? 0, cells[other]?.[axis] ?? 0].sort((a, b) => a - b) as Point;
    if (from < to)
      (axis ? down : across).push({ from, to, gap: gap + extra[axis] * (axis || Math.min(1, (to - from) / 2)) });
  };
  const halves = (one: number, other: number, side: keyof Size) =>
    ((shapes[one]?.[side] ?? 0) + (shapes[other]?.[side] ?? 0)) / 2;
  const breadths = locations.map((vertex, id) => Math.max(shapes[id]?.width ?? 0, captionOf(vertex).width));
  cells.forEach(([column, row], one) => {
    cells.slice(0, one).forEach(([otherColumn, otherRow], other) => {
      const breadth = ((breadths[one] ?? 0) + (breadths[other] ?? 0)) / 2;
      if (row === otherRow) need(0, one, other, Math.max(halves(one, other, "width") + 48, breadth + 16));
      else need(0, one, other, 36 * Math.abs(column - otherColumn));
      need(1, one, other, halves(one, other, "height") + 46);
    });
  });
  for (const arrow of arrows) {
    // Arrows that fan out around each other's labels need a wider gap.
    const fan = arrows.filter(({ source, target }) => source === arrow.source && target === arrow.target).length;
    const widening = Math.min(3, Math.max(1, fan / 3));
    const [{ source, target }, { width, height }] = [arrow, labelOf(arrow)];
    if (cells[source]?.[1] === cells[target]?.[1])
      need(0, source, target, halves(source, target, "width") + widening * width + 30);
    else need(1, source, target, halves(source, target, "height") + widening * height + 28);
  }
  const count = (axis: 0 | 1) => Math.max(...cells.map((cell) => cell[axis])) + 1;
  const [xs, ys] = [spread(count(0), across), spread(count(1), down)];
  return cells.map(([column, row]) => [xs[column] as number, ys[row] as number]);
}
