// Which location goes beside which: each gets a cell of a grid, such that arrows are short and seldom cross.

import type { Automaton } from "../../wasm/zonelab";
import { layOut, type Point, points } from "../graphviz/client";
import { breathe } from "./breathe";
import { clamp, cross, distanceToSegment, length, type Span, segment } from "./geometry";

/** A column and a row. Columns are half as wide as a location needs, so that one can stand between two others. */
export type Cell = Point;

/** Up to this many locations, a search from scratch finds as good an order as one from Graphviz's. */
const FEW = 10;
/** The comparisons that one search may make. */
const EFFORT = 4e6;

/** The arrows between two locations. `from` is the one that is nearer to the start. */
interface Link {
  from: number;
  to: number;
  count: number;
}

/** The locations in the order in which a walk from the initial one meets them. */
function walk({ locations, arrows }: Automaton): number[] {
  const seen = new Set<number>();
  const visit = (location: number) => {
    if (seen.has(location)) return;
    seen.add(location);
    for (const { source, target } of arrows) if (source === location) visit(target);
  };
  for (const [id, { initial }] of locations.entries()) if (initial) visit(id);
  for (const id of locations.keys()) visit(id);
  return [...seen];
}

function linksOf({ arrows }: Automaton, order: number[]): Link[] {
  const links = new Map<string, Link>();
  for (const { source, target } of arrows) {
    const [from, to] = order.indexOf(source) < order.indexOf(target) ? [source, target] : [target, source];
    if (from !== to) links.set(`${from} ${to}`, { from, to, count: (links.get(`${from} ${to}`)?.count ?? 0) + 1 });
  }
  return [...links.values()];
}

/** Simulated annealing, with the same random numbers every time. `heat` is how much worse a first move may be. */
function anneal(start: Cell[], links: Link[], order: number[], [columns, rows]: Cell, heat: number, seed: number) {
  const cells = [...start];
  const cell = (id: number) => cells[id] as Cell;
  const spans = links.map(({ from, to }) => segment(cell(from), cell(to)));
  const incident = cells.map((_, id) =>
    [...links.keys()].filter((at) => [links[at]?.from, links[at]?.to].includes(id)),
  );
  const move = (id: number, to: Cell) => {
    cells[id] = to;
    for (const at of incident[id] ?? [])
      spans[at] = segment(cell((links[at] as Link).from), cell((links[at] as Link).to));
  };
  let work = 0;
  const blocking = (id: number, at: number) => {
    const { from, to, count } = links[at] as Link;
    const { x0, y0, x1, y1 } = spans[at] as Span;
    const point = cell(id);
    if (id === from || id === to || (point[0] - x0) * (point[0] - x1) > 0) return 0;
    return distanceToSegment(point[0] / 2, point[1], x0 / 2, y0, x1 / 2, y1) < 0.36 ? 2.5 * count : 0;
  };
  /** All that is wrong with the place of this location. */
  const strain = (id: number) => {
    let sum = id === order[0] ? 0.5 * cell(id)[0] + 0.15 * cell(id)[1] : 0;
    for (const at of incident[id] ?? []) {
      const { from, to, count } = links[at] as Link;
      const span = spans[at] as Span;
      const across = (span.x1 - span.x0) / 2;
      const down = span.y1 - span.y0;
      const far = length(across, 1.04 * down);
      const slant = across && down ? 0.15 * count * count : 0;
      // A figure is read from left to right, and a cycle clockwise.
      const backward =
        (across < 0 ? 0.1 : 0) + (down < 0 ? 0.05 : 0) + (to === order[1] && (down || across < 0) ? 0.3 : 0);
      sum += far * Math.sqrt(far * count) + slant + backward;
      for (let other = 0; other < cells.length; other++) sum += blocking(other, at);
      for (let other = 0; other < links.length; other++) {
        const link = links[other] as Link;
        const adjoins = link.from === from || link.from === to || link.to === from || link.to === to;
        if (!adjoins && cross(span, spans[other] as Span)) sum += 3;
      }
      work += cells.length + links.length;
    }
    for (let at = 0; at < links.length; at++) sum += blocking(id, at);
    work += links.length + 20;
    return sum;
  };

  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const pick = (count: number) => Math.floor(random() * count);
  const moves = 6 * cells.length * Math.min(cells.length ** 2, 100);
  for (let step = 0; step < moves && work < EFFORT; step++) {
    const id = pick(cells.length);
    // Most moves go next to a neighbour.
    const link = links[incident[id]?.[pick(incident[id].length)] ?? -1];
    const [column, row] = link && pick(4) ? cell(link.from + link.to - id) : cell(pick(2) ? id : pick(cells.length));
    let to: Cell = [clamp(column + pick(5) - 2, 0, columns - 1), clamp(row + pick(3) - 1, 0, rows - 1)];
    const isInTheWay = (one: Cell, at: number) => at !== id && one[1] === to[1] && Math.abs(one[0] - to[0]) < 2;
    const other = cells.findIndex(isInTheWay);
    if (other !== cells.findLastIndex(isInTheWay)) continue;
    if (other >= 0) to = cell(other);
    const from = cell(id);
    const both = () => strain(id) + (other < 0 ? 0 : strain(other));
    const swap = (mine: Cell, theirs: Cell) => {
      move(id, mine);
      if (other >= 0) move(other, theirs);
    };
    const before = both();
    swap(to, from);
    const warmth = heat * Math.max(0, 0.85 - Math.max(step / moves, work / EFFORT)) ** 2;
    if (both() - before > -warmth * Math.log(1 - random())) swap(from, to);
  }
  const [left, top] = [Math.min(...cells.map(([column]) => column)), Math.min(...cells.map(([, row]) => row))];
  for (const [id, [column, row]] of cells.entries()) move(id, [column - left, row - top]);
  return { cells, strain: cells.reduce((sum, _, id) => sum + strain(id), 0) };
}

