import type { RefObject } from "preact";
import type { Successor } from "../../wasm/zonelab";
import { PanZoom } from "../ui/PanZoom";
import { counted, DRAWING_FONT, Formula, textWidth } from "../ui/text";
import { pick } from "./choice";
import { framing } from "./framing";
import { type Box, LINE, PADDING, STEM, TEXT_SIZE, type Tree } from "./tree";

/** With more dashed arrows than this, only those of the selection are drawn. */
const DASHED_ARROWS = 6;

const by = (step: number, when: number | null) => when !== null && when <= step;

function status({ node, by: covering, popped, removed, found }: Successor, step: number) {
  if (!node) return covering ? "covered" : "empty";
  if (by(step, found)) return "found";
  return by(step, removed) ? "covered" : by(step, popped) ? "passed" : "waiting";
}

/** The class of a successor whose arrow is known by this step to lie on the accepting cycle. */
const onCycle = ({ successor }: Box, step: number) => (by(step, successor.cycle) ? " on-cycle" : "");

function Head({ x, y, angle = 90 }: { x: number; y: number; angle?: number }) {
  return <path class="head" d="M0 0-7-3.2v6.4z" transform={`translate(${x} ${y}) rotate(${angle})`} />;
}

function shaft({ x, y, parent }: Box, slanted: boolean) {
  if (!parent) return `M${x} ${y - 16}V${y - 6}`;
  const from = parent.y + parent.height;
  if (slanted) return `M${parent.x} ${from}C${parent.x} ${from + 14} ${x} ${y - 22} ${x} ${y - 6}`;
  const turn = Math.max(-6, Math.min(6, (x - parent.x) / 2));
  return `M${parent.x} ${from}V${y - STEM - 12}q0 6 ${turn} 6H${x - turn}q${turn} 0 ${turn} 6V${y - 6}`;
}

/** `lift` is how many lines its label stands above the usual place, if it has one. */
function Arrow({
  box,
  step,
  highlighted,
  terse,
  lift,
}: {
  box: Box;
  step: number;
  highlighted: boolean;
  terse: boolean;
  lift?: number;
}) {
  const { x, y, parent, label, successor } = box;
  // The top of a neighbourhood has ancestors that are not drawn.
  const cut = !parent && successor.parent !== null;
  return (
    <g
      class={`arrow${highlighted ? " highlighted" : ""}${cut ? " cut" : ""}${onCycle(box, step)}`}
      data-step={successor.step}
      data-arrow
    >
      <path class="shaft" d={shaft(box, terse)} />
      <Head x={x} y={y} />
      {parent && lift !== undefined && (
        <text
          class="event"
          x={x}
          y={y - 13 - lift * (LINE - 2)}
          data-screen-only={(terse && !onCycle(box, step)) || undefined}
        >
          {label}
        </text>
      )}
    </g>
  );
}

/** The path between two boxes of one row, which passes under the boxes between them. */
function underneath(from: Box, to: Box) {
  const towards = Math.sign(to.x - from.x);
  const [x1, y1] = [from.x + (towards * from.width) / 4, from.y + from.height];
  const [x2, y2] = [to.x - (towards * to.width) / 4, to.y + to.height];
  const low = Math.max(y1, y2) + 28;
  return { path: `M${x1} ${y1}C${x1} ${low} ${x2} ${low} ${x2} ${y2 + 6}`, head: { x: x2, y: y2, angle: -90 } };
}

/** Whether the other box is close by in the same row, on this side: 1 for the right, and −1 for the left. */
function isBeside(box: Box, other: Box, side: number) {
  const distance = side * (other.x - box.x);
  return other.y === box.y && distance > 0 && distance < (box.width + other.width) / 2 + 30;
}

/** A path that leaves and enters its boxes at their sides, clear of the tree's own arrows. */
function sideways(from: Box, to: Box, boxes: Box[]) {
  const apart = Math.abs(from.x - to.x) > (from.width + to.width) / 2 + 24;
  // If one box is above the other, the arrow goes round the side to which the lower is offset, away from its siblings.
  const usual = (apart || to.y > from.y ? to.x > from.x : from.x >= to.x) ? 1 : -1;
  // It takes the other side if fewer neighbours hide its ends there.
  const hidden = (side: number) => [from, to].filter((end) => boxes.some((box) => isBeside(end, box, side))).length;
  const leaving = !apart && hidden(-usual) < hidden(usual) ? -usual : usual;
  const entering = apart ? -leaving : leaving;
  const [x1, y1] = [from.x + (leaving * from.width) / 2, from.y + from.height / 2];
  const [x2, y2] = [to.x + (entering * to.width) / 2, to.y + to.height / 2];
  const outer = leaving * (Math.max(leaving * x1, leaving * x2) + 38);
  const [c1, c2] = apart ? [x1 + leaving * 40, x2 + entering * 40] : [outer, outer];
  const path = `M${x1} ${y1}C${c1} ${y1} ${c2} ${y2} ${x2 + entering * 6} ${y2}`;
  return { path, head: { x: x2, y: y2, angle: entering > 0 ? 180 : 0 } };
}

function Covering({
  from,
  to,
  boxes,
  step,
  highlighted,
}: {
  from: Box;
  to: Box;
  boxes: Box[];
  step: number;
  highlighted: boolean;
}) {
  const { path, head } = from.y === to.y ? underneath(from, to) : sideways(from, to, boxes);
  return (
    <g class={`covering${highlighted ? " highlighted" : ""}${onCycle(from, step)}`}>
      <path class="shaft" d={path} />
      <Head {...head} />
    </g>
  );
}

