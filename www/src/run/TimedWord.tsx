import type { Lasso, Moment } from "../../wasm/zonelab";
import { lapOf, wordSequel } from "./lasso";

interface Props {
  moments: Moment[];
  lasso?: Lasso;
  last: number;
  at: number;
  onSelect(moment: number): void;
}

/** The events with their times, spelt as the Simulate tab reads them. Silent steps are no part of it. */
export function TimedWord({ moments, lasso, last, at, onSelect }: Props) {
  const letters = moments.filter(({ events }) => events.length > 0);
  if (letters.length === 0) return null;
  const [cutBefore, cutAfter] = [moments[0]?.number !== 0, moments.at(-1)?.number !== last];
  const inLap = (lap: number) =>
    letters
      .filter(({ number }) => lapOf(lasso, number) === lap)
      .map(({ number, events, time }, index) => (
        <>
          {index > 0 && " "}
          {/* The table and the stepper serve the keyboard. */}
          <button
            type="button"
            tabIndex={-1}
            class={number === at ? "highlighted" : undefined}
            onClick={() => onSelect(number)}
          >
            <span class="event">{events.join(",")}</span>@{time}
          </button>
        </>
      ));
  const laps = lasso?.laps.map((_, lap) => inLap(lap)).filter((lap) => lap.length > 0) ?? [];
  return (
    <p class="timed-word">
      <span class="hint" title="The timed word: each event, with the time at which it happens">
        Events @ times
      </span>{" "}
      {cutBefore && "… "}
      {inLap(-1)}{" "}
      {laps.map((lap) => (
        <>
          <span class="lap">{lap}</span>{" "}
        </>
      ))}
      {cutAfter && "…"}
      {lasso && !cutAfter && laps.length > 0 && <span class="hint">{wordSequel(lasso)}</span>}
    </p>
  );
}
