import type { ComponentChildren } from "preact";
import { newGesture } from "../draw/form";
import { letGo } from "../draw/gestures";
import { drawing } from "../draw/mode";
import { anchored } from "../draw/state";
import { FillButton } from "../shell/fill";
import { uncover } from "../shell/panes";
import { inspection, model } from "../state/model";
import { Icon } from "../ui/Icon";
import { Menu, MenuItem } from "../ui/Menu";
import { ALL, drawnProcess, EACH, observer } from "./choice";
import { downloadTikz } from "./tikz";
import { type Drawn, processNames, selectedCheck } from "./use-figures";

function ProcessChoice({ drawn }: { drawn?: Drawn }) {
  const processes = processNames();
  const templates = drawn?.figures.flatMap(({ automaton }) => automaton.template ?? automaton.copyOf ?? []) ?? [];
  const names = [...new Set([...templates, ...processes])];
  if (names.length < 2) return null;
  return (
    <select
      class="process-choice"
      aria-label="Processes to draw"
      value={[ALL, EACH, ...names].find((name) => name === drawnProcess.value) ?? ""}
      onChange={(event) => (drawnProcess.value = event.currentTarget.value || undefined)}
    >
      <option value="">As many as fit</option>
      <option value={ALL}>All at once</option>
      {names.length > processes.length && <option value={EACH}>Each copy by itself</option>}
      {names.map((name) => (
        <option value={name}>{name}</option>
      ))}
    </select>
  );
}

function toggleDrawing(drawn?: Drawn) {
  const chosen = drawn?.figures.find(({ automaton }) => automaton.name === drawnProcess.value)?.automaton;
  const touched = anchored.peek();
  void newGesture(() => {
    letGo();
    drawing.value = drawing.value === undefined ? "1" : undefined;
    if (drawing.value) drawnProcess.value = chosen?.template ?? chosen?.copyOf ?? touched;
    uncover("automata");
  });
}

const hasObserver = () => model.value?.outline.checks.some(({ name, states }) => name === selectedCheck() && !states);

interface Props {
  drawn?: Drawn;
  /** Some processes are out of view, and so not in the exported picture. */
  isPartial: boolean;
  onExportSvg(): void;
  /** The legend. */
  children: ComponentChildren;
}

export function AutomataBar({ drawn, isPartial, onExportSvg, children }: Props) {
  const isDrawing = drawing.value !== undefined;
  return (
    <div class="bar">
      <h2>Automata</h2>
      {!isDrawing && <ProcessChoice drawn={drawn} />}
      {children}
      <span class="spacer" />
      {(isDrawing || inspection.value?.language !== "tchecker") && (
        <button
          type="button"
          class={isDrawing ? "button outlined" : "button"}
          title={isDrawing ? "Put the tools away, and show the runs again" : "Change the model in the picture"}
          onClick={() => toggleDrawing(drawn)}
        >
          <Icon name={isDrawing ? "tick" : "pencil"} />
          {isDrawing ? "Finish drawing" : "Draw"}
        </button>
      )}
      {!isDrawing && (observer.value !== undefined || hasObserver()) && (
        <button
          type="button"
          class="button"
          title="To decide this check, the checker adds an automaton that watches the model’s events"
          aria-pressed={observer.value !== undefined}
          onClick={() => (observer.value = observer.value ? undefined : "1")}
        >
          <span>
            <span class="dispensable">Show</span> observer
          </span>
        </button>
      )}
      {drawn && drawn.figures.length > 0 && (
        <Menu label="Export" align="end">
          <MenuItem label="SVG" hint={isPartial ? "A picture of those in view" : "A picture"} onClick={onExportSvg} />
          <MenuItem label="TikZ" hint="For LaTeX" onClick={() => downloadTikz(drawn)} />
        </Menu>
      )}
      <FillButton pane="automata" />
    </div>
  );
}
