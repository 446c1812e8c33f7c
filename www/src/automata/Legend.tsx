import type { Automaton, Lasso } from "../../wasm/zonelab";
import { highlightOf } from "../state/highlight";
import { missingOf } from "./marks";
import { shortName } from "./Tokens";
import type { UnreachedIn } from "./use-unreached";

interface Props {
  lasso?: Lasso;
  /** Those in view. */
  automata: Automaton[];
  unreached?: UnreachedIn;
}

/** What the heavy and the dashed lines mean while the run in view goes on for ever, and what the grey ones mean. */
export function Legend({ lasso, automata, unreached }: Props) {
  const missed = lasso?.awaited && lasso.awaited.missed.edges.length + lasso.awaited.missed.locations.length > 0;
  const missing = automata.flatMap((automaton) => missingOf(automaton, highlightOf(lasso?.awaited?.missed)));
  const [only, another] = new Set(missing.map(({ process }) => process));
  const hasGrey = automata
    .map((automaton) => unreached?.(automaton))
    .some((parts) => parts?.vertices.includes(true) || parts?.arrows.includes(true));
  if (!lasso && !hasGrey) return null;
  return (
    <p class="hint automata-legend">
      {lasso && <span class="repeated">{lasso.kind === "waiting" ? "waits here for ever" : "repeats for ever"}</span>}{" "}
      {missed && <span class="missed">never comes{only && !another && ` for ${shortName(only)}`}</span>}{" "}
      {hasGrey && <span class="unreached">no run gets here</span>}
    </p>
  );
}
