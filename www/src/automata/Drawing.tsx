import type { Lasso } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import { type Highlight, highlightOf } from "../state/highlight";
import { Formula } from "../ui/text";
import type { Figure, PlacedArrow, PlacedVertex } from "./layout";
import { LABEL_SIZE, LINE_HEIGHT, labelOf, NAME_SIZE, START_ARROW } from "./metrics";
import { arrowPaths } from "./splines";

interface Part {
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

function Edge({ arrow, spline, label: [x, y], process, marks }: PlacedArrow & Part) {
  const lines = [...arrow.events, ...arrow.program];
  const { width, height } = labelOf(arrow);
  const top = y - height / 2;
  return (
    <g class={["edge", ...marks].join(" ")} data-edges={arrow.edges.join()}>
      {marks.includes("highlighted") && height > 0 && (
        <rect
          class="glow"
          x={x - width / 2 - 3}
          y={top - 1}
          width={width + 6}
          height={height + 2}
          rx={4}
          data-screen-only
        />
      )}
      <Line spline={spline} />
      {lines.map((line, at) => (
        <text x={x} y={baseline(top, at)} class={at < arrow.events.length ? "event" : undefined}>
          {at < arrow.events.length ? line : <Formula svg text={line} process={process} />}
        </text>
      ))}
    </g>
  );
}

function Location({ vertex, label, centre: [x, y], width, height, process, marks }: PlacedVertex & Part) {
  const ring = (inset: number) => {
    const [across, down] = [width - 2 * inset, height - 2 * inset];
    return <rect x={x - across / 2} y={y - down / 2} width={across} height={down} rx={down / 2} />;
  };
  const start = [1, 2 / 3, 1 / 3, 0].map((share): Point => [x - width / 2 - 0.5 - share * START_ARROW, y]);
  return (
    <>
      {vertex.initial && <Line spline={start} />}
      <g class={["location", ...marks].join(" ")} data-location={vertex.name}>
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
}

/** One automaton. */
export function Drawing({ figure, place, highlight, lasso }: Props) {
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
  const edges = arrows.map((placed) => ({
    ...placed,
    marks: marksWhere((layer) => layer.edges?.some((edge) => own(edge) && placed.arrow.edges.includes(edge.index))),
  }));
  // Loops share one line, so a marked one goes on top.
  const height = ({ marks }: { marks: string[] }) => layers.findIndex(([mark]) => mark === marks.at(-1));
  edges.sort((one, other) => height(one) - height(other));
  return (
    <g
      class="automaton"
      data-process={automaton.observer ? undefined : process}
      font-size={LABEL_SIZE}
      transform={`translate(${place[0] - corner[0]} ${place[1] - corner[1]})`}
    >
      <text class="title" x={corner[0]} y={corner[1] + NAME_SIZE} font-size={NAME_SIZE}>
        {title}
      </text>
      {edges.map((edge) => (
        <Edge {...edge} process={process} />
      ))}
      {vertices.map((placed) => (
        <Location
          {...placed}
          process={process}
          marks={marksWhere((layer) => layer.locations?.some((one) => own(one) && one.location === placed.vertex.name))}
        />
      ))}
    </g>
  );
}
