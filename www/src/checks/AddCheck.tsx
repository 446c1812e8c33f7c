// Writes a check of zonelab's own after the queries of an UPPAAL model.

import { effect } from "@preact/signals";
import { useState } from "preact/hooks";
import { findCoordinates, replaceText } from "../editor/handle";
import { text } from "../state/document";
import { inspected, model } from "../state/model";
import { panel, selectQuery } from "../state/view";

const FORMS = {
  "a deadline": (a: string, b: string, time: string) => `always on ${a}: until(${b}) <= ${time}`,
  "a least delay": (a: string, b: string, time: string) => `always on ${b}: since(${a}) >= ${time}`,
  "the longest wait": (a: string, b: string) => `max on ${a}: until(${b})`,
};
type Form = keyof typeof FORMS;

/** Adds the line before the coordinates, and selects its check once the core has read it. */
function add(line: string) {
  const before = text.peek();
  const end = findCoordinates(before)?.start ?? before.length;
  const [head, tail] = [before.slice(0, end).trimEnd(), before.slice(end)];
  replaceText(`${head}${/(^|\n)check .*$/.test(head) ? "\n" : "\n\n"}${line}\n${tail && `\n${tail}`}`);
  const stop = effect(() => {
    if (!inspected.value) return;
    const added = model.peek()?.outline.checks.find(({ range }) => range.from > head.length);
    queueMicrotask(() => {
      stop();
      if (added) selectQuery({ check: added.name });
    });
  });
}

function Choice<Option extends string>(props: {
  label: string;
  options: Option[];
  value: Option;
  onChange(value: Option): void;
}) {
  return (
    <select
      aria-label={props.label}
      value={props.value}
      onChange={(event) => props.onChange(event.currentTarget.value as Option)}
    >
      {props.options.map((option) => (
        <option value={option}>{option}</option>
      ))}
    </select>
  );
}

export default function AddCheck() {
  const channels = model.value?.outline.channels ?? [];
  const [form, setForm] = useState<Form>("a deadline");
  const [a, setA] = useState(channels[0] ?? "");
  const [b, setB] = useState(channels[1] ?? a);
  const [time, setTime] = useState("5");
  const line = `check ${channels.length > 0 ? FORMS[form](a, b, time || "0") : "never zeno"}`;
  const first = <Choice label="The earlier channel" options={channels} value={a} onChange={setA} />;
  const second = <Choice label="The later channel" options={channels} value={b} onChange={setB} />;
  const bound = (
    <input
      aria-label="Time units"
      inputMode="numeric"
      maxLength={9}
      value={time}
      onInput={({ currentTarget: input }) => {
        input.value = input.value.replace(/\D/g, "");
        setTime(input.value);
      }}
    />
  );
  const sentences = {
    "a deadline": (
      <>
        After each {first} the next {second} comes within {bound}
      </>
    ),
    "a least delay": (
      <>
        Each {second} comes at least {bound} after the last {first}
      </>
    ),
    "the longest wait": (
      <>
        From {first} to the next {second}
      </>
    ),
  };
  return (
    <div class="add-check">
      {channels.length > 0 ? (
        <>
          <p>
            <b>Check</b>{" "}
            <Choice<Form>
              label="What to check"
              options={Object.keys(FORMS) as Form[]}
              value={form}
              onChange={setForm}
            />{" "}
            <span class="hint">with no observer or extra clock</span>
          </p>
          <p key={form}>{sentences[form]}</p>
        </>
      ) : (
        <p>This model has no channel whose timing could be checked. You can ask whether it has a loop in zero time.</p>
      )}
      <p class="add-check-line">
        <code>{line}</code>
        <button type="button" class="button primary closes-menu" onClick={() => add(line)}>
          Add
        </button>
      </p>
      <p class="hint">
        You can also type queries, one to a line, after the <code>system</code> line, and <code>check</code> lines after
        those.{" "}
        <button type="button" class="link closes-menu" onClick={() => (panel.value = "reference")}>
          See all that you can ask
        </button>
      </p>
    </div>
  );
}
