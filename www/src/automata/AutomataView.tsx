import "./automata.css";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { AutomataRequest, Automaton } from "../../wasm/zonelab";
import { messageOf } from "../core/client";
import { type Point, terminateLayoutIfLate } from "../graphviz/client";
import { baseName, download } from "../sharing/files";
import { downloadSvg } from "../sharing/svg";
import { automataHeight } from "../shell/panes";
import { opened } from "../state/document";
import { activeHighlight, activeLasso, pointed } from "../state/highlight";
import { current, inspected, inspection, model, views } from "../state/model";
import { notify } from "../state/notices";
import { query } from "../state/queries";
import { useLatest } from "../state/use-view";
import { linkParameter } from "../state/view";
import { Menu, MenuItem } from "../ui/Menu";
import { PanZoom } from "../ui/PanZoom";
import { capitalised, DRAWING_FONT, Prose } from "../ui/text";
import { useSize } from "../ui/use-size";
import { Drawing } from "./Drawing";
import { drawnLabels, type Figure } from "./figure";
import { Legend } from "./Legend";
import { figureOf } from "./layout";
import { Others } from "./Others";
import { heightWanted } from "./sheet";
import { usePage } from "./use-page";

const only = linkParameter("automata", "process", "model");
/** The value of `process` that draws every process at once, however small. */
const ALL = "*";
const NO_FIGURES: Figure[] = [];
const observer = linkParameter("automata", "observer", "model");
const large = linkParameter("automata", "large", "model");

async function draw(text: string, request: AutomataRequest) {
  const opening = opened.peek();
  const { automata, notes } = await views.view(text, "automata", request);
  const figures = [];
  for (const automaton of automata) if (opening === opened.peek()) figures.push(await figureOf(automaton));
  return { text, request, opening, figures, notes };
}

/** LaTeX's small type is narrower than the screen's. */
const TEX_POINTS = 0.75;

async function downloadTikz({ text, request, figures }: Awaited<ReturnType<typeof draw>>) {
  const placement = ({ automaton, vertices, arrows, corner }: Figure) => {
    const inTex = ([x, y]: Point): Point => [(x - corner[0]) * TEX_POINTS, (corner[1] - y) * TEX_POINTS];
    return {
      locations: vertices.map(({ centre }) => inTex(centre)),
      arrows: arrows.map(({ label, spline }) => [label, ...spline].map(inTex)),
      labels: drawnLabels(automaton).map((label) => inTex(label.corner)),
    };
  };
  try {
    const tikz = await views.view(text, "tikz", { of: request, placements: figures.map(placement) });
    download(`${baseName()}-automata.tex`, tikz, "application/x-tex");
  } catch (error) {
    notify("export", "error", `The export failed: ${messageOf(error)}`);
  }
}

function point(target: Element) {
  const process = target.closest<SVGElement>("[data-process]")?.dataset.process;
  const { location, edges, at } = target.closest<SVGElement>("[data-location], [data-edges]")?.dataset ?? {};
  if (process === undefined || (location ?? edges) === undefined) pointed.value = null;
  else if (location !== undefined) pointed.value = { by: "diagram", locations: [{ process, location }] };
  else {
    const indices: number[] = JSON.parse(`[${edges}]`);
    const ranges = at === undefined ? undefined : [JSON.parse(`[${at}]`)];
    pointed.value = { by: "diagram", edges: indices.map((index) => ({ process, index })), ranges };
  }
}

const describe = ({ name, locations }: Automaton) =>
  `${name}, with the locations ${locations.flatMap((location) => location.name || []).join(", ")}`;

