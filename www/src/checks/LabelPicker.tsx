import { useState } from "preact/hooks";
import { model } from "../state/model";
import { query } from "../state/queries";
import { selectQuery } from "../state/view";

/** With more labels than this, the picker gets a filter. */
const SHOWN = 24;

/** The query of a model that has labels in place of checks. */
export function LabelPicker() {
  const [filter, setFilter] = useState("");
  const [outline, asked] = [model.value?.outline, query.value];
  if (!outline || !asked || !("labels" in asked)) return null;
  // A link may ask for a label that the model lacks, and it must be possible to untick it.
  const all = [...new Set([...outline.labels, ...asked.labels])];
  if (all.length === 0) return null;
  const matching = new Set(all.filter((label) => all.length <= SHOWN || label.includes(filter)).slice(0, SHOWN));
  const shown = all.filter((label) => matching.has(label) || asked.labels.includes(label));
  const toggle = (label: string) => {
    const rest = asked.labels.filter((other) => other !== label);
    selectQuery({ labels: rest.length < asked.labels.length ? rest : [...rest, label] });
  };
  return (
    <fieldset class="labels">
      <legend class="hint">Look for a state with all of these labels</legend>
      {all.length > SHOWN && (
        <input
          type="search"
          aria-label="Filter the labels"
          placeholder={`Filter ${all.length} labels`}
          value={filter}
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
      )}
      {shown.map((label) => (
        <label class="chip" key={label}>
          <input type="checkbox" checked={asked.labels.includes(label)} onChange={() => toggle(label)} />
          {label}
        </label>
      ))}
    </fieldset>
  );
}
