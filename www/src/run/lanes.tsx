// The rows of the timeline. Each draws downward from 0, with the moments at `places`.

import type { Curve, Measure } from "../../wasm/zonelab";
import { Formula, fitted, textWidth } from "../ui/text";
import { placeBetween, TEXT_SIZE } from "./axis";

export const PROCESS_HEIGHT = 26;
export const CURVE_HEIGHT = 46;
export const MEASURE_HEIGHT = 34;
/** Where a curve's highest and lowest values go. */
export const CURVE_TOP = 9;
export const CURVE_BOTTOM = CURVE_HEIGHT - 7;

interface StaysProps {
  /** The process or the integer. */
  name: string;
  /** For each moment, the location or the value that it gets there, if it gets one. */
  changes: (string | undefined)[];
  first: number;
  places: number[];
  /** Where the last box ends. */
  end: number;
  /** The selected moment. An integer's boxes do not show it. */
  at?: number;
}

/** One box for each stay of a process in a location, or of an integer at a value. */
export function StaysLane({ name, changes, first, places, end, at }: StaysProps) {
  const entries = changes.flatMap((text, index) =>
    text === undefined ? [] : [{ x: places[index] ?? 0, text, number: first + index }],
  );
  const boxes = entries.map(({ x, text, number }, index) => {
    const next = entries[index + 1];
    const width = (next?.x ?? end) - x;
    const highlighted = at !== undefined && number <= at && (!next || at < next.number);
    const label = fitted(text, width - 9, TEXT_SIZE);
    // The label slides along its box while the start of the box is scrolled out of view.
    const slack = Math.max(0, width - 12 - textWidth(label, TEXT_SIZE));
    const transform = `translateX(clamp(0px, var(--hidden, 0px) - ${x}px, ${slack}px))`;
    return (
      <g class={at === undefined ? "value" : highlighted ? "stay highlighted" : "stay"}>
        <title>{`${name} ${at === undefined ? "=" : "in"} ${text}`}</title>
        <rect x={x + 1} y={3} width={Math.max(0, width - 2)} height={PROCESS_HEIGHT - 6} rx={4} />
        <text x={x + 6} y={PROCESS_HEIGHT / 2 + 4} style={{ transform }}>
          {label}
        </text>
      </g>
    );
  });
  return <>{boxes}</>;
}

/** A clock's value over time. An undefined stretch is a dotted line, on the side of its infinity. */
export function CurveLane({
  curve,
  places,
  end,
  cursor,
}: {
  curve: Curve;
  places: number[];
  end: number;
  cursor: number;
}) {
  const reach = Math.max(0, ...curve.points.flat().map((value) => Math.abs(value ?? 0))) || 1;
  const [zero, far] = curve.negative ? [CURVE_TOP, CURVE_BOTTOM] : [CURVE_BOTTOM, CURVE_TOP];
  const y = (value: number) => (zero + ((far - zero) * Math.abs(value)) / reach).toFixed(1);

  let [slopes, jumps] = ["", ""];
  const undefinedStretches: [number, number][] = [];
  curve.points.forEach(([arriving, leaving], index) => {
    const [x = 0, previousX = 0, previous] = [places[index], places[index - 1], curve.points[index - 1]?.[1]];
    const open = undefinedStretches.at(-1);
    if (previous === null && open?.[1] === previousX) open[1] = x;
    else if (previous === null) undefinedStretches.push([previousX, x]);
    else if (previous !== undefined && arriving !== null) slopes += `M${previousX} ${y(previous)}L${x} ${y(arriving)}`;
    if (arriving !== null && leaving !== null && arriving !== leaving) jumps += `M${x} ${y(arriving)}V${y(leaving)}`;
  });
  const last = places.at(-1) ?? 0;
  const tail = undefinedStretches.at(-1);
  if (curve.points.at(-1)?.[1] === null) {
    if (tail?.[1] === last) tail[1] = end;
    else undefinedStretches.push([last, end]);
  }
  const now = curve.points[cursor]?.[1];
  const label = (width: number) =>
    width > textWidth(curve.undefined, TEXT_SIZE) + 6 ? curve.undefined : curve.negative ? "−∞" : "∞";

  return (
    <g class={curve.future ? "curve future" : "curve history"}>
      <path class="zero" d={`M0 ${zero}H${last}`} />
      {undefinedStretches.map(([from, to]) => (
        <g class="undefined">
          <rect x={from} y={CURVE_TOP} width={to - from} height={CURVE_BOTTOM - CURVE_TOP} />
          <path d={`M${from} ${far}H${to}`} />
          <text x={(from + to) / 2} y={(CURVE_TOP + CURVE_BOTTOM) / 2 + 4}>
            {label(to - from)}
          </text>
        </g>
      ))}
      <path class="jumps" d={jumps} />
      <path class="slopes" d={slopes} />
      {typeof now === "number" && <circle cx={places[cursor]} cy={y(now)} r={3} data-screen-only />}
    </g>
  );
}

/** The stretch that an event clock measured for the check, and the deadline that it was held to. */
export function MeasureLane({ measure, places, first }: { measure: Measure; places: number[]; first: number }) {
  const place = (position: number) => placeBetween(places, position - first);
  const [from, to, middle] = [place(measure.from), place(measure.to), 17];
  const [position = -1, time] = measure.deadline ?? [];
  const deadline = position >= first && position <= first + places.length - 1 ? place(position) : undefined;
  const half = textWidth(measure.label, TEXT_SIZE) / 2;
  const words = measure.future ? `deadline, at time ${time}` : `limit, at time ${time}`;
  return (
    <g class={measure.future ? "measure future" : "measure history"}>
      <path d={`M${from} ${middle - 4}v8m0 -4H${to}m0 -4v8`} />
      <text
        x={
          Math.max(Math.min(from + 6, (places.at(-1) ?? 0) - 2 * half), 0, (from + (deadline ?? to)) / 2 - half) + half
        }
        y={middle - 6}
      >
        <Formula svg text={measure.label} />
      </text>
      {deadline !== undefined && (
        <g class="deadline">
          {measure.future && to > deadline && <path class="late" d={`M${deadline} ${middle}H${to}`} />}
          <path d={`M${deadline} ${middle - 4}V${MEASURE_HEIGHT}`} />
          <text x={Math.max(deadline - 5, textWidth(words, TEXT_SIZE))} y={middle + 14}>
            {words}
          </text>
        </g>
      )}
    </g>
  );
}
