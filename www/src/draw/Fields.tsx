// The lines of a part's form.

import type { Field, FieldValue } from "../../wasm/zonelab";
import { inspection } from "../state/model";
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
  invariant: { label: "Invariant", meaning: "it may stay only while", examples: ["x <= 5", "x <= 5"] },
  initial: { label: "Initial", meaning: "the process starts here" },
  accepting: { label: "Accepting", meaning: "a timed word may end here" },
  urgency: { label: "Urgency" },
  source: { label: "From" },
  target: { label: "To" },
  event: { label: "Event", meaning: "shared with other processes", examples: ["press", "press! or press?"] },
  guard: { label: "Guard", meaning: "it may be taken only when", examples: ["x >= 2", "x >= 2"] },
  actions: { label: "Actions", meaning: "what it then does", examples: ["reset x, n := n + 1", "x = 0, n++"] },
  binder: { label: "For each", meaning: "one edge for each value", examples: ["k in 1..3", "k : int[1,3]"] },
};

export const inOrder = (lines: FieldValue[]) =>
  Object.keys(WORDING).flatMap((name) => lines.filter(({ field }) => field === name));

const URGENCIES: [string, string][] = [
  ["none", "Time may pass here"],
  ["urgent", "Urgent: no time may pass"],
  ["committed", "Committed: no time, and it moves next"],
];

const type = (field: Field, value: string) => (typed.value = { ...typed.peek(), [field]: value });

/** `locations` are the choices for an end of an edge. */
export function FieldLine({ line: { field, value, locked }, locations }: { line: FieldValue; locations: string[] }) {
  const { label, meaning, examples } = WORDING[field];
  const shown = typed.value[field] ?? value;
  const fault = refused.value?.field === field ? refused.value.refusal : undefined;
  const remark = fault ?? locked;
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
      placeholder={examples && `for example ${examples[inspection.value?.language === "uppaal" ? 1 : 0]}`}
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
