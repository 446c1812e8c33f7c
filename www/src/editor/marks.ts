// Ties the source to the other views: what they select is marked here, and what the cursor is on is highlighted there.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import type { Offsets, Outline } from "../../wasm/zonelab";
import { type Highlight, pointed } from "../state/highlight";
import { current, model } from "../state/model";

const setMarks = StateEffect.define<Offsets[]>();
const mark = Decoration.mark({ class: "highlighted" });

export const marks = StateField.define({
  create: () => Decoration.none,
  update(decorations, { effects, changes }) {
    const ranges = effects.find((effect) => effect.is(setMarks))?.value as Offsets[] | undefined;
    return ranges
      ? Decoration.set(
          ranges.map((range) => mark.range(...range)),
          true,
        )
      : decorations.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

function rangesOf(
  { edges = [], locations = [], variables = [], ranges: exact }: Highlight,
  outline: Outline,
): Offsets[] {
  const processes = new Map(outline.processes.map((process) => [process.name, process]));
  const ranges = [
    ...[...outline.clocks, ...outline.ints].filter(({ name }) => variables.includes(name)).map(({ at }) => at),
    ...(exact ?? edges.map(({ process, index }) => processes.get(process)?.edges[index])),
    ...locations.map(
      ({ process, location }) => processes.get(process)?.locations.find(({ name }) => name === location)?.at,
    ),
  ];
  // The instances of a template share their text.
  const distinct = new Map(ranges.flatMap((range) => (range && range[0] < range[1] ? [[range.join(), range]] : [])));
  return [...distinct.values()];
}

export function showHighlight(view: EditorView, highlight: Highlight, outline: Outline | undefined, follow: boolean) {
  const ranges = outline ? rangesOf(highlight, outline).filter(([, to]) => to <= view.state.doc.length) : [];
  view.dispatch({ effects: setMarks.of(ranges) });
  if (!ranges[0] || !follow || view.hasFocus) return;
  // CodeMirror's scrollIntoView would move the whole page on a phone, so only the editor is scrolled.
  const { top, bottom } = view.lineBlockAt(ranges[0][0]);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom > scrollTop + clientHeight - 16) view.scrollDOM.scrollTop = top - clientHeight / 3;
}

export const cursorHighlight = EditorView.updateListener.of(({ selectionSet, docChanged, focusChanged, view }) => {
  if (!selectionSet && !focusChanged) return;
  const processes = view.hasFocus && !docChanged && current.peek() ? (model.peek()?.outline.processes ?? []) : [];
  const { head } = view.state.selection.main;
  const holds = ([from, to]: Offsets) => from <= head && head <= to;
  const edges = processes.flatMap(({ name, edges }) =>
    edges.flatMap((range, index) => (holds(range) ? [{ process: name, index }] : [])),
  );
  const locations = processes.flatMap(({ name: process, locations }) =>
    locations.filter(({ at }) => holds(at)).map(({ name }) => ({ process, location: name })),
  );
  if (edges.length + locations.length > 0) pointed.value = { edges, locations, by: "cursor" };
  else if (pointed.peek()?.by === "cursor") pointed.value = null;
});
