import type { Highlight } from "../state/highlight";
import type { Figure } from "./figure";

interface Props {
  figures: Figure[];
  highlight: Highlight;
  onPick(name: string): void;
}

/** The processes that are out of view, each with where it is. One that takes part in the step is highlighted. */
export function Others({ figures, highlight, onPick }: Props) {
  return (
    <fieldset class="other-processes" aria-label="Not in view">
      <span class="hint">Not in view</span>
      {figures.map(({ automaton: { name }, title }) => {
        const own = ({ process }: { process: string }) => process === name;
        return (
          <button
            type="button"
            class={highlight.edges?.some(own) ? "highlighted" : undefined}
            onClick={() => onPick(name)}
          >
            <b>{title}</b> {highlight.locations?.find(own)?.location}
          </button>
        );
      })}
    </fieldset>
  );
}
