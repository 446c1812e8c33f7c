import "./automata.css";
import "../draw/draw.css";
import type { ComponentProps } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Automaton } from "../../wasm/zonelab";
import { followText } from "../draw/gestures";
import { Handles } from "../draw/Handles";
import { onPictureKey, travelByKey, typeIntoForm } from "../draw/keyboard";
import { drawing } from "../draw/mode";
import { PartForm } from "../draw/PartForm";
import { isEditable } from "../draw/parts";
import { clickBackground, HAS_ERRORS, hasErrors, pointerHandlers } from "../draw/pointer";
import { anchored, choosing, sketch } from "../draw/state";
import { Guide, Remark, Tools } from "../draw/Tools";
import { waiting } from "../draw/turns";
import { downloadSvg } from "../sharing/svg";
import { filled, typeScale } from "../shell/fill";
import { automataHeight } from "../shell/panes";
import { opened } from "../state/document";
import { activeHighlight, activeLasso, pointed } from "../state/highlight";
import { current, inspected, model } from "../state/model";
import { PanZoom } from "../ui/PanZoom";
import { capitalised, DRAWING_FONT, Prose } from "../ui/text";
import { useSize } from "../ui/use-size";
import { AutomataBar } from "./AutomataBar";
import { ALL, drawnProcess } from "./choice";
import { Drawing } from "./Drawing";
import type { Figure } from "./figure";
import { Legend } from "./Legend";
import { Others } from "./Others";
import { heightWanted } from "./sheet";
import { useFigures } from "./use-figures";
import { usePage } from "./use-page";
import { useUnreached } from "./use-unreached";

const NO_HIGHLIGHT = {};
/** The largest scales of the picture: beside other panes, and where it fills the window to be looked at. */
const LARGEST = { usual: 1.25, filled: 2 };

const ABOUT_OBSERVER =
  "The checker makes the observer from the selected check. It runs beside the model and keeps track of what the check asks.";

const describe = ({ name, locations }: Automaton) =>
  `${name}, with the locations ${locations.flatMap((location) => location.label || []).join(", ")}`;

/** Only this renders again during a drag. */
function EditableDrawing(props: ComponentProps<typeof Drawing>) {
  const own = sketch.value?.process === props.figure.automaton.name ? sketch.value : undefined;
  const figure = own?.figure ?? props.figure;
  return (
    <Drawing {...props} figure={figure}>
      {isEditable(figure) && <Handles figure={figure} sketch={own} />}
    </Drawing>
  );
}

/** The one figure that is chosen or being drawn, or else all. */
function chosenAmong(figures: Figure[], name: string | undefined, isDrawing: boolean): Figure[] {
  const chosen = figures.find(({ automaton }) => automaton.name === name) ?? (isDrawing ? figures[0] : undefined);
  return chosen ? figures.filter((figure) => figure === chosen || figure.automaton.observer) : figures;
}

/** A run involves more than the process that was drawn last, so the tools take their choice with them. */
function useAllAfterDrawing(isDrawing: boolean) {
  useLayoutEffect(() => {
    const opening = opened.peek();
    if (!isDrawing) return;
    return () => {
      if (opening === opened.peek()) drawnProcess.value = undefined;
    };
  }, [isDrawing]);
}

