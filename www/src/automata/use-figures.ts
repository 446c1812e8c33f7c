import { useEffect, useLayoutEffect, useMemo } from "preact/hooks";
import type { AutomataRequest } from "../../wasm/zonelab";
import { drawing } from "../draw/mode";
import { picture } from "../draw/state";
import { terminateLayoutIfLate } from "../graphviz/client";
import { opened } from "../state/document";
import { inspection, model, placedText, views } from "../state/model";
import { query } from "../state/queries";
import { useLatest } from "../state/use-view";
import { drawnProcess, EACH, observer } from "./choice";
import { figureOf } from "./layout";

async function draw(text: string, request: AutomataRequest) {
  const opening = opened.peek();
  const { automata, notes } = await views.view(text, "automata", request);
  const figures = [];
  for (const automaton of automata) if (opening === opened.peek()) figures.push(await figureOf(automaton));
  return { text, request, opening, figures, notes };
}

export type Drawn = Awaited<ReturnType<typeof draw>>;

export const processNames = () => model.value?.outline.processes.map(({ name }) => name) ?? [];
export const selectedCheck = () => (query.value && "check" in query.value ? query.value.check : undefined);

function requested(): AutomataRequest {
  if (drawing.value !== undefined) return {};
  return {
    only: processNames().find((name) => name === drawnProcess.value),
    instances: drawnProcess.value === EACH,
    observer: observer.value ? selectedCheck() : undefined,
  };
}

/** The figures of the latest text that made a model. */
export function useFigures() {
  // An UPPAAL file shows its templates even if it has errors.
  const read = inspection.value;
  const source = model.value ? placedText.value : read?.language === "uppaal" ? read.text : undefined;
  const about = useMemo(() => (source === undefined ? undefined : { text: source }), [source, opened.value]);
  const request = requested();
  const dependencies = [about, request.only, request.observer, Boolean(request.instances)];
  useEffect(() => terminateLayoutIfLate(1500), dependencies);
  const { data, error, pending } = useLatest(about && (() => draw(about.text, request)), dependencies);
  const drawn = about && data?.opening === opened.value ? data : undefined;
  useLayoutEffect(() => {
    picture.value = drawn ?? (about && error ? { text: about.text, figures: [] } : undefined);
  }, [drawn, error && about]);
  return { drawn, error, pending, hasModel: about !== undefined };
}
