// The rows of the timeline for a run that goes on for ever. Each draws downward from 0.

import type { Awaited, Lasso } from "../../wasm/zonelab";
import { Formula, fitted, textWidth } from "../ui/text";
import { placeBetween, TEXT_SIZE } from "./axis";
import { lapOf, lapTitle } from "./lasso";

export const LASSO_HEIGHT = 28;
const LINE = 20;
const WIDEST_TEXT = 220;

interface Axis {
  places: number[];
  /** The moment at the first place. */
  first: number;
  /** Where the picture ends. */
  end: number;
}

export const awaitedTitle = ({ text }: Awaited) => `${fitted(text, WIDEST_TEXT, TEXT_SIZE, 700)} never comes`;

/** The share of its lap's title that the stretch before this moment must make room for. */
export function titleShare(lasso: Lasso | undefined, moment: number): number {
  const lap = lapOf(lasso, moment);
  const [from, to] = lasso?.laps[lap] ?? [];
  if (!lasso || from === undefined || to === undefined) return 0;
  return (textWidth(lapTitle(lasso, lap), TEXT_SIZE, 700) + 12) / (to - from);
}

/** Centred over a stretch, but inside the picture. */
function Title({ text, from, to, end }: { text: string; from: number; to: number; end: number }) {
  const half = textWidth(text, TEXT_SIZE, 700) / 2;
  return (
    <text x={Math.max(half, Math.min((from + to) / 2, end - half))} y={LINE - 7}>
      <Formula svg text={text} />
    </text>
  );
}

const Head = ({ x, back }: { x: number; back?: boolean }) => (
  <polygon points={[x, LINE, x + (back ? 8 : -8), LINE - 4, x + (back ? 8 : -8), LINE + 4].join(" ")} />
);

/** A lap that repeats exactly is an arrow back to its start. Other runs get an arrow that leaves the picture. */
export function LoopLane({ lasso, places, first, end }: Axis & { lasso: Lasso }) {
  const last = first + places.length - 1;
  const returns = lasso.period !== null;
  const laps = lasso.laps.map(([start, finish], lap) => {
    if (finish <= first || start >= last) return null;
    const leaves = !returns && lap === lasso.laps.length - 1 && finish <= last;
    const from = placeBetween(places, start - first);
    const to = leaves ? end : placeBetween(places, finish - first);
    const turn = returns && finish <= last ? `H${to - 6}q6 0 6 6v2` : `H${leaves ? to - 6 : to}`;
    return (
      <g class="lap">
        <path d={`M${from + (returns ? 6 : 0)} ${LINE}${turn}`} />
        {start >= first && (returns ? <Head x={from} back /> : <path d={`M${from} ${LINE - 4}v8`} />)}
        {leaves && <Head x={to} />}
        <Title text={lapTitle(lasso, lap)} {...{ from, to, end }} />
      </g>
    );
  });
  return <>{laps}</>;
}

export function AwaitedLane({ awaited, places, first, end }: Axis & { awaited: Awaited }) {
  const from = placeBetween(places, awaited.from - first);
  return (
    <g class="awaited">
      {awaited.from >= first && <circle cx={from} cy={LINE} r={3} />}
      <path d={`M${from} ${LINE}H${end - 6}`} />
      <Head x={end} />
      <Title text={awaitedTitle(awaited)} from={from} to={end} end={end} />
    </g>
  );
}
