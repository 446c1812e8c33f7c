// Writes a check from a sentence with blanks. It follows the model in any of the languages.

import "./add-check.css";
import { effect } from "@preact/signals";
import { useState } from "preact/hooks";
import type { Outline } from "../../wasm/zonelab";
import { replaceText } from "../editor/handle";
import { showPanel } from "../shell/panes";
import { findCoordinates } from "../state/coordinates";
import { text } from "../state/document";
import { current, inspected, model, views } from "../state/model";
import { useLatest } from "../state/use-view";
import { selectQuery } from "../state/view";
import { asSentence, Prose } from "../ui/text";
import { type Form, GROUPS, type Group } from "./forms";

type Blanks = Record<"a" | "b" | "time", string>;
const BLANK = /\{(a|b|time)\}/g;

/** The most locations that a menu offers. */
const LOCATIONS = 1000;

/** The text with this line as its last, but for the coordinates. */
function withLine(source: string, line: string): string {
  const comment = findCoordinates(source);
  const end = comment?.isLast ? comment.start : source.length;
  const [head, tail] = [source.slice(0, end).trimEnd(), source.slice(end)];
  return `${head}${/(^|\n)check .*$/.test(head) ? "\n" : "\n\n"}${line}\n${tail && `\n${tail}`}`;
}

/** Adds the line unless it is there, and selects its check once the core has read it. */
function add(line: string, name: string) {
  if (!text.peek().split("\n").includes(line)) replaceText(withLine(text.peek(), line));
  const stop = effect(() => {
    if (!inspected.value) return;
    queueMicrotask(() => {
      stop();
      if (model.peek()?.outline.checks.some((check) => check.name === name)) selectQuery({ check: name });
      // The button that offered a first check is gone, and the focus with it.
      requestAnimationFrame(() => {
        if (document.activeElement === document.body)
          document.querySelector<HTMLElement>(".check.selected button")?.focus();
      });
    });
  });
}

/** The check under a name that no other check has. */
function written(name: string, claim: string, { checks }: Outline): { name: string; line: string } {
  const lines = text.peek().split("\n");
  for (let count = 1; ; count++) {
    const own = count === 1 ? name : `${name} (${count})`;
    const line = `check "${own}" ${claim}`;
    if (lines.includes(line) || !checks.some((check) => check.name === own)) return { name: own, line };
  }
}

/** The core's reason for refusing this line, if it has one. */
async function objection(source: string, line: string): Promise<string | undefined> {
  if (source.split("\n").includes(line)) return undefined;
  const longer = withLine(source, line);
  const start = longer.lastIndexOf(line);
  const { diagnostics } = await views.view(longer, "inspect", {});
  return diagnostics.find(({ severity, from }) => severity === "error" && from >= start)?.message;
}

function choicesOf({ of }: Group, { processes, channels }: Outline): string[] {
  if (of !== "location") return of ? channels : [];
  // UPPAAL's unnamed locations go by names that a check cannot spell.
  const named = processes.flatMap(({ name, locations }) =>
    locations.filter((location) => /^[\p{L}_]/u.test(location.name)).map((location) => `${name}.${location.name}`),
  );
  return named.slice(0, LOCATIONS);
}

function Sentence(props: {
  group: Group;
  form: Form;
  choices: string[];
  blanks: Blanks;
  onFill(blanks: Blanks): void;
}) {
  const { group, form, choices, blanks, onFill } = props;
  const field = (blank: keyof Blanks) =>
    blank === "time" ? (
      <input
        aria-label="Time units"
        inputMode="numeric"
        maxLength={9}
        value={blanks.time}
        onInput={({ currentTarget: input }) => {
          input.value = input.value.replace(/\D/g, "");
          onFill({ ...blanks, time: input.value });
        }}
      />
    ) : (
      <select
        aria-label={`The ${blank === "a" ? "first" : "second"} ${group.of}`}
        value={blanks[blank]}
        onChange={(event) => onFill({ ...blanks, [blank]: event.currentTarget.value })}
      >
        {choices.map((choice) => (
          <option value={choice}>{choice}</option>
        ))}
      </select>
    );
  return (
    <p class="add-check-sentence" key={form.title}>
      {form.sentence.split(BLANK).map((piece, at) => (at % 2 === 1 ? field(piece as keyof Blanks) : piece))}
    </p>
  );
}

function Composer({ outline }: { outline: Outline }) {
  const [title, setTitle] = useState<string>();
  const [chosen, setChosen] = useState<Blanks>({ a: "", b: "", time: "5" });
  const usable = GROUPS.filter((group) => !group.of || choicesOf(group, outline).length > 0);
  const all = usable.flatMap((group) => group.forms.map((form) => ({ group, form })));
  const { group, form } = all.find((one) => one.form.title === title) ?? (all[0] as (typeof all)[number]);
  const choices = choicesOf(group, outline);
  const among = (choice: string, otherwise = choices[0] ?? "") => (choices.includes(choice) ? choice : otherwise);
  // The first location is usually the initial one, which is no question.
  const [first, second] = group.of === "location" ? [choices[1], choices.at(-1)] : choices;
  const blanks = { a: among(chosen.a, first), b: among(chosen.b, second), time: chosen.time };
  const filledIn = (pattern: string) => pattern.replace(BLANK, (_, blank: keyof Blanks) => blanks[blank] || "0");
  const { name, line } = written(filledIn(form.name), filledIn(form.claim), outline);
  const { data, pending } = useLatest(() => objection(text.peek(), line), [line]);
  const refusal = pending ? undefined : data;
  return (
    <div class="add-check">
      <div class="add-check-forms">
        {GROUPS.map((listed) => (
          <fieldset disabled={!usable.includes(listed)}>
            <legend>{listed.title}</legend>
            {usable.includes(listed) ? (
              listed.forms.map((one) => (
                <label>
                  <input type="radio" name="form" checked={one === form} onChange={() => setTitle(one.title)} />
                  {one.title}
                </label>
              ))
            ) : (
              <p class="hint">{listed.of === "event" ? "No edge has an event yet." : "No location has a name yet."}</p>
            )}
          </fieldset>
        ))}
      </div>
      <div class="add-check-result">
        <Sentence {...{ group, form, choices, blanks }} onFill={setChosen} />
        <p class="add-check-line">
          {refusal ? (
            <span role="alert">
              This cannot be asked here. <Prose text={asSentence(refusal)} />
            </span>
          ) : (
            <>
              <code>{line}</code>
              <button type="button" class="button primary closes-menu" onClick={() => add(line, name)}>
                Add
              </button>
            </>
          )}
        </p>
      </div>
      <p class="hint">
        This line goes into the text, where you can change it.{" "}
        <button type="button" class="link closes-menu" onClick={() => showPanel("reference")}>
          See all that you can ask
        </button>
      </p>
    </div>
  );
}

export default function AddCheck() {
  if (model.value && (current.value || !inspected.value)) return <Composer outline={model.value.outline} />;
  return <p class="add-check">Mend the errors in the model first.</p>;
}
