import { useEffect, useRef, useState } from "preact/hooks";
import type { Delays, Offer } from "../../wasm/zonelab";
import { highlightOf, useHighlight } from "../state/highlight";
import { useView } from "../state/use-view";
import { Icon } from "../ui/Icon";
import { capitalised, Prose } from "../ui/text";
import { mode, moves, word } from "./choice";
import { MoveName, Situation } from "./Situation";

/** The stretches of delays on a line from 0 to `reach`. An open end is drawn hollow. */
function Line({ intervals, reach }: { intervals: Delays[]; reach: number }) {
  const place = (delay: number) => 5 + (delay / reach) * 66;
  return (
    <svg class="delays" viewBox="0 0 76 12" aria-hidden="true">
      <path class="track" d="M5 6H76M5 2v8" />
      {intervals.map(({ from, to, strict }) => (
        <>
          <path d={`M${place(from)} 6H${to === null ? "74m-4-4 4 4-4 4" : place(to)}`} />
          {[from, to].map(
            (end, at) =>
              end !== null && <circle class={strict[at] ? "strict" : undefined} cx={place(end)} cy={6} r={3} />,
          )}
        </>
      ))}
    </svg>
  );
}

interface RowProps {
  offer: Offer;
  reach: number;
  onTake(choice: string): void;
  onPoint(offer?: Offer): void;
}

function Row({ offer, reach, onTake, onPoint }: RowProps) {
  const [typed, setTyped] = useState<string>();
  const name = [offer.events, ...offer.changes].filter(Boolean).join(", ");
  const delay = typed ?? offer.delay ?? "";
  // A sandboxed frame fires no submit event, so this handles the click on the button, which Enter makes too.
  const take = (event: Event) => {
    event.preventDefault();
    // A comma separates the choices in a link, so a decimal comma must become a point.
    onTake(offer.prefix + delay.trim().replaceAll(",", "."));
  };
  return (
    <li
      class={offer.delay === null ? "offer blocked" : "offer"}
      onPointerEnter={() => onPoint(offer)}
      onPointerLeave={() => onPoint()}
      onFocusIn={() => onPoint(offer)}
      onFocusOut={() => onPoint()}
    >
      <MoveName {...offer} />
      <p>
        {offer.delay === null ? (
          <span class="blocked-mark">Blocked: </span>
        ) : (
          <Line intervals={offer.intervals} reach={reach} />
        )}
        <span>
          <Prose text={offer.text} />
        </span>
      </p>
      {offer.notes.length > 0 && (
        <p>
          <span>
            <Prose text={offer.notes.join(" ")} />
          </span>
        </p>
      )}
      {offer.delay !== null && (
        <form>
          <label>
            <span class="hint">delay</span>
            <input
              aria-label={name ? `The delay before ${name}` : "The delay to wait"}
              value={delay}
              maxLength={40}
              autocomplete="off"
              onInput={(event) => setTyped(event.currentTarget.value)}
            />
          </label>
          <button type="submit" class="button outlined" aria-label={name ? `Take ${name}` : "Wait"} onClick={take}>
            {name ? "Take" : "Wait"}
          </button>
        </form>
      )}
    </li>
  );
}

export function ByHand() {
  const { data, error, pending } = useView("simulate", { text: moves.value ?? "" });
  const [pointedAt, setPointedAt] = useState<Offer>();
  const highlight = (data?.offers.find((offer) => offer === pointedAt) ?? data?.situation)?.highlight;
  useHighlight(highlightOf(highlight));

  // Taking a step removes the button that had the focus, so the focus moves to the top of the new list.
  const heading = useRef<HTMLHeadingElement>(null);
  const made = data?.choices.join();
  useEffect(() => {
    if (made && document.activeElement === document.body) heading.current?.focus({ preventScroll: true });
  }, [made]);

  if (!data) return <p class="blank">{error && <Prose text={capitalised(error)} />}</p>;
  const { choices, history, offers, situation, starts, remarks, problem } = data;
  const choose = (list: string[]) => (moves.value = list.join(",") || undefined);
  const back = (steps: number) => choose(choices.slice(0, choices.length - history.length + steps));
  const ends = offers.flatMap(({ intervals }) => intervals.flatMap(({ from, to }) => [from, to ?? 0]));
  const letters = history.filter(({ events }) => events).map(({ events, time }) => `${events}@${time}`);
  const asWord = () => {
    word.value = letters.join(" ");
    mode.value = "word";
  };

  return (
    <>
      <div class="simulate-controls">
        <span class="spacer" />
        <button
          type="button"
          class="button"
          aria-disabled={history.length === 0}
          onClick={() => back(Math.max(0, history.length - 1))}
        >
          <Icon name="undo" /> Undo
        </button>
        <button type="button" class="button" aria-disabled={history.length === 0} onClick={() => back(0)}>
          <Icon name="first" /> Restart
        </button>
      </div>
      <div aria-live="polite">
        {problem && (
          <p class="simulate-verdict error">
            <Prose text={problem} />
          </p>
        )}
      </div>
      {situation && (
        <div class={pending ? "simulate-body outdated" : "simulate-body"}>
          <section class="offers" aria-label="Next steps">
            <h3 ref={heading} tabIndex={-1}>
              Pick the next step <span class="hint">and the delay before it</span>
            </h3>
            {starts.length > 0 && (
              <label class="start-choice">
                Start in
                <select value={choices[0] ?? starts[0]?.[0]} onChange={(event) => choose([event.currentTarget.value])}>
                  {starts.map(([choice, state]) => (
                    <option value={choice}>{state}</option>
                  ))}
                </select>
              </label>
            )}
            {remarks.map((remark) => (
              <p class="situation-remark">
                <Prose text={remark} />
              </p>
            ))}
            <ul key={made}>
              {offers.map((offer) => (
                <Row
                  key={offer.prefix}
                  offer={offer}
                  reach={1.25 * Math.max(...ends) || 1}
                  onTake={(choice) => choose([...choices, choice])}
                  onPoint={setPointedAt}
                />
              ))}
            </ul>
          </section>
          <Situation
            situation={situation}
            history={history}
            at={history.length}
            action="Go back to here"
            onSelect={back}
          >
            {letters.length > 0 && (
              <button type="button" class="link" onClick={asWord}>
                Edit it as a timed word
              </button>
            )}
          </Situation>
        </div>
      )}
    </>
  );
}
