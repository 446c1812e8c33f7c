// What Graphviz is asked, and how its answer becomes arrows.

import type { Graph } from "@viz-js/viz";
import type { Arrow, Automaton } from "../../wasm/zonelab";
import { type Layout, type Point, points, room } from "../graphviz/client";
import type { Size } from "../ui/use-size";
import type { Bundle } from "./bundles";
import { block, labelOf, RADIUS, START_ARROW, shapeOf } from "./metrics";

const POINTS_PER_INCH = 72;

const inches = ({ width, height }: Size) => ({ width: width / POINTS_PER_INCH, height: height / POINTS_PER_INCH });

/** Between the two arrows of a pair, and between an arrow and its label. */
const LENS = 24;
const CLEARANCE = 4;

const LOOP_HEIGHT = 20;
const STACK_GAP = { across: 14, down: 7 };
const STACK_HEIGHT = 110;

/** The labels of a location's loops in columns, with the centre of each from the middle of the bottom. */
function stack(labels: Size[]): Size & { centres: Point[] } {
  const heightOf = (column: Size[]) =>
    column.reduce((sum, { height }) => sum + height + STACK_GAP.down, -STACK_GAP.down);
  const count = Math.min(3, Math.ceil(heightOf(labels) / STACK_HEIGHT)) || 1;
  const perColumn = Math.ceil(labels.length / count);
  const centres: Point[] = [];
  let [left, tallest] = [0, 0];
  for (let first = 0; first < labels.length; first += perColumn) {
    const column = labels.slice(first, first + perColumn);
    const width = Math.max(...column.map((label) => label.width));
    column.forEach(({ height }, at) => {
      centres.push([left + width / 2, height / 2 - heightOf(column.slice(at))]);
    });
    [left, tallest] = [left + width + STACK_GAP.across, Math.max(tallest, heightOf(column))];
  }
  const width = left - STACK_GAP.across;
  return { width, height: tallest, centres: centres.map(([x, y]) => [x - width / 2, y]) };
}

export function graphOf({ locations, arrows }: Automaton, bundles: Bundle[]): Graph {
  const graph = {
    graphAttributes: { rankdir: "LR", nodesep: 0.16, ranksep: 0.1, nslimit: 20, mclimit: 2 },
    nodeAttributes: { shape: "box", fixedsize: true, label: "" },
    edgeAttributes: { arrowhead: "none", headclip: false, tailclip: false },
    nodes: [] as NonNullable<Graph["nodes"]>,
    edges: [] as NonNullable<Graph["edges"]>,
  };
  locations.map(shapeOf).forEach(({ vertex, width, height }, at) => {
    // Room for the caption is kept above as well as below, so that arrows aim at the middle of the location.
    const caption = block(vertex.caption);
    const start = vertex.initial && bundles.some(({ left, right }) => right === at && left !== at) ? START_ARROW : 0;
    const loops = arrows.filter(({ source, target }) => source === at && target === at);
    const above = stack(loops.map(labelOf));
    const box = { width: Math.max(width + 2 * start, caption.width, above.width), height: height + 2 * caption.height };
    graph.nodes.push({ name: `${at}`, attributes: inches(box) });
    // Graphviz keeps room for a loop, and for this label above it. The loop is drawn without it.
    const label = room(Math.max(1, above.width), Math.max(1, above.height + CLEARANCE - caption.height));
    if (loops.length > 0) graph.edges.push({ tail: `${at}`, head: `${at}`, attributes: { label } });
  });
  bundles.forEach(({ left, right, members }, at) => {
    if (left === right) return;
    const labels = members.map((member) => labelOf(arrows[member] as Arrow));
    const width = Math.max(12, ...labels.map((label) => label.width + 8));
    const height = Math.max(...labels.map((label) => label.height)) + CLEARANCE;
    if (members.length === 1) {
      const attributes = { id: `${at}`, label: room(width, height), minlen: 2 };
      graph.edges.push({ tail: `${left}`, head: `${right}`, attributes });
    } else {
      // Graphviz puts every label above its edge, and so one between the two. A node holds the room for both.
      graph.nodes.push({ name: `pair ${at}`, attributes: inches({ width, height: 2 * height + LENS }) });
      graph.edges.push({ tail: `${left}`, head: `pair ${at}`, attributes: { id: `${at}`, weight: 4 } });
      graph.edges.push({ tail: `pair ${at}`, head: `${right}`, attributes: { id: `${at} onward`, weight: 4 } });
    }
  });
  return graph;
}

/** The arrows of a bundle, each from the centre of its left location to that of its right one. */
export function route(
  layout: Layout,
  at: number,
  ends: [Point, Point],
  labels: Size[],
): { spline: Point[]; label: Point }[] {
  const [left, right] = ends;
  if (left === right) {
    const [x, y] = left;
    const rise = (RADIUS + LOOP_HEIGHT) / 0.75;
    const spline: Point[] = [left, [x - 30, y - rise], [x + 30, y - rise], left];
    return stack(labels).centres.map(([dx, dy]) => ({ spline, label: [x + dx, y - 0.75 * rise - CLEARANCE + dy] }));
  }
  const edge = (id: string) => layout.edges?.find((one) => one.id === id);
  const [first, onward] = [edge(`${at}`), edge(`${at} onward`)];
  const way = first?.pos ? points(first.pos) : [left, left, right, right];
  if (labels.length === 1) return [{ spline: way, label: points(first?.lp)[0] ?? left }];

  const whole = [...way, ...points(onward?.pos).slice(1)];
  const [x, y] = way.at(-1) ?? left;
  const direct = whole.length === 7;
  return labels.map(({ height }, member) => {
    const side = member === 0 ? -1 : 1;
    const level = y + (side * LENS) / 2;
    const toward = ([endX, endY]: Point): Point[] => {
      // Sloping arrows must turn horizontal earlier to clear their labels, and the outer arrow earliest.
      const outer = (endY - y) * side < 0;
      const steep = outer ? [0, 0.9, 0.75] : [0.35, 0.9, 0.6];
      const [sideways = 0, upward = 0, flat = 0] = Math.abs(endY - y) > LENS / 2 ? steep : [1 / 3, 2 / 3, 0.4];
      return [
        [endX + (x - endX) * sideways, endY + (level - endY) * upward],
        [x + (endX - x) * flat, level],
      ];
    };
    const arc: Point[] = [left, ...toward(left), [x, level], ...toward(right).reverse(), right];
    const beside = whole.map(([px, py], index): Point => [px, index % (whole.length - 1) ? py + level - y : py]);
    return { spline: direct ? arc : beside, label: [x, level + side * (height / 2 + CLEARANCE - 1)] };
  });
}
