import { useRef } from "preact/hooks";
import { highlightOf, useHighlight } from "../state/highlight";
import { useView } from "../state/use-view";
import { linkParameter, wholeNumber } from "../state/view";
import { Icon } from "../ui/Icon";
import { capitalised, Prose } from "../ui/text";
import { word } from "./choice";
import { Situation } from "./Situation";

/** The number of letters after which the state is shown. */
const letter = linkParameter("simulate", "letter", "text");

const ICONS = { accepted: "tick", rejected: "close", unknown: "question", error: "error" } as const;

export function ByWord() {
  const text = word.value ?? "";
  const wanted = wholeNumber(letter.value);
  const { data, error, pending } = useView("word", { text, after: wanted && Math.min(wanted, 1e9) });
  useHighlight(highlightOf(data?.situation?.highlight));
  const input = useRef<HTMLInputElement>(null);

  const type = (typed: string) => {
    word.value = typed;
    letter.value = undefined;
  };
  const append = (event: string) => {
    type(`${text} ${event}@${data?.history.at(-1)?.time ?? 0}`.trimStart());
    input.current?.focus();
  };
  const [first = "a", second = first] = data?.events ?? [];

  return (
    <>
      <div class="simulate-controls">
        <input
          ref={input}
          class="word-input"
          aria-label="Timed word"
          placeholder={`${first}@0.5 ${second}@3`}
          value={text}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          onInput={(event) => type(event.currentTarget.value)}
        />
      </div>
      <div class={pending ? "simulate-body outdated" : "simulate-body"}>
        <div class="word-answer">
          <div aria-live="polite">
            {data ? (
              <p class={`simulate-verdict ${data.verdict}`}>
                <Icon name={ICONS[data.verdict]} />
                <span>
                  {text.trim() === "" && "The word is empty. "}
                  <Prose text={data.sentence} />
                </span>
              </p>
            ) : (
              error && <Prose text={capitalised(error)} />
            )}
          </div>
          <p class="hint">
            Write each event with the time since the start, as in <code>{`${first}@0.5 ${second}@3`}</code>. Steps
            without an event are filled in where they are needed.
          </p>
          {data && (
            <p class="word-events">
              <span class="hint">
                {data.events.length > 0 ? "Add an event" : "This model has no events, so run it by hand."}
              </span>
              {data.events.map((event) => (
                <button type="button" class="button outlined event" onClick={() => append(event)}>
                  {event}
                </button>
              ))}
            </p>
          )}
        </div>
        {data?.situation && (
          <Situation
            situation={data.situation}
            history={data.history}
            at={Math.min(wanted ?? Infinity, data.history.length)}
            action="Show the state after this step"
            onSelect={(steps) => (letter.value = String(steps))}
          />
        )}
      </div>
    </>
  );
}
