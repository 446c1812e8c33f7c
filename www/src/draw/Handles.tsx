// What is laid over a figure so that it can be edited: the selection, its handles, and the sketch of a gesture.

import type { Part } from "../../wasm/zonelab";
import type { Figure, PlacedArrow, PlacedVertex } from "../automata/figure";
import { NAME_SIZE } from "../automata/metrics";
import { arrowPaths, rounded, trimEnd, trimStart } from "../automata/splines";
import type { Point } from "../graphviz/client";
import { textWidth } from "../ui/text";
import { form } from "./form";
import { select } from "./gestures";
import { drawing } from "./mode";
import { arrowOf, edgePart, gapTo, isSame, locationPart, vertexOf } from "./parts";
import { hovered, type Sketch, selected } from "./state";

/** The outline of a location, at a distance. */
function around({ centre: [x, y], width, height }: PlacedVertex, gap: number) {
  const [across, down] = [width + 2 * gap, height + 2 * gap];
  return { x: x - across / 2, y: y - down / 2, width: across, height: down, rx: down / 2 };
}

/** With the drawing tools each part is a stop of the Tab key. */
function asControl(part: Part, label: string) {
  const chosen = isSame(part, selected.value) ? { "data-selected": "" } : {};
  if (drawing.value === undefined) return chosen;
  const onFocus = () => {
    if (isSame(part, selected.peek())) return;
    if (form.peek()) void select(part);
    else selected.value = part;
  };
  return { ...chosen, tabindex: 0, role: "button" as const, "aria-label": label, onFocus };
}

const nameOf = ({ vertices }: Figure, at: number) => vertices[at]?.vertex.label || (vertices[at]?.vertex.name ?? "");

function describe(figure: Figure, { arrow }: PlacedArrow): string {
  const labels = [...arrow.events, ...arrow.program, ...(arrow.drawn?.labels.flatMap(({ lines }) => lines) ?? [])];
  return [`Edge from ${nameOf(figure, arrow.source)} to ${nameOf(figure, arrow.target)}`, ...labels].join(", ");
}

function Knob({ vertex: { centre, width, height }, at }: { vertex: PlacedVertex; at: number }) {
  const reach = (height / 2 + 8) * Math.SQRT1_2;
  const [x, y] = [centre[0] + (width - height) / 2 + reach, centre[1] - reach];
  return (
    <g class="knob" data-vertex={at} data-handle="knob" transform={`translate(${x} ${y})`}>
      <title>Drag to a location to add an edge</title>
      <circle class="target" r={15} cx={5} cy={-5} />
      <circle r={8} />
      <path d="M-3 3 3-3M-1.5-3H3v4.5" />
    </g>
  );
}

function ArrowHandles({ placed: { arrow, spline }, at }: { placed: PlacedArrow; at: number }) {
  const handles: [string, Point | undefined][] = [
    ["source", spline[0]],
    ["target", spline.at(-1)],
    ...(arrow.drawn?.nails ?? []).map((nail): [string, Point] => ["nail", nail]),
  ];
  return (
    <>
      {handles.map(([handle, [x, y] = [0, 0]]) => (
        <circle class="end" cx={x} cy={y} r={6} data-arrow={at} data-handle={handle}>
          <title>{handle === "nail" ? "Drag to bend the edge" : "Drag to another location"}</title>
        </circle>
      ))}
    </>
  );
}

function Sketched({ figure, sketch: { arrow, box, target } }: { figure: Figure; sketch: Sketch }) {
  const isInside = (point: Point) => figure.vertices.some((vertex) => gapTo(vertex, point) < 0);
  const paths = arrow && arrowPaths(trimEnd(trimStart(rounded(arrow, 20), isInside), isInside));
  const end = figure.vertices[target ?? -1];
  return (
    <g class="sketch">
      {paths && <path d={paths.shaft} />}
      {paths && <path class="tip" d={paths.head} />}
      {box && <rect {...box} rx={arrow ? box.height / 2 : 3} />}
      {end && <rect {...around(end, 4)} />}
    </g>
  );
}

export function Handles({ figure, sketch }: { figure: Figure; sketch?: Sketch }) {
  const { automaton, vertices, arrows, title, corner } = figure;
  const knobs = sketch ? [] : [...new Set([hovered.value, selected.value].map((part) => vertexOf(figure, part)))];
  const arrow = arrowOf(figure, selected.value);
  const heading = {
    x: corner[0] - 4,
    y: corner[1],
    width: textWidth(title, NAME_SIZE, 700) + 8,
    height: NAME_SIZE + 5,
  };
  // While a location moves, the outlines of the edges would only cost time.
  const outlined = sketch?.figure ? [] : arrows;
  return (
    <g class="handles" data-screen-only>
      <rect class="outline" {...heading} rx={4} {...asControl({ process: automaton.name }, `Process ${title}`)} />
      {vertices.map((vertex, at) => (
        <>
          <rect class="rim" {...around(vertex, 2)} data-vertex={at} data-handle="rim" />
          <rect
            class="outline"
            {...around(vertex, 3.5)}
            {...asControl(locationPart(figure, at), `Location ${nameOf(figure, at)}`)}
          />
        </>
      ))}
      {outlined.map(
        (placed, at) =>
          (drawing.value !== undefined || at === arrow) && (
            <path
              class="outline along"
              d={arrowPaths(placed.spline).shaft}
              {...asControl(edgePart(figure, at), describe(figure, placed))}
            />
          ),
      )}
      {!sketch && arrows[arrow] && <ArrowHandles placed={arrows[arrow]} at={arrow} />}
      {knobs.map((at) => vertices[at] && <Knob vertex={vertices[at]} at={at} />)}
      {sketch && <Sketched figure={figure} sketch={sketch} />}
    </g>
  );
}
