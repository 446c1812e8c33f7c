import type { Point } from "../graphviz/client";
import type { Size } from "../ui/use-size";

const GAP = { across: 36, down: 22 };
const MARGIN = { across: 16, down: 10 };
/** The scales at which labels read with ease, and at which they just can be read. */
const EASY = 0.9;
const READABLE = 0.8;
/** Below this scale, labels are hard to read. */
export const TOO_SMALL = 0.6;

/** Down to this scale, seeing every location is worth more than larger labels. */
export const OVERVIEW = 0.52;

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

export const scaleIn = (pane: Size, { width, height }: Size) => Math.min(pane.width / width, pane.height / height);

/** Like `pack`, but the widest figures are placed first, which often leaves fewer holes. */
function packWidestFirst(figures: Size[], limit: number): Sheet {
  const sorted = figures.toSorted((a, b) => b.width - a.width);
  const sheet = pack(sorted, limit);
  return { ...sheet, places: figures.map((figure) => sheet.places[sorted.indexOf(figure)] as Point) };
}

/** The figures on one sheet, of whichever width lets them show largest in this pane. */
export function arrange(figures: Size[], pane: Size): Sheet {
  const oneRow = pack(figures, Number.POSITIVE_INFINITY);
  const best = (packing: typeof pack) =>
    Array.from({ length: 40 }, (_, at) => packing(figures, (oneRow.width * at) / 40)).reduce(
      (best, sheet) => (scaleIn(pane, sheet) > scaleIn(pane, best) ? sheet : best),
      oneRow,
    );
  const inOrder = best(pack);
  if (scaleIn(pane, inOrder) >= EASY) return inOrder;
  const tight = best(packWidestFirst);
  // The order of the text is given up only for a clear gain.
  return scaleIn(pane, tight) > 1.1 * scaleIn(pane, inOrder) ? tight : inOrder;
}

/** The figures in groups of neighbours, each as large as can still be read in this pane. */
export function paginate<Figure extends Size>(figures: Figure[], pane: Size): Figure[][] {
  // A figure wider than the pane is scaled down even when alone, so its group may be a little smaller than that.
  const least = (group: Size[]) => Math.max(TOO_SMALL, Math.min(READABLE, (0.95 * pane.width) / pack(group, 0).width));
  const groups: Figure[][] = [];
  for (const figure of figures) {
    const joined = [...(groups.at(-1) ?? []), figure];
    if (groups.length > 0 && scaleIn(pane, arrange(joined, pane)) >= least(joined)) groups[groups.length - 1] = joined;
    else groups.push([figure]);
  }
  return groups;
}

/** The least height at which the figures can be read with ease in a pane of this width. */
export function heightWanted(figures: Size[], width: number): number {
  const heightAt = (wanted: number) => {
    const scale = Math.min(wanted, width / pack(figures, 0).width);
    return Math.ceil(pack(figures, width / scale - MARGIN.across + 1).height * scale);
  };
  // Full size is not worth another row of figures.
  return heightAt(1) < 1.2 * heightAt(EASY) ? heightAt(1) : heightAt(EASY);
}
