// A location and an arrow. Each is rendered again only when it has changed, so that a drag costs little.

import { useMemo } from "preact/hooks";
import type { DrawnLabel, DrawnVertex } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import { Formula } from "../ui/text";
import type { Words } from "./candidates";
import { ownColour } from "./colour";
import type { PlacedArrow, PlacedVertex } from "./figure";
import type { Box } from "./geometry";
import type { Token } from "./marks";
import { boxOf, headingOf, isFamily, LABEL_SIZE, LAYER, LINE_HEIGHT, NAME_SIZE } from "./metrics";
import { arrowPaths } from "./splines";
import { Tokens } from "./Tokens";

interface Props<Placed> {
  placed: Placed;
  index: number;
  /** A process whose clocks have the names that the labels use. */
  process?: string;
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

/** It shows behind a highlighted label, and takes the clicks between the lines of any other. */
function Glow({ centre: [x, y], width, height }: Box) {
  const [across, down] = [width + 4, height + 1];
  return <rect class="glow" x={x - across / 2} y={y - down / 2} width={across} height={down} rx={4} data-screen-only />;
}

/** The labels that the author has placed. */
function Labels({ labels = [], process }: { labels?: DrawnLabel[]; process?: string }) {
  const texts = labels.flatMap(({ kind, corner: [x, y], lines }) =>
    lines.map((line, at) => (
      <text x={x} y={baseline(y + 1, at)} class={`words ${kind === "sync" ? "event" : `of-${kind}`}`} data-label={kind}>
        {["name", "sync", "remark"].includes(kind) ? line : <Formula svg text={line} process={process} />}
      </text>
    )),
  );
  return <>{texts}</>;
}

/** Words that the router has placed. The lines of each class come before the formulas. */
function Block(props: { words?: Words; plain: Record<string, string[]>; formulas: string[]; process?: string }) {
  if (!props.words) return null;
  const { centre, width, height, align } = props.words;
  const x = centre[0] + { start: -width / 2, middle: 0, end: width / 2 }[align];
  const lines = [
    ...Object.entries(props.plain).flatMap(([kind, texts]) => texts.map((text) => ({ kind, text }))),
    ...props.formulas.map((text) => ({ kind: undefined, text })),
  ];
  return (
    <g text-anchor={align}>
      {lines.map(({ kind, text }, at) => (
        <text x={x} y={baseline(centre[1] - height / 2, at)} class={kind}>
          {kind ? text : <Formula svg text={text} process={props.process} />}
        </text>
      ))}
    </g>
  );
}

function edge({ placed: { arrow, spline, words }, index, process, marks }: Props<PlacedArrow>) {
  const { drawn, binder, events, program } = arrow;
  return (
    <g
      class={["edge", ...marks, ...(drawn?.dashed ? ["uncontrollable"] : [])].join(" ")}
      style={ownColour(drawn?.colour, "line")}
      data-arrow={index}
    >
      {marks.includes("unreached") && <title data-screen-only>No run takes this edge</title>}
      {words && <Glow {...words} />}
      {marks.includes("highlighted") && drawn?.labels.map((label) => <Glow {...boxOf(label)} />)}
      <Line spline={spline} />
      <Labels labels={drawn?.labels} process={process} />
      <Block words={words} plain={{ "of-select": binder, event: events }} formulas={program} process={process} />
    </g>
  );
}

/** UPPAAL's signs: a letter marks an urgent or a committed location, and a ring the initial one. */
const SIGNS: Partial<Record<DrawnVertex["form"], string>> = { urgent: "U", committed: "C" };

interface LocationProps extends Props<PlacedVertex> {
  tokens: Token[];
  /** Whether its figure stands for several processes. */
  isShared: boolean;
}

const MEANINGS: Partial<Record<DrawnVertex["form"], string[]>> = {
  urgent: ["urgent, so no time may pass"],
  committed: ["committed, so no time may pass and it moves next"],
};

function location({ placed, index, process, marks, tokens, isShared }: LocationProps) {
  const { vertex, label, centre, width, caption, start } = placed;
  const { drawn } = vertex;
  const layers = isFamily(vertex) && !drawn ? [LAYER, 0, -LAYER] : [0];
  const [x, y, height] = [centre[0], centre[1] + (layers.at(-1) ?? 0), placed.height - (layers.length - 1) * LAYER];
  const ring = (middle: number, inset: number) => {
    const [across, down] = [width - 2 * inset, height - 2 * inset];
    return <rect x={x - across / 2} y={middle - down / 2} width={across} height={down} rx={down / 2} />;
  };
  const isLit = marks.includes("highlighted");
  const what = drawn?.form === "branchpoint" ? "A branchpoint" : vertex.label || vertex.name;
  const signs = drawn ? [...(vertex.initial ? ["the process starts here"] : []), ...(MEANINGS[drawn.form] ?? [])] : [];
  return (
    <>
      {start && (
        <g class="start">
          <Line spline={start} />
        </g>
      )}
      <g
        class={["location", ...(drawn ? ["drawn", drawn.form] : []), ...marks].join(" ")}
        style={ownColour(drawn?.colour, "area")}
        data-vertex={index}
        data-location={vertex.locations.length > 0 ? vertex.name : undefined}
      >
        {marks.includes("unreached") ? (
          <title data-screen-only>No run reaches {what}</title>
        ) : (
          (drawn || label !== what) && <title>{[what, ...signs].join(": ")}</title>
        )}
        {drawn && isLit && <circle class="halo" cx={x} cy={y} r={width / 2 + 6} data-screen-only />}
        {layers.map((shift) => ring(centre[1] + shift, 0))}
        {(drawn ? vertex.initial : vertex.accepting) && ring(y, 3)}
        <text class="name" x={x} y={y + 0.34 * NAME_SIZE} font-size={drawn ? undefined : NAME_SIZE}>
          {drawn ? SIGNS[drawn.form] : label}
        </text>
        <Labels labels={drawn?.labels} process={process} />
        <Block words={caption} plain={{ "of-name": headingOf(vertex) }} formulas={vertex.caption} process={process} />
        {drawn && isLit && !vertex.label && (
          // The run calls a location without a name by this word.
          <text class="of-remark" x={x} y={y - height / 2 - 8} font-size={LABEL_SIZE - 2} data-screen-only>
            {vertex.name}
          </text>
        )}
        {placed.tokens && tokens.length > 0 && (isShared || isFamily(vertex)) && (
          <Tokens tokens={tokens} place={placed.tokens} says={{ process: isShared, member: isFamily(vertex) }} />
        )}
      </g>
    </>
  );
}

const changes = ({ placed, index, process, marks }: Props<unknown>) => [placed, index, process, marks.join()];

export const Edge = (props: Props<PlacedArrow>) => useMemo(() => edge(props), changes(props));

export const Location = (props: LocationProps) =>
  useMemo(() => location(props), [...changes(props), JSON.stringify(props.tokens)]);
