import type { ComponentChildren } from "preact";
import type { DrawnLabel, DrawnVertex, Lasso } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import { type Highlight, highlightOf } from "../state/highlight";
import { Formula } from "../ui/text";
import type { Size } from "../ui/use-size";
import { ownColour } from "./colour";
import type { Figure, PlacedArrow, PlacedVertex } from "./figure";
import { LABEL_SIZE, LINE_HEIGHT, labelOf, NAME_SIZE, START_ARROW, sizeOf } from "./metrics";
import { arrowPaths } from "./splines";

interface Part {
  index: number;
  process: string;
  /** The classes that say how it stands out. */
  marks: string[];
}

function Line({ spline }: { spline: Point[] }) {
  const { shaft, head } = arrowPaths(spline);
  return (
    <>
      <path class="reach" d={shaft} data-screen-only />
      <path class="shaft" d={shaft} />
      <path class="head" d={head} />
    </>
  );
}

/** The baseline of a line, in a block of text with this top. */
const baseline = (top: number, line: number) => top + line * LINE_HEIGHT + LABEL_SIZE - 1.5;

function Glow({ corner: [x, y], width, height }: Size & { corner: Point }) {
  return <rect class="glow" x={x - 3} y={y - 1} width={width + 6} height={height + 2} rx={4} data-screen-only />;
}

/** The labels that the author has placed. */
function Labels({ labels = [], process }: { labels?: DrawnLabel[]; process: string }) {
  const texts = labels.flatMap(({ kind, corner: [x, y], lines }) =>
    lines.map((line, at) => (
      <text x={x} y={baseline(y + 1, at)} class={`words ${kind === "sync" ? "event" : `of-${kind}`}`} data-label={kind}>
        {["name", "sync", "remark"].includes(kind) ? line : <Formula svg text={line} process={process} />}
      </text>
    )),
  );
  return <>{texts}</>;
}

function Edge({ arrow, spline, label: [x, y], index, process, marks }: PlacedArrow & Part) {
  const lines = [...arrow.events, ...arrow.program];
  const { width, height } = labelOf(arrow);
  const top = y - height / 2;
  const [{ drawn }, glows] = [arrow, marks.includes("highlighted")];
  return (
    <g
      class={["edge", ...marks, ...(drawn?.dashed ? ["uncontrollable"] : [])].join(" ")}
      style={ownColour(drawn?.colour, "line")}
      data-arrow={index}
      data-edges={arrow.edges.join()}
      data-at={arrow.at?.join()}
    >
      {glows && height > 0 && <Glow corner={[x - width / 2, top]} width={width} height={height} />}
      {glows && drawn?.labels.map((label) => <Glow corner={label.corner} {...sizeOf(label)} />)}
      <Line spline={spline} />
      <Labels labels={drawn?.labels} process={process} />
      {lines.map((line, at) => (
        <text x={x} y={baseline(top, at)} class={at < arrow.events.length ? "event" : undefined}>
          {at < arrow.events.length ? line : <Formula svg text={line} process={process} />}
        </text>
      ))}
    </g>
  );
}

const SIGNS: Partial<Record<DrawnVertex["form"], string>> = { urgent: "U", committed: "C" };

