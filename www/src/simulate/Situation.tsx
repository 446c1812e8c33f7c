import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Situation as State, Taken } from "../../wasm/zonelab";
import { Formula, Prose } from "../ui/text";

/** A long run shows this many steps, around the selected one. */
const STEPS = 60;

/** A broadcast may move many processes. Past this number, the last are only counted. */
const CHANGES = 5;

/** A move by its events and its processes. With neither, it is only a delay. */
export function MoveName({ events, changes: all }: { events: string; changes: string[] }) {
  const isLong = all.length > CHANGES;
  const changes = isLong ? [...all.slice(0, CHANGES - 1), `and ${all.length - CHANGES + 1} more`] : all;
  return (
    <span class="move-name" title={isLong ? all.join("\n") : undefined}>
      {events && <b class="event">{events} </b>}
      {changes.map((change, at) => (
        <>
          {at > 0 && " "}
          <span class={events ? "change hint" : "change"}>{at + 1 < changes.length ? `${change},` : change}</span>
        </>
      ))}
      {changes.length === 0 && <b>Wait</b>}
    </span>
  );
}

interface Props {
  situation: State;
  history: Taken[];
  /** How many of the steps lead to the situation. */
  at: number;
  /** What a click on a step does. */
  action: string;
  onSelect(steps: number): void;
  children?: ComponentChildren;
}

/** Where the run is, and how it got there. */
export function Situation({ situation, history, at, action, onSelect, children }: Props) {
  const { time, highlight, values, predictions } = situation;
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => {
    const current = list.current?.querySelector<HTMLElement>("[aria-current]");
    list.current?.scrollTo({ top: (current?.offsetTop ?? 0) - list.current.clientHeight / 2 });
  }, [at]);
  const first = Math.max(0, at - STEPS / 2);
  const steps = [undefined, ...history].slice(first, first + STEPS);
  return (
    <section class="situation" aria-label="State">
      <h3>At time {time}</h3>
      <div class="situation-values" aria-live="polite" tabIndex={values.length > 8 ? 0 : undefined}>
        <ul aria-label="Locations">
          {highlight.locations.map(([process, location]) => (
            <li>
              <span class="hint">{process} in</span> {location}
            </li>
          ))}
        </ul>
        {values.length > 0 && (
          <ul aria-label="Values">
            {values.map((value) => (
              <li>
                <Formula text={value} />
              </li>
            ))}
          </ul>
        )}
        {predictions.length > 0 && (
          <ul class="predictions" aria-label="Predictions">
            {predictions.map((prediction) => (
              <li>
                <Prose text={prediction} />
              </li>
            ))}
          </ul>
        )}
      </div>
      <h3>The run so far</h3>
      <ol class="history-list" aria-label="Steps" ref={list}>
        {steps.map((step, index) => (
          <li key={first + index}>
            <button
              type="button"
              title={action}
              aria-current={first + index === at ? "step" : undefined}
              onClick={() => onSelect(first + index)}
            >
              <span class="step-time">{step?.time ?? 0}</span> {step ? <MoveName {...step} /> : "Start"}
            </button>
          </li>
        ))}
      </ol>
      {children}
    </section>
  );
}