/** The locations in this order, row by row and back and forth. */
function snake(order: number[], perRow: number): Cell[] {
  const cells: Cell[] = [];
  order.forEach((id, at) => {
    const [row, column] = [Math.floor(at / perRow), at % perRow];
    cells[id] = [2 * (row % 2 ? perRow - 1 - column : column), row];
  });
  return cells;
}

/** The cells that are most like Graphviz's layout by springs. */
async function sprung(order: number[], links: Link[], [columns, rows]: Cell): Promise<Cell[]> {
  const { objects = [] } = await layOut({
    graphAttributes: { layout: "neato", splines: "none" },
    nodeAttributes: { shape: "point" },
    nodes: order.map((id) => ({ name: `${id}` })),
    edges: links.map(({ from, to }) => ({ tail: `${from}`, head: `${to}` })),
  });
  const found = objects.map(({ name, pos }) => ({ id: Number(name), point: points(pos)[0] ?? ([0, 0] as Point) }));
  // It is turned so that its longest arrows, or most of them, lie along the grid.
  const pointOf = (id: number) => found.find((one) => one.id === id)?.point ?? [0, 0];
  const angles = links.map(({ from, to }) =>
    Math.atan2(pointOf(to)[1] - pointOf(from)[1], pointOf(to)[0] - pointOf(from)[0]),
  );
  const mean = (part: (angle: number) => number) => angles.reduce((sum, angle) => sum + part(4 * angle), 0);
  const turn = Math.atan2(mean(Math.sin), mean(Math.cos)) / 4;
  const axes = [turn, turn + Math.PI / 2].map((angle) => {
    const along = found.map(({ point: [x, y] }) => x * Math.cos(angle) + y * Math.sin(angle));
    const [least, range] = [Math.min(...along), Math.max(...along) - Math.min(...along)];
    const shares = along.map((value) => (value - least) / (range || 1));
    return { range, shares: (shares[0] ?? 0) > 0.5 ? shares.map((share) => 1 - share) : shares };
  });
  const [across, down] = axes.sort((a, b) => b.range - a.range).map(({ shares }) => shares);
  const perRow = (columns + 1) / 2;
  const free = snake([...Array(perRow * rows).keys()], perRow);
  const cells: Cell[] = [];
  found.forEach(({ id }, at) => {
    const [x, y] = [(across?.[at] ?? 0) * (columns - 1), (down?.[at] ?? 0) * (rows - 1)];
    const far = ([column, row]: Cell) => length((column - x) / 2, row - y);
    cells[id] = free.sort((a, b) => far(a) - far(b)).shift() as Cell;
  });
  return cells;
}

/** A few good ways to put the locations on a grid. They depend on the arrows alone, and not on any label. */
export async function grids(automaton: Automaton): Promise<Cell[][]> {
  const order = walk(automaton);
  const [links, count] = [linksOf(automaton, order), order.length];
  const best = (found: ReturnType<typeof anneal>[], most: number) => {
    const distinct = new Map(found.map((one) => [one.cells.join(), one]));
    return [...distinct.values()]
      .sort((a, b) => a.strain - b.strain)
      .slice(0, most)
      .map(({ cells }) => cells);
  };
  if (count <= FEW) {
    const heights = [1, 2, 3].filter((rows) => (rows === 1 ? count <= 6 : count >= 2 * rows - 1));
    const found: Cell[][] = [];
    for (const rows of heights) {
      const perRow = Math.ceil(count / rows);
      const size: Cell = [2 * perRow + (rows === 1 ? -1 : 1), rows];
      const searches = [0, 2, 2, 2].map((heat, seed) => anneal(snake(order, perRow), links, order, size, heat, seed));
      found.push(...best(searches, rows === 2 ? 2 : 1));
      await breathe();
    }
    return found;
  }
  const rows = Math.round(Math.sqrt(0.75 * count));
  const perRow = Math.ceil((1.3 * count) / rows);
  const size: Cell = [2 * perRow - 1, rows];
  const starts = [snake(order, Math.ceil(count / rows)), await sprung(order, links, size)];
  return best(
    starts.map((start) => anneal(start, links, order, size, 1, 1)),
    1,
  );
}
