import type { Lasso } from "../../wasm/zonelab";

/** What the heavy and the dashed lines mean, while the run in view goes on for ever. */
export function Legend({ lasso: { kind, awaited } }: { lasso: Lasso }) {
  const missed = awaited && awaited.missed.edges.length + awaited.missed.locations.length > 0;
  return (
    <p class="hint automata-legend">
      <span class="repeated">{kind === "waiting" ? "waits here for ever" : "repeats for ever"}</span>{" "}
      {missed && <span class="missed">never comes</span>}
    </p>
  );
}
