import type { Counterexample, Mark } from "../../wasm/zonelab";
import { Icon } from "../ui/Icon";
import { capitalised, Prose } from "../ui/text";
import { Markdown } from "./Markdown";
import { bringIntoView, visit } from "./visit";

function Evidence({ model, check, story, word, endless, witness }: Counterexample) {
  const simulated = !witness && word !== undefined;
  const open = () => {
    visit(model, simulated ? { check, view: "simulate", word } : { check, view: "run" });
    bringIntoView(word === undefined ? ".editor" : ".tabs-pane");
  };
  return (
    <p>
      <b>Counterexample.</b> <Prose text={capitalised(story)} />{" "}
      {word && <code class="timed-letters event">{endless ? `${word} …` : word}</code>}
      <button type="button" class="link" onClick={open}>
        {simulated ? "Try this word" : witness ? "Show this run" : "Show this model"}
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
      {mark.counterexample && <Evidence {...mark.counterexample} />}
      {mark.hint && <Markdown source={`**Hint.** ${mark.hint}`} model={model} />}
    </div>
  );
}
