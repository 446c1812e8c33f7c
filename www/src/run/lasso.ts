// The words for a run that goes on for ever.

import type { Lasso } from "../../wasm/zonelab";

/** The moment at which the first lap starts. */
export const startOf = ({ laps }: Lasso) => laps[0]?.[0] ?? 0;

/** The lap, counted from 0, that holds the step to this moment; −1 if it comes before the loop. */
export const lapOf = (lasso: Lasso | undefined, moment: number) =>
  lasso?.laps.findIndex(([from, to]) => from < moment && moment <= to) ?? -1;

/** What a lap is called in the timeline and in the table. */
export function lapTitle({ kind, period, laps }: Lasso, lap: number): string {
  if (kind === "periodic") return `repeats for ever, every ${period === "1" ? "time unit" : `${period} time units`}`;
  if (kind === "zeno") return "repeats for ever, in no time";
  if (kind === "waiting") return "waits for ever";
  return lap + 1 < laps.length ? `lap ${lap + 1}` : `lap ${lap + 1}, and so on`;
}

/** How the timed word goes on. `silent` says that the loop adds no letter to it. */
export function wordSequel({ kind, period }: Lasso, silent: boolean): string {
  if (kind === "waiting") return "then nothing, for ever";
  if (silent) return "then silent steps, for ever";
  if (kind === "changing") return "and so on, with other delays in each lap";
  return `again and again, ${kind === "zeno" ? "all at the same time" : `each time ${period} later`}`;
}

/** What comes after the last moment, in a sentence. */
export function sequel(lasso: Lasso): string {
  const { kind, period, laps } = lasso;
  const [from, to] = [startOf(lasso) + 1, laps[0]?.[1]];
  const steps = from === to ? `Step ${from} repeats` : `Steps ${from} ${from + 1 === to ? "and" : "to"} ${to} repeat`;
  if (kind === "periodic") return `${steps} for ever, and each lap takes ${period}.`;
  if (kind === "zeno") return `${steps} for ever while no time passes: a Zeno loop.`;
  if (kind === "changing") return `${steps} for ever, but the delays must change from lap to lap.`;
  return "Nothing forces another step, so the run may wait here for ever.";
}
