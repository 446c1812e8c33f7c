import type { Lasso } from "../../wasm/zonelab";
import type { UnreachedIn } from "./use-unreached";

interface Props {
  lasso?: Lasso;
  /** For each automaton in view. */
  unreached: (ReturnType<UnreachedIn> | undefined)[];
}

/** What the heavy and the dashed lines mean while the run in view goes on for ever, and what the grey ones mean. */
export function Legend({ lasso, unreached }: Props) {
  const missed = lasso?.awaited && lasso.awaited.missed.edges.length + lasso.awaited.missed.locations.length > 0;
  const hasGrey = unreached.some((parts) => parts?.vertices.includes(true) || parts?.arrows.includes(true));
  if (!lasso && !hasGrey) return null;
  return (
    <p class="hint automata-legend">
      {lasso && <span class="repeated">{lasso.kind === "waiting" ? "waits here for ever" : "repeats for ever"}</span>}{" "}
      {missed && <span class="missed">never comes</span>} {hasGrey && <span class="unreached">no run gets here</span>}
    </p>
  );
}
