import type { Point } from "../graphviz/client";
import type { Highlight } from "../state/highlight";
import { Formula } from "../ui/text";
import type { Figure, PlacedArrow, PlacedVertex } from "./layout";
import { LABEL_SIZE, LINE_HEIGHT, labelOf, NAME_SIZE, START_ARROW } from "./metrics";
import { arrowPaths } from "./splines";

interface Part {
  process: string;
  highlighted: boolean;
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

function Edge({ arrow, spline, label: [x, y], process, highlighted }: PlacedArrow & Part) {
  const lines = [...arrow.events, ...arrow.program];
  const { width, height } = labelOf(arrow);
  const top = y - height / 2;
  return (
    <g class={highlighted ? "edge highlighted" : "edge"} data-edges={arrow.edges.join()}>
      {highlighted && height > 0 && (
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

function Location({ vertex, label, centre: [x, y], width, height, process, highlighted }: PlacedVertex & Part) {
  const ring = (inset: number) => {
    const [across, down] = [width - 2 * inset, height - 2 * inset];
    return <rect x={x - across / 2} y={y - down / 2} width={across} height={down} rx={down / 2} />;
  };
  const start = [1, 2 / 3, 1 / 3, 0].map((share): Point => [x - width / 2 - 0.5 - share * START_ARROW, y]);
  return (
    <>
      {vertex.initial && <Line spline={start} />}
      <g class={highlighted ? "location highlighted" : "location"} data-location={vertex.name}>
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

/** One automaton, with its top left corner at `place`. */
export function Drawing({ figure, place, highlight }: { figure: Figure; place: Point; highlight: Highlight }) {
  const { automaton, title, corner, vertices, arrows } = figure;
  const process = automaton.name;
  const own = (part: { process: string }) => !automaton.observer && part.process === process;
  const edges = new Set(highlight.edges?.filter(own).map(({ index }) => index));
  const locations = new Set(highlight.locations?.filter(own).map(({ location }) => location));
  const isHighlighted = ({ arrow }: PlacedArrow) => arrow.edges.some((index) => edges.has(index));
  // Loops share one line, so a highlighted one goes on top.
  const ordered = [...arrows.filter((placed) => !isHighlighted(placed)), ...arrows.filter(isHighlighted)];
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
      {ordered.map((placed) => (
        <Edge {...placed} process={process} highlighted={isHighlighted(placed)} />
      ))}
      {vertices.map((placed) => (
        <Location {...placed} process={process} highlighted={locations.has(placed.vertex.name)} />
      ))}
    </g>
  );
}
