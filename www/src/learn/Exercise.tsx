import { useEffect, useRef, useState } from "preact/hooks";
import type { Mark, Exercise as Task } from "../../wasm/zonelab";
import { Interrupted, messageOf } from "../core/client";
import { drawing } from "../draw/mode";
import { allDrafts } from "../sharing/drafts";
import { filled } from "../shell/fill";
import { uncover } from "../shell/panes";
import { openModel } from "../state/address";
import { opened, save, text, titleOf } from "../state/document";
import { DEFAULT_TAB } from "../state/view";
import { type Entry, mark } from "./course";
import { blankMatrix, DbmForm } from "./DbmForm";
import { Feedback, viewOf } from "./Feedback";
import { Markdown } from "./Markdown";
import { ModelButton } from "./ModelButton";
import { progressOf, remember } from "./progress";
import { bringIntoView, visit } from "./visit";

const TITLES = { mend: "mend this model", check: "write this check", dbm: "fill in this DBM" };
/** The number of wrong answers after which the solution is offered. */
const TRIES = 2;

/** A text counts as an attempt at the exercise if the two have the same title. */
const isAttempt = (source: string, { model }: Task) => titleOf(source) === titleOf(model);

/** Goes on with the latest attempt, if there is one. */
function openExercise(exercise: Task, afresh = false) {
  save();
  const draft = afresh ? undefined : allDrafts().find((other) => isAttempt(other.text, exercise));
  openModel({ text: draft?.text ?? exercise.model, draft, keys: { view: DEFAULT_TAB }, seekRun: true });
  bringIntoView(".editor");
}

/** Puts the counterexample beside the feedback. Where there is none, Simulate hides a verdict that would mislead. */
function showFailure({ counterexample }: Mark, model: string) {
  const keys = counterexample ? viewOf(counterexample) : { view: "simulate" };
  visit(counterexample?.model ?? model, { ...keys, ...(filled.peek() === "panel" && { fill: "panel" }) });
  drawing.value = undefined;
}

/** Whether the editor holds an attempt. This stays true if the user then changes the title. */
function useAttempting(exercise: Task): boolean {
  const opening = useRef<number>(undefined);
  if (isAttempt(text.value, exercise)) opening.current = opened.value;
  return opening.current === opened.value;
}

export function Exercise({ entry, exercise }: { entry: Entry; exercise: Task }) {
  const { kind, model, clocks, solution } = exercise;
  const progress = progressOf(entry.id);
  const answer = kind === "mend" ? text.value : progress.answer || (kind === "dbm" ? blankMatrix(clocks) : "");
  const setAnswer = (typed: string) => remember(entry.id, { answer: typed });
  const [marked, setMarked] = useState<{ mark: Mark; answer: string }>();
  const [busy, setBusy] = useState(false);
  const [misses, setMisses] = useState(0);
  const unopened = !useAttempting(exercise) && kind === "mend";
  const result = useRef<HTMLDivElement>(null);
  useEffect(() => void (marked && result.current?.scrollIntoView({ block: "nearest" })), [marked]);

  // A sandboxed frame fires no submit event, so this handles the click on the button, which Enter makes too.
  const submit = async (event: Event) => {
    event.preventDefault();
    if (unopened) return openExercise(exercise);
    if (busy) return;
    setBusy(true);
    const before = text.peek();
    const given = await mark(entry, answer).catch((error): Mark => {
      const why = error instanceof Interrupted ? "it takes too long" : messageOf(error).replace(/\.$/, "");
      return { passed: false, message: `This could not be marked: ${why}.`, hint: "" };
    });
    if (given.passed) remember(entry.id, { passed: true });
    else setMisses(misses + 1);
    // What was typed or opened during the marking is left in view.
    const shows = !given.passed && text.peek() === before;
    if (shows) showFailure(given, kind === "mend" ? answer : model);
    const restored = shows && kind === "mend" && text.peek() !== answer;
    if (restored) given.message += ` The editor now has what was marked, and your text is under Drafts.`;
    setMarked({ mark: given, answer: restored ? text.peek() : answer });
    setBusy(false);
  };
  const showSolution = () => {
    if (kind !== "mend") return setAnswer(solution);
    visit(solution, { view: DEFAULT_TAB });
    uncover("editor");
    bringIntoView(".editor");
  };

  return (
    <form class="exercise" aria-label="Exercise">
      <h4>
        Exercise: {TITLES[kind]} {progress.passed && <span class="passed">Passed</span>}
      </h4>
      {kind !== "mend" && <ModelButton model={model} />}
      <Markdown source={exercise.prose} model={model} />
      {kind === "check" && (
        <label class="check-field">
          <span class="hint">Your check</span>
          <textarea
            rows={2}
            value={answer}
            placeholder="always on …"
            spellcheck={false}
            autocapitalize="off"
            onInput={({ currentTarget }) => setAnswer(currentTarget.value)}
            onKeyDown={(event) => event.key === "Enter" && !event.shiftKey && submit(event)}
          />
        </label>
      )}
      {kind === "dbm" && (
        <DbmForm
          clocks={clocks}
          answer={answer}
          wrong={marked?.answer === answer ? marked.mark.cell : undefined}
          onChange={setAnswer}
        />
      )}
      <div class="exercise-actions">
        <button type="submit" class="button primary" aria-busy={busy} onClick={submit}>
          {unopened ? "Open the exercise" : busy ? "Marking…" : "Mark my answer"}
        </button>
        {kind === "mend" && !unopened && text.value !== model && (
          <button type="button" class="button" onClick={() => openExercise(exercise, true)}>
            Start again
          </button>
        )}
      </div>
      <div ref={result} aria-live="polite">
        {marked && <Feedback mark={marked.mark} model={model} stale={marked.answer !== answer} />}
      </div>
      {misses >= TRIES && !marked?.mark.passed && (
        <button type="button" class="link hint" onClick={showSolution}>
          Show a solution
        </button>
      )}
    </form>
  );
}
