// The words for a run that goes on for ever.

import type { Lasso } from "../../wasm/zonelab";

/** The moment at which the first lap starts. */
export const startOf = ({ laps }: Lasso) => laps[0]?.[0] ?? 0;

/** The lap, counted from 0, that holds the step to this moment; −1 if it comes before the loop. */
export const lapOf = (lasso: Lasso | undefined, moment: number) =>
  lasso?.laps.findIndex(([from, to]) => from < moment && moment <= to) ?? -1;

/** What a lap is called in the timeline. */
export function lapTitle({ kind, period, laps }: Lasso, lap: number): string {
  if (kind === "periodic") return `repeats for ever, every ${period === "1" ? "time unit" : `${period} time units`}`;
  if (kind === "zeno") return "repeats for ever, in no time";
  if (kind === "waiting") return "waits for ever";
  return lap + 1 < laps.length ? `lap ${lap + 1}` : `lap ${lap + 1}, and so on`;
}

/** How the timed word goes on, after the letters of a lap. */
export function wordSequel({ kind, period }: Lasso): string {
  return kind === "periodic" ? `again every ${period}` : kind === "zeno" ? "again at once" : "and so on";
}
