// The lines of a part's form.

import { useState } from "preact/hooks";
import type { Field, FieldValue } from "../../wasm/zonelab";
import { inspection } from "../state/model";
import { Icon } from "../ui/Icon";
import { Prose } from "../ui/text";
import { commitForm, refused, typed } from "./form";

interface Wording {
  label: string;
  meaning?: string;
  /** In zonelab's language, and in UPPAAL's. */
  examples?: [string, string];
}

/** In the order of the form: what is needed most comes first. */
const WORDING: Record<Field, Wording> = {
  name: { label: "Name" },
  parameters: { label: "Parameters", meaning: "one copy for each value", examples: ["i in 1..3", "const int[1,3] i"] },
  invariant: { label: "Invariant", meaning: "it must leave before this fails", examples: ["x <= 5", "x <= 5"] },
  initial: { label: "Initial", meaning: "the process starts here" },
  accepting: { label: "Accepting", meaning: "a timed word may end here" },
  urgency: { label: "Urgency" },
  source: { label: "From" },
  target: { label: "To" },
  event: { label: "Event", meaning: "shared with other processes", examples: ["press", "press! or press?"] },
  guard: { label: "Guard", meaning: "the edge may be taken only when", examples: ["x >= 2", "x >= 2"] },
  actions: { label: "Actions", meaning: "what it then does", examples: ["reset x, n := n + 1", "x = 0, n++"] },
  binder: { label: "For each", meaning: "one edge for each value", examples: ["k in 1..3", "k : int[1,3]"] },
};

/** A first model needs none of these, so they are folded away while they have no value. */
const RARE: Field[] = ["parameters", "accepting", "urgency", "binder"];

const URGENCIES: [string, string][] = [
  ["none", "Time may pass here"],
  ["urgent", "Urgent: no time may pass"],
  ["committed", "Committed: no time, and it moves next"],
];

const type = (field: Field, value: string) => (typed.value = { ...typed.peek(), [field]: value });

function FieldLine({ line: { field, value, locked }, locations }: { line: FieldValue; locations: string[] }) {
  const { label, meaning, examples } = WORDING[field];
  const shown = typed.value[field] ?? value;
  const fault = refused.value?.field === field ? refused.value.refusal : undefined;
  const example = examples?.[inspection.value?.language === "uppaal" ? 1 : 0];
  const remark =
    fault && example && /^Expected/.test(fault) ? `${fault} An example is \`${example}\`.` : (fault ?? locked);
  const common = {
    name: field,
    "aria-invalid": fault !== undefined,
    "aria-describedby": remark && `about-${field}`,
  };
  const pick = (picked: string) => {
    type(field, picked);
    void commitForm();
  };
  const isEnd = (field === "source" || field === "target") && locations.includes(value);
  const options = field === "urgency" ? URGENCIES : isEnd && locations.map((name) => [name, name]);
  const isFlag = field === "initial" || field === "accepting";
  const caption = (
    <span class="caption">
      <b>{label}</b> {meaning && <span class="hint">{meaning}</span>}
    </span>
  );
  const control = isFlag ? (
    <input
      {...common}
      type="checkbox"
      disabled={locked !== undefined}
      checked={shown === "true"}
      onChange={({ currentTarget }) => pick(String(currentTarget.checked))}
    />
  ) : options ? (
    <select
      {...common}
      disabled={locked !== undefined}
      value={shown}
      onChange={(event) => pick(event.currentTarget.value)}
    >
      {options.map(([option, title]) => (
        <option value={option}>{title}</option>
      ))}
    </select>
  ) : (
    <input
      {...common}
      type="text"
      readOnly={locked !== undefined}
      value={shown}
      placeholder={example && `for example ${example}`}
      autocomplete="off"
      autocapitalize="off"
      spellcheck={false}
      onInput={({ currentTarget }) => type(field, currentTarget.value)}
      onBlur={() => field in typed.peek() && commitForm()}
    />
  );
  return (
    <div class={`field of-${field}`}>
      {/* biome-ignore lint/a11y/noLabelWithoutControl: `control` is the input. */}
      <label class={isFlag ? "flag" : undefined}>{isFlag ? [control, caption] : [caption, control]}</label>
      {remark && (
        <p id={`about-${field}`} class={fault ? "fault" : "hint"} role={fault ? "alert" : undefined}>
          <Prose text={remark} />
        </p>
      )}
    </div>
  );
}

/** `locations` are the choices for an end of an edge. */
export function Fields({ lines, locations }: { lines: FieldValue[]; locations: string[] }) {
  const [showsAll, setShowsAll] = useState(false);
  const ordered = Object.keys(WORDING).flatMap((name) => lines.filter(({ field }) => field === name));
  const isFolded = ({ field, value }: FieldValue) => RARE.includes(field) && ["", "false", "none"].includes(value);
  // A field that was on show when the form opened stays, whatever it is set to.
  const [folded] = useState(() => ordered.filter(isFolded).map(({ field }) => field));
  const lineOf = (line: FieldValue) => <FieldLine key={line.field} line={line} locations={locations} />;
  return (
    <>
      {ordered.filter(({ field }) => !folded.includes(field)).map(lineOf)}
      {folded.length > 0 && (
        <button type="button" class="more" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          <Icon name={showsAll ? "down" : "forward"} />
          More: {folded.map((field) => WORDING[field].label.toLowerCase()).join(", ")}
        </button>
      )}
      {showsAll && ordered.filter(({ field }) => folded.includes(field)).map(lineOf)}
    </>
  );
}