function Node({
  box: { x, y, width, height, lines, fate, successor },
  step,
  highlighted,
}: {
  box: Box;
  step: number;
  highlighted: boolean;
}) {
  const { node, state, zone } = successor;
  const lit = by(step, node ? successor.component : successor.cycle);
  const [left, kind] = [x - width / 2, status(successor, step)];
  return (
    <g
      class={`node ${kind}${highlighted ? " highlighted" : ""}${lit ? " in-component" : ""}`}
      data-step={successor.step}
      data-node={node}
    >
      <title>{[node ? `Node ${node}, ${kind}` : fate, state, ...zone].filter(Boolean).join("\n")}</title>
      {kind === "found" && <rect x={left - 3} y={y - 3} width={width + 6} height={height + 6} rx={8} />}
      <rect x={left} y={y} width={width} height={height} rx={node ? 5 : Math.min(10, height / 2)} />
      {kind === "empty" && lines.length === 0 && (
        <path class="slash" d={`M${left + 1} ${y + height - 1}l${width - 2} ${2 - height}`} />
      )}
      {highlighted && lines.length === 0 && (
        <text class="fate" x={x} y={y + height + 1.5 * LINE} data-screen-only>
          {fate}
        </text>
      )}
      {lines.map((line, at) => (
        <text x={left + PADDING} y={y + (at + 1) * LINE - (node ? 0 : 1)}>
          {at === 0 && node && <tspan class="number">{node}</tspan>}
          <tspan dx={at === 0 && node ? PADDING : 0}>{at === 0 ? line : <Formula text={line} svg />}</tspan>
        </text>
      ))}
    </g>
  );
}

/** For each of these boxes, 1 if its label must stand higher to clear that of its left neighbour, and else 0. */
function lifts(boxes: Box[]) {
  const found = new Map<Box, number>();
  const sorted = [...boxes].sort((one, other) => one.y - other.y || one.x - other.x);
  for (const [at, box] of sorted.entries()) {
    const left = sorted[at - 1];
    const touches = left?.y === box.y && 2 * (box.x - left.x) < textWidth(left.label + box.label, TEXT_SIZE) + LINE;
    found.set(box, touches && found.get(left) === 0 ? 1 : 0);
  }
  return found;
}

interface Props {
  tree: Tree;
  step: number;
  /** The step that made the selected successor. */
  selected?: number;
  /** Identifies the search. When it changes, the view is reset. */
  subject: unknown;
  /** The largest scale of the drawing. */
  largest: number;
  svgRef: RefObject<SVGSVGElement | null>;
  onPickEdge(): void;
}

export function Graph({ tree, step, selected, subject, largest, svgRef, onPickEdge }: Props) {
  const shown = tree.boxes.filter(({ successor }) => successor.step <= step);
  const cycle = shown.filter((box) => onCycle(box, step));
  const isHighlighted = (box: Box) => box.successor.step === selected;
  // Siblings share the start of their arrows, so one that stands out goes on top.
  const layer = (box: Box) => (isHighlighted(box) ? 2 : onCycle(box, step) ? 1 : 0);
  const nodes = new Map(shown.flatMap((box) => (box.successor.node ? [[box.successor.node, box]] : [])));
  const coverings = shown.flatMap((from) => {
    const to = status(from.successor, step) === "covered" && nodes.get(from.successor.by ?? 0);
    return to
      ? [{ from, to, highlighted: isHighlighted(from) || (isHighlighted(to) && from.successor.removed === selected) }]
      : [];
  });
  const crowded = cycle.length > 0 || tree.boxes.filter(({ successor }) => successor.by).length > DASHED_ARROWS;
  const focus = shown.find(isHighlighted);
  const covering = coverings.find(({ from }) => from === focus)?.to;
  const terse = tree.density === "numbers";
  // In a terse graph only the selected arrow and those of the cycle have labels.
  const labelled = terse ? lifts(shown.filter((box) => layer(box) > 0)) : undefined;

  const onPick = (target: Element) => {
    const { dataset } = target.closest<SVGElement>("[data-step]") ?? {};
    pick(shown.find(({ successor }) => String(successor.step) === dataset?.step)?.successor);
    if (dataset?.arrow !== undefined) onPickEdge();
  };
  return (
    <PanZoom
      width={tree.width}
      height={tree.height}
      label={`The zone graph at this step, with ${counted(nodes.size, "node")} drawn`}
      subject={subject}
      {...(focus && framing(tree, focus, covering, cycle))}
      largest={largest}
      svgRef={svgRef}
      onPick={onPick}
    >
      <g class="zone-graph" font-family={DRAWING_FONT} font-size={TEXT_SIZE}>
        {coverings.map(
          (covering) =>
            (covering.highlighted || !crowded || onCycle(covering.from, step)) && (
              <Covering {...covering} boxes={tree.boxes} step={step} />
            ),
        )}
        {[...shown]
          .sort((one, other) => layer(one) - layer(other))
          .map((box) => (
            <Arrow
              box={box}
              step={step}
              highlighted={isHighlighted(box)}
              terse={terse}
              lift={labelled ? labelled.get(box) : 0}
            />
          ))}
        {shown.map((box) => (
          <Node box={box} step={step} highlighted={isHighlighted(box)} />
        ))}
      </g>
    </PanZoom>
  );
}
