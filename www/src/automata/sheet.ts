import type { Point } from "../graphviz/client";
import type { Size } from "../ui/use-size";

const GAP = { across: 36, down: 16 };
const MARGIN = { across: 16, down: 10 };

export interface Sheet extends Size {
  places: Point[];
}

/** Puts each figure in turn as high as it will go, and then as far left, within this width. */
function pack(figures: Size[], limit: number): Sheet {
  const placed: { x: number; y: number; right: number; bottom: number }[] = [];
  for (const { width, height } of figures) {
    const beside = placed.map(({ right }) => right + GAP.across).filter((x) => x + width <= limit);
    const spots = [MARGIN.across, ...beside].map((x) => {
      const above = placed.filter((other) => other.x < x + width + GAP.across && x < other.right + GAP.across);
      const y = Math.max(MARGIN.down, ...above.map(({ bottom }) => bottom + GAP.down));
      return { x, y, right: x + width, bottom: y + height };
    });
    placed.push(spots.reduce((best, spot) => ((spot.y - best.y || spot.x - best.x) < 0 ? spot : best)));
  }
  return {
    places: placed.map(({ x, y }) => [x, y]),
    width: Math.ceil(Math.max(0, ...placed.map(({ right }) => right)) + MARGIN.across),
    height: Math.ceil(Math.max(0, ...placed.map(({ bottom }) => bottom)) + MARGIN.down),
  };
}

/** The figures on one sheet, of whichever width lets them show largest in this pane. */
export function arrange(figures: Size[], pane: Size): Sheet {
  const scale = ({ width, height }: Size) => Math.min(pane.width / width, pane.height / height);
  const oneRow = pack(figures, Number.POSITIVE_INFINITY);
  const candidates = Array.from({ length: 40 }, (_, at) => pack(figures, (oneRow.width * at) / 40));
  return candidates.reduce((best, sheet) => (scale(sheet) > scale(best) ? sheet : best), oneRow);
}

/** The least height at which the figures can be read with ease in a pane of this width. */
export function heightWanted(figures: Size[], width: number): number {
  const readable = 0.9;
  const scale = Math.min(readable, width / pack(figures, 0).width);
  return Math.ceil(pack(figures, width / scale - MARGIN.across + 1).height * scale);
}