export default function AutomataView() {
  useEffect(followText, []);
  const { drawn, error, pending, hasModel } = useFigures();
  const isDrawing = drawing.value !== undefined;
  useAllAfterDrawing(isDrawing);
  const [only, all] = [drawnProcess.value, drawn?.figures];
  const figures = useMemo(() => chosenAmong(all ?? [], only, isDrawing), [all, only, isDrawing]);

  const body = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const pane = useSize(body);
  const [tidyings, setTidyings] = useState(0);
  const showsRun = current.value && !isDrawing;
  const highlight = showsRun || (current.value && pointed.value) ? activeHighlight.value : NO_HIGHLIGHT;
  const lasso = showsRun ? activeLasso.value : undefined;
  const unreached = useUnreached(drawn?.text);
  const whole = only === ALL || isDrawing;
  const { shown, sheet, others, focus, turnTo } = usePage(figures, pane, highlight, whole);
  const observed = figures.find(({ automaton }) => automaton.observer)?.automaton.name;
  useEffect(() => {
    if (observed) turnTo(observed);
  }, [observed]);
  // The height is not recomputed on every edit, because the panes would then move while the user types.
  useLayoutEffect(() => {
    if (drawn && pane.width > 0) automataHeight.value = heightWanted(figures, pane.width);
  }, [drawn?.opening, figures.length, pane.width, isDrawing]);

  const edited = isDrawing ? shown.find(isEditable) : undefined;
  const held = shown.findIndex((figure) => figure === edited || figure.automaton.name === anchored.value);
  const [[left, top] = [0, 0], [x, y] = [0, 0]] = [sheet.places[held], shown[held]?.corner];
  const anchor = shown[held] && { of: shown[held].automaton.name, x: left - x, y: top - y };
  const isOutdated = drawn && waiting.value === 0 && (pending || (model.value && !current.value));
  const notes = [...(observed ? [ABOUT_OBSERVER] : []), ...(drawn?.notes ?? [])];
  const blank = !hasModel
    ? inspected.value && "The automata appear once the model has no errors."
    : (error ?? (drawn ? drawn.notes.join(" ") || "The model has no process yet." : "Drawing…"));

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: The keys come from the controls within.
    <div
      class="automata-view"
      onKeyDownCapture={(event) => (typeIntoForm(event) ? event.stopPropagation() : onPictureKey(event, edited))}
      onKeyDown={travelByKey}
    >
      <AutomataBar
        drawn={drawn}
        isPartial={shown.length < (all?.length ?? 0)}
        onExportSvg={() => svg.current && downloadSvg(svg.current, "automata", sheet)}
      >
        {figures.length > 0 && (
          <Legend lasso={lasso} automata={shown.map(({ automaton }) => automaton)} unreached={unreached} />
        )}
      </AutomataBar>
      {isDrawing && (
        <Tools figures={all?.filter(isEditable) ?? []} shown={edited} onTidied={() => setTidyings(tidyings + 1)} />
      )}
      {figures.length > 0 && notes.length > 0 && (
        <p class="hint automata-notes">
          <Prose text={notes.join(" ")} />
        </p>
      )}
      <div
        ref={body}
        class={["automata", isOutdated && "outdated", isDrawing && "on-grid", choosing.value && "choosing"]
          .filter(Boolean)
          .join(" ")}
        aria-busy={waiting.value > 0}
        {...pointerHandlers}
      >
        {drawn && figures.length > 0 ? (
          <>
            <PanZoom
              width={sheet.width}
              height={sheet.height}
              label={`Automata: ${shown.map(({ automaton }) => describe(automaton)).join("; ")}`}
              subject={JSON.stringify([drawn.opening, drawn.request, whole, shown[0]?.title, tidyings])}
              focus={focus}
              largest={LARGEST[filled.value && !isDrawing ? "filled" : "usual"] * typeScale.value}
              anchor={anchor}
              interactive={isDrawing}
              svgRef={svg}
              onPick={clickBackground}
            >
              <g font-family={DRAWING_FONT}>
                {shown.map((figure, at) => (
                  <EditableDrawing
                    figure={figure}
                    place={sheet.places[at] ?? [0, 0]}
                    highlight={highlight}
                    lasso={lasso}
                    unreached={unreached}
                  />
                ))}
              </g>
            </PanZoom>
            {others.length > 0 && <Others figures={others} highlight={highlight} onPick={turnTo} />}
          </>
        ) : (
          <p class="blank">{blank && <Prose text={capitalised(blank)} />}</p>
        )}
        <Remark standing={isDrawing && drawn && hasErrors() ? HAS_ERRORS : undefined} />
      </div>
      {isDrawing && <Guide />}
      <PartForm />
    </div>
  );
}