function Location({ vertex, label, centre: [x, y], width, height, index, process, marks }: PlacedVertex & Part) {
  const ring = (inset: number) => {
    const [across, down] = [width - 2 * inset, height - 2 * inset];
    return <rect x={x - across / 2} y={y - down / 2} width={across} height={down} rx={down / 2} />;
  };
  const { drawn } = vertex;
  if (drawn) {
    // UPPAAL's signs: a ring marks the initial location, and a letter an urgent or a committed one.
    return (
      <g
        class={["location", "drawn", drawn.form, ...marks].join(" ")}
        style={ownColour(drawn.colour, "area")}
        data-vertex={index}
        data-location={vertex.name || undefined}
      >
        <title>{vertex.name || "A branchpoint"}</title>
        {marks.includes("highlighted") && <circle class="halo" cx={x} cy={y} r={width / 2 + 6} data-screen-only />}
        {ring(0)}
        {vertex.initial && ring(3)}
        <text class="name" x={x} y={y + 0.35 * LABEL_SIZE}>
          {SIGNS[drawn.form]}
        </text>
        <Labels labels={drawn.labels} process={process} />
        {marks.includes("highlighted") && !drawn.labels.some(({ kind }) => kind === "name") && (
          // The run calls a location without a name by this word.
          <text class="of-remark" x={x} y={y - height / 2 - 8} font-size={LABEL_SIZE - 2} data-screen-only>
            {vertex.name}
          </text>
        )}
      </g>
    );
  }
  const start = [1, 2 / 3, 1 / 3, 0].map((share): Point => [x - width / 2 - 0.5 - share * START_ARROW, y]);
  return (
    <>
      {vertex.initial && <Line spline={start} />}
      <g class={["location", ...marks].join(" ")} data-vertex={index} data-location={vertex.name}>
        {ring(0)}
        {vertex.accepting && ring(3)}
        <text class="name" x={x} y={y + 0.34 * NAME_SIZE} font-size={NAME_SIZE}>
          {label}
        </text>
        {vertex.caption.map((line, at) => (
          <text x={x} y={baseline(y + height / 2 + 3, at)}>
            <Formula svg text={line} process={process} />
          </text>
        ))}
      </g>
    </>
  );
}

interface Props {
  figure: Figure;
  /** Its top left corner. */
  place: Point;
  highlight: Highlight;
  lasso?: Lasso;
  /** Drawn on top, in the coordinates of the figure. */
  children?: ComponentChildren;
}

/** One automaton. */
export function Drawing({ figure, place, highlight, lasso, children }: Props) {
  const { automaton, title, corner, vertices, arrows } = figure;
  const process = automaton.name;
  const own = (part: { process: string }) => !automaton.observer && part.process === process;
  const layers = Object.entries({
    missed: highlightOf(lasso?.awaited?.missed),
    repeated: highlightOf(lasso?.repeated),
    highlighted: highlight,
  });
  const marksWhere = (has: (layer: Highlight) => boolean | undefined) =>
    layers.filter(([, layer]) => has(layer)).map(([mark]) => mark);
  const edges = arrows.map((placed, index) => ({
    ...placed,
    index,
    marks: marksWhere((layer) => layer.edges?.some((edge) => own(edge) && placed.arrow.edges[0]?.includes(edge.index))),
  }));
  // Loops share one line, so a marked one goes on top.
  const height = ({ marks }: { marks: string[] }) => layers.findIndex(([mark]) => mark === marks.at(-1));
  edges.sort((one, other) => height(one) - height(other));
  return (
    <g
      class="automaton"
      data-figure={automaton.name}
      data-process={automaton.observer ? undefined : process}
      font-size={LABEL_SIZE}
      transform={`translate(${place[0] - corner[0]} ${place[1] - corner[1]})`}
    >
      {automaton.locations[0]?.drawn && (
        // The names of such locations stand free and in bold, so a frame tells the title from them.
        <rect
          class="frame"
          x={corner[0] - 8}
          y={corner[1] - 5}
          width={figure.width + 16}
          height={figure.height + 12}
          rx={6}
        />
      )}
      <text class="title" data-title x={corner[0]} y={corner[1] + NAME_SIZE} font-size={NAME_SIZE}>
        {title}
      </text>
      {edges.map((edge) => (
        <Edge {...edge} process={process} />
      ))}
      {vertices.map((placed, index) => (
        <Location
          {...placed}
          index={index}
          process={process}
          marks={marksWhere((layer) => layer.locations?.some((one) => own(one) && one.location === placed.vertex.name))}
        />
      ))}
      {children}
    </g>
  );
}
