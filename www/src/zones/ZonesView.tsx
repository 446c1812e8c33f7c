import "./zones.css";
import "./graph.css";
import "./filled.css";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Zones, ZonesRequest } from "../../wasm/zonelab";
import { messageOf } from "../core/client";
import { baseName, download } from "../sharing/files";
import { downloadSvg } from "../sharing/svg";
import { filled, typeScale } from "../shell/fill";
import { inspected, model, views } from "../state/model";
import { notify } from "../state/notices";
import { extremeOf, outlineOf, query } from "../state/queries";
import { isCurrent, resultOf } from "../state/results";
import { useLatest } from "../state/use-view";
import { Menu, MenuItem } from "../ui/Menu";
import { Stepper } from "../ui/Stepper";
import { capitalised, counted, Prose } from "../ui/text";
import { useSize } from "../ui/use-size";
import {
  aspect,
  change,
  density,
  form,
  ORDERS,
  oneOf,
  order,
  PATHS,
  PRUNINGS,
  path,
  pruning,
  request,
  step,
} from "./choice";
import { Detail } from "./Detail";
import { Graph } from "./Graph";
import { Legend } from "./Legend";
import { List } from "./List";
import { Setting } from "./Setting";
import { DENSITIES, layOutTree } from "./tree";

/** A response of the core, together with its request. */
interface Loaded {
  text: string;
  asked: ZonesRequest;
  zones: Zones;
}

const numeral = (count: number) => count.toLocaleString("en");

async function downloadLatex({ text, asked }: Loaded) {
  try {
    const { detail } = await views.view(text, "zones", { ...asked, latex: true });
    if (detail?.latex) download(`${baseName()}-dbm.tex`, detail.latex, "application/x-tex");
  } catch (error) {
    notify("export", "error", `The export failed: ${messageOf(error)}`);
  }
}

const isOnPaths = () => query.value && outlineOf(query.value)?.paths;

/** Explains why the Checks pane counts a different number of zones than this finished search. */
function otherCount({ zones, asked }: Loaded): string | undefined {
  const answer =
    query.value && isCurrent(query.value) && !extremeOf(query.value)
      ? resultOf(query.value)?.outcome?.answer
      : undefined;
  if (!answer || !zones.ended || zones.step < zones.last) return undefined;
  if (answer.stats.stored === zones.waiting.count + zones.passed.count) return undefined;
  if (isOnPaths()) return undefined;
  const how =
    asked.pruning === "simulation" ? "uses a variant of this search, tuned for large models" : "prunes by simulation";
  return `Checks counts ${counted(answer.stats.stored, "zone")}, since it ${how}.`;
}

/** In rem, the least width at which a filled view shows all its parts side by side. */
const SLIDE_WIDTH = 56;
/** A sentence of more letters than this takes a third line there. */
const LONG = 200;

