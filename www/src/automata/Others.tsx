import type { Light } from "../state/light";
import type { Figure } from "./layout";

interface Props {
  figures: Figure[];
  light: Light;
  onPick(name: string): void;
}

/** The processes that are out of view, each with where it is. One that takes part in the step is lit. */
export function Others({ figures, light, onPick }: Props) {
  return (
    <fieldset class="other-processes" aria-label="Not in view">
      <span class="hint">Not in view</span>
      {figures.map(({ automaton: { name }, title }) => {
        const own = ({ process }: { process: string }) => process === name;
        return (
          <button type="button" class={light.edges?.some(own) ? "lit" : undefined} onClick={() => onPick(name)}>
            <b>{title}</b> {light.locations?.find(own)?.location}
          </button>
        );
      })}
    </fieldset>
  );
}
