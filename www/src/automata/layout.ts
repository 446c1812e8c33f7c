// Places the parts of one automaton. Whoever chose the centres of its locations, the rest follows from those alone,
// so a figure does not change when its centres are written into the model.

import type { Automaton } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import type { Size } from "../ui/use-size";
import { centresAround } from "./around";
import { carried, shifted } from "./as-drawn";
import { breathe } from "./breathe";
import { type Figure, framed, withParts } from "./figure";
import { hull, plus } from "./geometry";
import { type Cell, grids } from "./grid";
import { captionOf, isFamily, labelOf, shapeOf } from "./metrics";
import { route } from "./routing";
import { CLASH } from "./scene";
import { centresOf } from "./spacing";

/** The work that the router may do for a figure, for one frame of a drag, and for one and all trials of a layout. */
const EFFORT = { figure: 4e5, frame: 2e4, trial: 6e4, trials: 1.5e6 };

/** The room that is added between columns and between rows, until the labels fit. */
const EXTRAS: Point[] = [
  [0, 0],
  [0, 24],
  [30, 0],
  [30, 24],
  [30, 56],
  [70, 24],
  [70, 56],
  [120, 90],
  [190, 140],
];

/** The cost of a figure that does not begin on the left. */
const LATE_START = 20;

const CACHED = 200;

/** Most edits change neither the arrows nor any size. */
function cached<Value>(cache: Map<string, Value>, key: unknown, compute: () => Promise<Value>) {
  const text = JSON.stringify(key);
  const keep = (value: Value) => {
    if (cache.size >= CACHED) cache.clear();
    cache.set(text, value);
    return value;
  };
  return cache.get(text) ?? compute().then(keep);
}
const knownGrids = new Map<string, Cell[][]>();
const knownCentres = new Map<string, Point[]>();

const hasTokens = ({ processes, locations }: Automaton) => processes.length > 1 || locations.some(isFamily);

function routed(automaton: Automaton, centres: Point[], effort: number) {
  const { cost, work, ...parts } = route({
    vertices: automaton.locations.map((vertex, at) => ({ vertex, ...shapeOf(vertex), centre: centres[at] as Point })),
    arrows: automaton.arrows.map((arrow) => ({ arrow })),
    isLoose: () => true,
    hasTokens: hasTokens(automaton),
    effort,
  });
  return { figure: framed(automaton, parts), cost, work };
}

/** A figure that is larger than this is shown smaller, so its growth counts double. */
const SNUG = 240;

/** How much room a figure takes. Panes are over twice as wide as they are high, and most hold several figures. */
const bulk = ({ width, height }: Size) => {
  const extent = (Math.max(width / 2.8, height) + 0.7 * Math.sqrt(width * height)) / 1.7;
  return extent + Math.max(0, extent - SNUG);
};

/** The centres, on one of these grids, that give the smallest figure in which all can be read. */
async function bestCentres(automaton: Automaton, options: Cell[][]): Promise<Point[]> {
  const shapes = automaton.locations.map(shapeOf);
  let best = { centres: [] as Point[], score: Number.POSITIVE_INFINITY };
  for (const cells of options) {
    let effort = EFFORT.trials / options.length;
    const lateStart = cells[automaton.locations.findIndex(({ initial }) => initial)]?.[0] ? LATE_START : 0;
    const isFlat = cells.every(([, row]) => row === 0);
    const extras = EXTRAS.filter(([across], at) => !isFlat || across > (EXTRAS[at - 1]?.[0] ?? -1));
    for (let at = 0; at < extras.length && effort > 0; at++) {
      const centres = centresOf(automaton, shapes, cells, extras[at] as Point);
      const { x0, y0, x1, y1 } = hull(centres);
      if (bulk({ width: x1 - x0 + 80, height: y1 - y0 + 60 }) + lateStart > best.score) break;
      const { figure, cost, work } = routed(automaton, centres, EFFORT.trial + 2000 * automaton.arrows.length);
      const score = bulk(figure) + cost + lateStart;
      if (score < best.score) best = { centres, score };
      if (cost < CLASH && bulk(figure) + cost / 3 + lateStart > best.score - 5) break;
      effort -= work;
      // A large automaton gets few trials, so they take longer strides.
      if (work > 3 * EFFORT.trial && at + 2 < extras.length) at++;
      await breathe();
    }
  }
  return best.centres;
}

async function centresFor(automaton: Automaton): Promise<Point[]> {
  const { locations, arrows } = automaton;
  if (locations.every(({ centre }) => centre)) return locations.map(({ centre }) => centre as Point);
  if (locations.some(({ centre }) => centre)) return centresAround(automaton, locations.map(shapeOf));
  const graph = [locations.map(({ initial }) => initial), arrows.map(({ source, target }) => [source, target])];
  const sizes = [automaton.title, locations.map(shapeOf), locations.map(captionOf), arrows.map(labelOf)];
  const options = await cached(knownGrids, graph, () => grids(automaton));
  return cached(knownCentres, [graph, sizes], () => bestCentres(automaton, options));
}

export async function figureOf(automaton: Automaton): Promise<Figure> {
  const centres = await centresFor(automaton);
  await breathe();
  return routed(automaton, centres, EFFORT.figure).figure;
}

/** The figure with one location elsewhere. Its frame stays, and so does each part that the move does not touch. */
export function withMoved(figure: Figure, vertex: number, centre: Point): Figure {
  const by = plus(centre, figure.vertices[vertex]?.centre ?? centre, -1);
  const { vertices, arrows } = route({
    vertices: figure.vertices.map((placed, at) =>
      at === vertex ? { ...placed, centre, vertex: shifted(placed.vertex, by) } : placed,
    ),
    arrows: figure.arrows.map((placed) =>
      [placed.arrow.source, placed.arrow.target].includes(vertex) ? { arrow: carried(placed.arrow, by) } : placed,
    ),
    isLoose: (at) => at === vertex,
    hasTokens: hasTokens(figure.automaton),
    effort: EFFORT.frame,
  });
  return { ...figure, automaton: withParts(figure.automaton, { vertices, arrows }), vertices, arrows };
}
