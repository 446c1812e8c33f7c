import type { Moment } from "../../wasm/zonelab";
import { textWidth } from "../ui/text";

export const TEXT_SIZE = 12;
/** The widest that a label may make a stretch. */
export const LABEL_WIDTH = 110;
const NARROWEST = 30;

/** What a stretch must have room for: the labels at its two ends, and the locations and values that last no longer. */
function leastWidth(previous: Moment, next: Moment, first: boolean): number {
  const width = (text: string) => Math.min(LABEL_WIDTH, textWidth(text, TEXT_SIZE));
  const half = ({ events, time }: Moment) => Math.max(width(events.join(", ")), textWidth(time, TEXT_SIZE)) / 2;
  const brief = next.edges.filter(({ process }) => first || previous.edges.some((edge) => edge.process === process));
  const fleeting = next.ints.filter((_, column) => first || previous.ints[column]?.before !== undefined);
  const texts = [...brief.map(({ source }) => source), ...fleeting.flatMap(({ before }) => before ?? [])];
  return Math.max(NARROWEST, half(previous) + half(next) + 10, ...texts.map((text) => width(text) + 12));
}

/**
 * Where each moment goes along the time axis, from 0. Delays are to scale and fill the room, except that a short one is
 * widened until its labels fit. So steps at one instant get places of their own. `wanted` is a further least width
 * for the stretch before a moment.
 */
export function placeMoments(moments: Moment[], room: number, wanted: (moment: number) => number): number[] {
  const stretches = moments.slice(1).map((next, at) => ({
    length: next.length,
    least: Math.max(wanted(next.number), leastWidth(moments[at] ?? next, next, at === 0)),
  }));
  const widths = (scale: number) => stretches.map(({ length, least }) => Math.max(least, length * scale));
  const total = (scale: number) => widths(scale).reduce((sum, width) => sum + width, 0);
  const longest = Math.max(0, ...stretches.map(({ length }) => length)) || 1;
  // The longest delay stays visibly long, even if the picture must then scroll.
  let [low, high] = [90 / longest, Math.max(room, 90) / longest];
  for (let round = 0; round < 24; round++) {
    const middle = (low + high) / 2;
    if (total(middle) > room) high = middle;
    else low = middle;
  }
  const places = [0];
  for (const width of widths(low)) places.push((places.at(-1) ?? 0) + width);
  return places;
}

/** The place of a point that lies between two moments, as 1.5 does. Points beyond the ends are moved to them. */
export function placeBetween(places: number[], position: number): number {
  const inside = Math.max(0, Math.min(places.length - 1, position));
  const [before = 0, after = 0] = [places[Math.floor(inside)], places[Math.ceil(inside)]];
  return before + (after - before) * (inside % 1);
}
