// A network that cannot be read whole is shown a few processes at a time, following what is lit.

import { useMemo, useRef, useState } from "preact/hooks";
import type { Light } from "../state/light";
import { BUTTONS } from "../ui/PanZoom";
import type { Size } from "../ui/use-size";
import type { Figure } from "./layout";
import { arrange, paginate, scaleIn, TOO_SMALL } from "./sheet";

/** The height of the row that names the other processes. */
const OTHERS = 28;

/** The lit edge's label with its target, or else the lit location, on the sheet. */
function litPart({ automaton, arrows, vertices, corner }: Figure, [left, top]: [number, number], light: Light) {
  const own = ({ process }: { process: string }) => process === automaton.name;
  const [edge, location] = [light.edges?.find(own), light.locations?.find(own)];
  const label = arrows.find(({ arrow }) => edge && arrow.edges.includes(edge.index))?.label;
  const centre = label ?? vertices.find(({ vertex }) => vertex.name === location?.location)?.centre;
  return centre && { x: centre[0] - corner[0] + left - 40, y: centre[1] - corner[1] + top - 30, width: 80, height: 60 };
}

/** With `whole`, every figure is on the one page. */
export function usePage(figures: Figure[], pane: Size, light: Light, whole: boolean) {
  const { pages, room } = useMemo(() => {
    const full = { width: pane.width - BUTTONS, height: pane.height };
    if (whole || pane.height === 0 || paginate(figures, full).length <= 1) return { pages: [figures], room: full };
    const room = { ...full, height: full.height - OTHERS };
    return { pages: paginate(figures, room), room };
  }, [figures, pane, whole]);

  // A page that the user turned to stays until something else is lit.
  const occasion = JSON.stringify([light.edges, light.locations]);
  const [turned, setTurned] = useState<{ name: string; occasion: string }>();
  if (turned && turned.occasion !== occasion) setTurned(undefined);
  const has = (page: Figure[], name?: string) => page.some(({ automaton }) => automaton.name === name);
  const lastSeen = useRef<string>(undefined);
  const involved = light.edges?.length ? light.edges : light.locations?.length === 1 ? light.locations : [];
  const claim = (page: Figure[]) =>
    turned?.occasion === occasion && has(page, turned.name)
      ? Number.POSITIVE_INFINITY
      : 2 * Number(involved.some(({ process }) => has(page, process))) + Number(has(page, lastSeen.current));
  const shown = pages.reduce((best, page) => (claim(page) > claim(best) ? page : best));
  lastSeen.current = shown[0]?.automaton.name;

  const sheet = useMemo(() => arrange(shown, room), [shown, room]);
  const [figure, place] = [shown[0], sheet.places[0]];
  // A figure that is too small even by itself is shown around what is lit.
  const cramped = !whole && shown.length === 1 && scaleIn(room, sheet) < TOO_SMALL;
  return {
    shown,
    sheet,
    others: figures.filter((figure) => !shown.includes(figure)),
    focus: cramped && figure && place ? litPart(figure, place, light) : undefined,
    turnTo: (name: string) => setTurned({ name, occasion }),
  };
}
