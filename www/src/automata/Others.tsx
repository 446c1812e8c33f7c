import type { Highlight } from "../state/highlight";
import type { Figure } from "./figure";
import { type Token, tokensOf } from "./marks";

interface Props {
  figures: Figure[];
  highlight: Highlight;
  onPick(name: string): void;
}

/** `idle`, or for several processes `2 in idle, 1 in busy`. */
function whereabouts(tokens: Token[]): string {
  if (tokens.length === 1) return tokens[0]?.location ?? "";
  const counts = new Map<string, number>();
  for (const { location } of tokens) counts.set(location, (counts.get(location) ?? 0) + 1);
  return [...counts].map(([location, count]) => `${count} in ${location}`).join(", ");
}

/** The automata that are out of view, each with where it is. One that takes part in the step is highlighted. */
export function Others({ figures, highlight, onPick }: Props) {
  return (
    <fieldset class="other-processes" aria-label="Not in view">
      <span class="hint">Not in view</span>
      {figures.map(({ automaton, title }) => (
        <button
          type="button"
          class={
            highlight.edges?.some(({ process }) => automaton.processes.includes(process)) ? "highlighted" : undefined
          }
          onClick={() => onPick(automaton.name)}
        >
          <b>{title}</b> {whereabouts(tokensOf(automaton, highlight))}
        </button>
      ))}
    </fieldset>
  );
}