export default function AutomataView() {
  // An UPPAAL file shows its templates even if it has errors.
  const about = model.value ?? (inspection.value?.language === "uppaal" ? inspection.value : undefined);
  const names = about?.outline?.processes.map(({ name }) => name) ?? [];
  const check = query.value && "check" in query.value ? query.value.check : undefined;
  const request = { only: names.find((name) => name === only.value), observer: observer.value ? check : undefined };
  const dependencies = [about, request.only, request.observer];
  useEffect(() => terminateLayoutIfLate(1500), dependencies);
  const { data, error, pending } = useLatest(about && (() => draw(about.text, request)), dependencies);
  const drawn = about && data?.opening === opened.value ? data : undefined;

  const body = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const pane = useSize(body);
  const highlight = current.value ? activeHighlight.value : {};
  const lasso = current.value ? activeLasso.value : undefined;
  const whole = only.value === ALL;
  const { shown, sheet, others, focus, turnTo } = usePage(drawn?.figures ?? NO_FIGURES, pane, highlight, whole);
  const observed = drawn?.figures.find(({ automaton }) => automaton.observer)?.automaton.name;
  useEffect(() => {
    if (observed) turnTo(observed);
  }, [observed]);
  // The height is not recomputed on every edit, because the panes would then move while the user types.
  useLayoutEffect(() => {
    if (drawn && pane.width > 0) automataHeight.value = heightWanted(drawn.figures, pane.width);
  }, [drawn?.opening, drawn?.figures.length, pane.width]);
  const blank = !about
    ? inspected.value && "The automata appear once the model has no errors."
    : (error ?? (drawn ? drawn.notes.join(" ") || "The model has no process yet." : "Drawing…"));

  return (
    <>
      <div class="bar">
        <h2>Automata</h2>
        {names.length > 1 && (
          <select
            class="process-choice"
            aria-label="Processes to draw"
            value={request.only ?? (whole ? ALL : "")}
            onChange={(event) => (only.value = event.currentTarget.value || undefined)}
          >
            <option value="">As many as fit</option>
            <option value={ALL}>All {names.length}</option>
            {names.map((name) => (
              <option value={name}>{name}</option>
            ))}
          </select>
        )}
        {lasso && drawn && drawn.figures.length > 0 && <Legend lasso={lasso} />}
        <span class="spacer" />
        {(large.value || drawn?.figures.some(({ vertices }) => vertices[0]?.vertex.drawn)) && (
          <button
            type="button"
            class="button enlarge"
            title="Give the automata the whole page"
            aria-pressed={large.value !== undefined}
            onClick={() => (large.value = large.value ? undefined : "1")}
          >
            Enlarge
          </button>
        )}
        {check !== undefined && (
          <button
            type="button"
            class="button"
            title="Also draw the automaton that watches the model for the selected check"
            aria-pressed={observer.value !== undefined}
            onClick={() => (observer.value = observer.value ? undefined : "1")}
          >
            Show observer
          </button>
        )}
        {drawn && drawn.figures.length > 0 && (
          <Menu label="Export" align="end">
            <MenuItem
              label="SVG"
              hint={others.length > 0 ? "A picture of those in view" : "A picture"}
              onClick={() => svg.current && downloadSvg(svg.current, "automata", sheet)}
            />
            <MenuItem label="TikZ" hint="For LaTeX" onClick={() => downloadTikz(drawn)} />
          </Menu>
        )}
      </div>
      {drawn && drawn.figures.length > 0 && drawn.notes.length > 0 && (
        <p class="hint automata-notes">
          <Prose text={drawn.notes.join(" ")} />
        </p>
      )}
      <div ref={body} class={drawn && (pending || (model.value && !current.value)) ? "automata outdated" : "automata"}>
        {drawn?.figures.length ? (
          <>
            <PanZoom
              width={sheet.width}
              height={sheet.height}
              label={`Automata: ${shown.map(({ automaton }) => describe(automaton)).join("; ")}`}
              subject={`${drawn.opening} ${JSON.stringify(drawn.request)} ${whole} ${shown[0]?.title}`}
              focus={focus}
              svgRef={svg}
              onPick={point}
            >
              <g font-family={DRAWING_FONT}>
                {shown.map((figure, at) => (
                  <Drawing figure={figure} place={sheet.places[at] ?? [0, 0]} highlight={highlight} lasso={lasso} />
                ))}
              </g>
            </PanZoom>
            {others.length > 0 && <Others figures={others} highlight={highlight} onPick={turnTo} />}
          </>
        ) : (
          <p class="blank">{blank && <Prose text={capitalised(blank)} />}</p>
        )}
      </div>
    </>
  );
}
