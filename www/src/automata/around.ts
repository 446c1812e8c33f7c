// Places the locations that have no coordinates around those that have.

import type { Automaton } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import type { Size } from "../ui/use-size";
import { drawnLabels } from "./figure";
import { distance, heading, hull, plus } from "./geometry";
import { boxOf, captionOf, labelOf } from "./metrics";
import { Scene } from "./scene";

const ANGLES = [0, -90, 90, 180, -45, 45, -135, 135];
/** The free room around a location, for its loops and the ends of arrows. */
const ELBOW = 36;

export function centresAround(automaton: Automaton, shapes: Size[]): Point[] {
  const { locations, arrows } = automaton;
  const centres = locations.map(({ centre }) => centre);
  const known = () => centres.flatMap((centre) => (centre ? [centre] : []));
  const scene = new Scene(known());
  const touching = locations.map((_, id) => arrows.filter(({ source, target }) => source === id || target === id));
  let owner = locations.length;
  const occupy = (id: number, centre: Point) => {
    centres[id] = centre;
    scene.addLocation(id, { ...(shapes[id] as Size), centre });
    for (const { source, target, drawn } of touching[id] ?? []) {
      const [from, to] = [centres[source], centres[target]];
      if (from && to) scene.addLine(owner++, [from, ...(drawn?.nails ?? []), to]);
    }
  };
  for (const [id, centre] of centres.entries()) if (centre) occupy(id, centre);
  for (const label of drawnLabels(automaton)) scene.addWords(owner++, boxOf(label));

  const placedNeighbours = (id: number) =>
    (touching[id] ?? []).map(({ source, target }) => source + target - id).filter((other) => centres[other]);
  const waiting = [...locations.entries()].filter(([id]) => !centres[id]);
  while (waiting.length > 0) {
    const next = waiting.findIndex(([id]) => placedNeighbours(id).length > 0);
    const [[id, vertex]] = waiting.splice(Math.max(0, next), 1) as [(typeof waiting)[0]];
    const [neighbours, shape, caption] = [[...new Set(placedNeighbours(id))], shapes[id] as Size, captionOf(vertex)];
    const labels = (touching[id] ?? []).map(labelOf);
    const most = (side: keyof Size) => Math.max(30, ...labels.map((label) => label[side]));
    const room = {
      width: Math.max(shape.width + 2 * ELBOW, caption.width),
      height: shape.height + 2 * Math.max(ELBOW - 10, caption.height),
    };
    const { x0, y0, x1, y1 } = hull(known());
    const anchors = neighbours.length > 0 ? neighbours : [...centres.keys()].filter((other) => centres[other]);
    const spots = anchors.slice(-8).flatMap((anchor) => {
      const across = (shape.width + (shapes[anchor] as Size).width) / 2 + most("width") + ELBOW;
      const down = shape.height + most("height") + 1.5 * ELBOW;
      return [1, 1.5, 2.2].flatMap((far) =>
        ANGLES.map(heading).map(([x, y]) =>
          plus(centres[anchor] as Point, [Math.round(x) * across, Math.round(y) * down], far),
        ),
      );
    });
    // There is always room past all the others.
    spots.push([x1 + room.width + most("width"), y0]);
    const costs = spots.map((centre) => {
      const growth = Math.max(0, x0 - centre[0], centre[0] - x1) + Math.max(0, y0 - centre[1], centre[1] - y1);
      const ways = neighbours.map((other) => {
        const end = centres[other] as Point;
        const near = plus(end, plus(centre, end, -1), 20 / (distance(centre, end) || 1));
        return distance(centre, end) / 8 + scene.costOfLine([centre, near], [other]) / 8;
      });
      return scene.costOfWords({ ...room, centre }) + growth / 20 + ways.reduce((sum, cost) => sum + cost, 0);
    });
    occupy(id, (spots[costs.indexOf(Math.min(...costs))] as Point).map(Math.round) as Point);
  }
  return known();
}
