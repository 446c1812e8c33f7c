import type { Moment } from "../../wasm/zonelab";

interface Props {
  moments: Moment[];
  last: number;
  at: number;
  onSelect(moment: number): void;
}

/** The events with their times, spelt as the Simulate tab reads them. Silent steps are no part of it. */
export function TimedWord({ moments, last, at, onSelect }: Props) {
  const letters = moments.filter(({ events }) => events.length > 0);
  const [cutBefore, cutAfter] = [moments[0]?.number !== 0, moments.at(-1)?.number !== last];
  return (
    <p class="timed-word">
      <span class="hint">Timed word</span> {cutBefore && "… "}
      {letters.map(({ number, events, time }) => (
        <>
          {/* The table and the stepper serve the keyboard. */}
          <button
            type="button"
            tabIndex={-1}
            class={number === at ? "highlighted" : undefined}
            onClick={() => onSelect(number)}
          >
            <span class="event">{events.join(",")}</span>@{time}
          </button>{" "}
        </>
      ))}
      {letters.length === 0 && (
        <span class="hint">(empty: {last === 0 ? "the run has no steps" : "these steps have no events"})</span>
      )}
      {cutAfter && "…"}
    </p>
  );
}
