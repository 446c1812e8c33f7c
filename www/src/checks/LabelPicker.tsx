import { useState } from "preact/hooks";
import { model } from "../state/model";
import { query } from "../state/queries";
import { type LabelQuery, selectQuery } from "../state/view";

/** With more labels than this, the picker gets a filter. */
const SHOWN = 24;

/** The query of a model that has labels. While one of its checks is selected, nothing is ticked. */
export function LabelPicker() {
  const [filter, setFilter] = useState("");
  const [outline, selected] = [model.value?.outline, query.value];
  if (!outline || !selected) return null;
  const asked: LabelQuery = "labels" in selected ? selected : { labels: [] };
  // A link may ask for a label that the model lacks, and it must be possible to untick it.
  const all = [...new Set([...outline.labels, ...asked.labels])];
  if (all.length === 0 && !asked.cycle) return null;
  const matching = new Set(all.filter((label) => all.length <= SHOWN || label.includes(filter)).slice(0, SHOWN));
  const shown = all.filter((label) => matching.has(label) || asked.labels.includes(label));
  const toggle = (label: string) => {
    const rest = asked.labels.filter((other) => other !== label);
    selectQuery({ ...asked, labels: rest.length < asked.labels.length ? rest : [...rest, label] });
  };
  return (
    <fieldset class="labels" aria-label="Labels">
      <div class="labels-goal hint">
        <label>
          Look for{" "}
          <select
            value={asked.cycle ? "cycle" : "state"}
            onChange={(event) => selectQuery({ labels: asked.labels, cycle: event.currentTarget.value === "cycle" })}
          >
            <option value="state">a state with all of these labels</option>
            <option value="cycle">a cycle through all of these labels</option>
          </select>
        </label>
        {asked.cycle && (
          <label title="A Zeno run takes infinitely many steps in a finite time">
            <input
              type="checkbox"
              checked={asked.zeno === true}
              onChange={() => selectQuery({ ...asked, zeno: !asked.zeno })}
            />
            Allow Zeno runs
          </label>
        )}
      </div>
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
