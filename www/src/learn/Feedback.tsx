import type { Counterexample, Mark } from "../../wasm/zonelab";
import { uncover } from "../shell/panes";
import type { Keys } from "../state/view";
import { Icon } from "../ui/Icon";
import { capitalised, Prose } from "../ui/text";
import { Markdown } from "./Markdown";
import { bringIntoView, visit } from "./visit";

/** The view that shows a counterexample: the check's own run, or else the word that it lacks. */
export function viewOf({ check, word, witness }: Counterexample): Keys {
  return !witness && word !== undefined ? { check, view: "simulate", word } : { check, view: "run" };
}

function Evidence({ example }: { example: Counterexample }) {
  const { model, story, word, rejection, endless, witness } = example;
  const open = () => {
    visit(model, viewOf(example));
    uncover(word === undefined ? "editor" : "view");
    bringIntoView(word === undefined ? ".editor" : ".tabs-pane");
  };
  return (
    <p>
      <b>Counterexample.</b> <Prose text={capitalised(story)} />{" "}
      {word && <code class="timed-letters event">{endless ? `${word} …` : word}</code>}
      {rejection && <Prose text={`${rejection} `} />}
      <button type="button" class="link" onClick={open}>
        {witness ? "Show this run" : word === undefined ? "Show this model" : "Try this word"}
      </button>
    </p>
  );
}

/** Feedback is `stale` once the answer has changed. It stays legible, because the user is following its hint. */
export function Feedback({ mark, model, stale }: { mark: Mark; model: string; stale: boolean }) {
  return (
    <div class={`feedback ${stale ? "" : mark.passed ? "right" : "wrong"}`}>
      <p class="feedback-verdict">
        <Icon name={mark.passed ? "tick" : "close"} />
        {mark.passed ? "Correct" : "Not yet"}
        {stale && <span class="hint">(an earlier answer)</span>}
      </p>
      <p>
        <Prose text={mark.message} />
      </p>
      {mark.counterexample && <Evidence example={mark.counterexample} />}
      {mark.hint && <Markdown source={`**Hint.** ${mark.hint}`} model={model} />}
    </div>
  );
}
