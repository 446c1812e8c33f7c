// A network that cannot be read whole is shown a few automata at a time, following what is highlighted.

import { useMemo, useRef, useState } from "preact/hooks";
import type { Point } from "../graphviz/client";
import { opened } from "../state/document";
import type { Highlight } from "../state/highlight";
import { BUTTONS } from "../ui/PanZoom";
import type { Size } from "../ui/use-size";
import type { Figure } from "./figure";
import { coverOf } from "./marks";
import { arrange, OVERVIEW, paginate, scaleIn, TOO_SMALL } from "./sheet";

/** The height of the row that names the other processes. */
const OTHERS = 28;

/** The highlighted edge's label, or else a highlighted location, on the sheet. */
function highlightedPart({ automaton, arrows, vertices, corner }: Figure, [left, top]: Point, highlight: Highlight) {
  const cover = coverOf(automaton, highlight);
  const label = arrows.find(({ arrow }) => cover.arrow(arrow))?.label;
  const centre = label ?? vertices.find(({ vertex }) => cover.vertex(vertex))?.centre;
  return centre && { x: centre[0] - corner[0] + left - 40, y: centre[1] - corner[1] + top - 30, width: 80, height: 60 };
}

/** With `whole`, every figure is on the one page. */
export function usePage(figures: Figure[], pane: Size, highlight: Highlight, whole: boolean) {
  const { pages, room } = useMemo(() => {
    const full = { width: pane.width - BUTTONS, height: pane.height };
    if (whole || pane.height === 0 || figures.length <= 1 || scaleIn(full, arrange(figures, full)) >= OVERVIEW)
      return { pages: [figures], room: full };
    const room = { ...full, height: full.height - OTHERS };
    return { pages: paginate(figures, room), room };
  }, [figures, pane, whole]);

  // A page that the user turned to stays until something else is highlighted.
  const highlightKey = JSON.stringify([highlight.edges, highlight.locations]);
  const [turned, setTurned] = useState<{ name: string; highlightKey: string }>();
  if (turned && turned.highlightKey !== highlightKey) setTurned(undefined);
  const has = (page: Figure[], name?: string) => page.some(({ automaton }) => automaton.name === name);
  const lastSeen = useRef<string>(undefined);
  // A state has a location in every process, so only a step or something pointed at turns the page.
  const isPointed = "by" in highlight || highlight.locations?.length === 1;
  const involved = highlight.edges?.length ? highlight.edges : isPointed ? (highlight.locations ?? []) : [];
  const isInvolved = ({ automaton }: Figure) => involved.some(({ process }) => automaton.processes.includes(process));
  const priority = (page: Figure[]) =>
    turned?.highlightKey === highlightKey && has(page, turned.name)
      ? Number.POSITIVE_INFINITY
      : 2 * Number(page.some(isInvolved)) + Number(has(page, lastSeen.current));
  const shown = pages.reduce((best, page) => (priority(page) > priority(best) ? page : best));
  lastSeen.current = shown[0]?.automaton.name;

  const sheet = useMemo(() => arrange(shown, room), [shown, room]);
  const [figure, place] = [shown[0], sheet.places[0]];
  // A figure that is too small even by itself opens whole. Once the user takes a step, it is shown around the step.
  const stepKey = highlight.edges?.length && !("by" in highlight) ? highlightKey : undefined;
  const steps = useMemo(() => new Set<string>(), [opened.value]);
  if (stepKey && steps.size < 2) steps.add(stepKey);
  const cramped = steps.size > 1 && !whole && shown.length === 1 && scaleIn(room, sheet) < TOO_SMALL;
  return {
    shown,
    sheet,
    others: figures.filter((figure) => !shown.includes(figure)),
    focus: cramped && figure && place ? highlightedPart(figure, place, highlight) : undefined,
    turnTo: (name: string) => setTurned({ name, highlightKey }),
  };
}