function Search({ loaded, wanted, pending }: { loaded: Loaded; wanted: number; pending: boolean }) {
  const { zones, asked, text } = loaded;
  const { last, graph, detail, merges } = zones;
  const chosen = density.value ? oneOf(DENSITIES, density.value) : undefined;
  const root = useRef<HTMLDivElement>(null);
  const size = useSize(root);
  const [width, height] = [size.width / typeScale.value, size.height / typeScale.value];
  const isSlide = filled.value === "view" && width >= 16 * SLIDE_WIDTH;
  // The graph has about half of the width, and may run a little over it.
  const room = Math.max(460, width * (isSlide ? 0.5 : 0.6));
  const tree = useMemo(
    () => layOutTree(graph.successors, chosen, merges, room),
    [JSON.stringify(graph.successors), chosen, merges, room],
  );
  const svg = useRef<SVGSVGElement>(null);
  const at = Math.min(wanted, last);
  const position = `Step ${numeral(at)} of ${numeral(last)}${zones.ended ? "" : "+"}`;
  const selected = graph.successors.find(({ step }) => step === detail?.step)?.node;
  const isDropped = graph.successors.some(
    ({ step, node, by }) => step === zones.step && step === detail?.step && !node && by,
  );
  const aside = [zones.caveat, !pending && !filled.value && otherCount(loaded)].filter(Boolean).join(" ");
  const askWhy = () => {
    aspect.value = "why";
    // On a phone the reasons are below the graph.
    root.current?.querySelector(".zone-detail")?.scrollIntoView({ block: "nearest" });
  };
  const plot = () => root.current?.querySelector<SVGSVGElement>(".zone-plot");

  return (
    <div class={isSlide ? "zones slide" : "zones"} ref={root}>
      <div class="zones-controls">
        <Stepper value={at} last={last} valueText={position} onChange={(to) => change(step, to)} />
        <span class="zones-position">{position}</span>
        <div class="zones-settings">
          {isOnPaths() && (
            <Setting
              label="Look for"
              hint="Which kind of path the search looks for"
              choices={PATHS}
              value={asked.path}
              onChoose={(name) => change(path, name)}
            />
          )}
          <Setting
            label="Order"
            hint="Which waiting node is taken next: the oldest (breadth first) or the newest (depth first)"
            choices={ORDERS}
            value={order.value}
            onChoose={(name) => change(order, name)}
          />
          <Setting
            label="Pruning"
            hint="When a node is dropped: if another allows all the same steps (simulation), if its zone lies inside another’s (inclusion), or only if it is there already"
            choices={PRUNINGS}
            value={pruning.value}
            onChoose={(name) => change(pruning, name)}
          />
        </div>
      </div>
      <p
        class={zones.sentence.length + aside.length > LONG ? "zones-sentence long" : "zones-sentence"}
        aria-live="polite"
      >
        <Prose text={zones.sentence} /> {aside && <span class="hint">{aside} </span>}
        {isDropped && detail?.aspect !== "why" && (
          <button type="button" class="link" onClick={askWhy}>
            Why?
          </button>
        )}{" "}
        {zones.growing && wanted > last && <span class="hint">Searching further… </span>}
        {!zones.ended && !zones.growing && zones.step === last && (
          <>
            <b>The search has not ended.</b>{" "}
            <button type="button" class="link" onClick={() => change(step, 10 * last + (last ? 0 : 1))}>
              Search further
            </button>
          </>
        )}
      </p>
      <div class={pending ? "zones-body outdated" : "zones-body"}>
        <div class="zones-search">
          <div class="zone-choices zones-note">
            <Legend zones={zones} />
            <Setting
              label="Nodes show"
              hint="How much each node of the graph says"
              choices={DENSITIES}
              value={tree.density}
              onChoose={(name) => (density.value = name)}
            />
            {graph.note && <p>{graph.note}</p>}
          </div>
          <Graph
            tree={tree}
            step={zones.step}
            selected={detail?.step}
            subject={JSON.stringify([
              text,
              asked.check,
              asked.labels,
              asked.cycle,
              asked.zeno,
              asked.path,
              asked.order,
              asked.pruning,
            ])}
            largest={(isSlide ? 1.5 : 1.35) * typeScale.value}
            svgRef={svg}
            onPickEdge={() => (aspect.value = "edge")}
          />
          <div class="node-lists">
            <List
              name="Waiting"
              hint="Nodes whose moves are yet to be tried. The next comes first"
              list={zones.waiting}
              selected={selected}
            />
            <List
              name="Passed"
              hint={`Nodes that were taken from the waiting list${merges ? "" : ", and that no other covers"}. The newest comes first`}
              list={zones.passed}
              selected={selected}
            />
          </div>
        </div>
        {detail && (
          <Detail detail={detail} slide={isSlide ? { width, height } : undefined}>
            <Menu label="Export" align="end">
              <MenuItem
                label="Zone graph as SVG"
                hint="As it is at this step"
                onClick={() => svg.current && downloadSvg(svg.current, "zone-graph", tree)}
              />
              {detail.plot && <PlotExport find={plot} />}
              <MenuItem
                label="DBM as LaTeX"
                hint={detail.matrix.blocks.length > 1 ? "The block in view" : "The whole matrix"}
                onClick={() => downloadLatex(loaded)}
              />
            </Menu>
          </Detail>
        )}
      </div>
    </div>
  );
}

/** The plot has to be on screen to be saved. */
function PlotExport({ find }: { find(): SVGSVGElement | null | undefined }) {
  const save = () => {
    if (!find()) form.value = "plot";
    const attempt = (frames: number) => {
      const svg = find();
      if (svg) downloadSvg(svg, "zone");
      else if (frames > 0) requestAnimationFrame(() => attempt(frames - 1));
    };
    attempt(60);
  };
  return <MenuItem label="Plot as SVG" hint="Of the selected zone" onClick={save} />;
}

export default function ZonesView() {
  const about = model.value;
  const asked = query.value && request(query.value);
  // A long trace is made a slice at a time, so that other views get their turn.
  const [slice, setSlice] = useState(0);
  const load =
    about && asked && (async () => ({ text: about.text, asked, zones: await views.view(about.text, "zones", asked) }));
  const { data, error, pending } = useLatest<Loaded>(load, [about, JSON.stringify(asked), slice]);
  useEffect(() => {
    if (data?.zones.growing && !pending) setSlice(slice + 1);
  }, [data, pending]);

  if (!about || !asked)
    return <p class="blank">{inspected.value && "The zone graph appears once the model has no errors."}</p>;
  if (!data) return <p class="blank">{error && <Prose text={capitalised(error)} />}</p>;
  const outdated = data.text !== about.text || JSON.stringify(data.asked) !== JSON.stringify(asked);
  return <Search loaded={data} wanted={asked.step ?? 0} pending={outdated} />;
}
