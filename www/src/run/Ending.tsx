import "./ending.css";
import { useState } from "preact/hooks";
import type { Exit, Highlight, KeptRun } from "../../wasm/zonelab";
import { reveal } from "../editor/handle";
import { uncover } from "../shell/panes";
import { searcher } from "../state/search";
import { useLatest } from "../state/use-view";
import { capitalised, Formula, Prose } from "../ui/text";

export interface EndingProps {
  /** The model's text, while the worker still keeps its runs. */
  text?: string;
  run: KeptRun;
  check?: string;
  onSelect(moment: number): void;
  onPoint(edge?: Highlight): void;
}

function ExitRow({ exit, onPoint }: { exit: Exit } & Pick<EndingProps, "onPoint">) {
  const { change, event, blocked, text, highlight, at } = exit;
  // An edge that was clicked stays marked in the picture.
  const [wasClicked, setClicked] = useState(false);
  const leave = () => wasClicked || onPoint();
  const show = () => {
    setClicked(true);
    uncover("editor");
    requestAnimationFrame(() => reveal(at));
  };
  return (
    <li
      onPointerEnter={() => onPoint(highlight)}
      onPointerLeave={leave}
      onFocusIn={() => onPoint(highlight)}
      onFocusOut={leave}
    >
      <button type="button" class="link" title={`Go to this edge, on line ${at.line}`} onClick={show}>
        {change}
        {event && ` on ${event}`}
      </button>{" "}
      <b class={blocked ? "exit-blocked" : "exit-possible"}>{blocked ? "is blocked:" : "is possible"}</b>{" "}
      <Prose text={`${text}.`} />
    </li>
  );
}

/** Why a run that is stuck, or that goes on for ever, ends as it does. */
export default function Ending({ text, run, check, onSelect, onPoint }: EndingProps) {
  const load = text === undefined ? undefined : () => searcher.view(text, "ending", { run: run.id, check });
  const { data, error, pending } = useLatest(load, [run]);
  if (!data)
    return (
      <p class="ending hint" aria-busy={pending}>
        {error && capitalised(error)}
      </p>
    );
  const { heading, story, values, processes, omissions } = data;
  return (
    <details class="ending" open>
      <summary>
        <Prose text={heading} />
      </summary>
      <ol class="ending-story">
        {story.map(({ text, moment }) => (
          <li>
            <Prose text={text} />{" "}
            {story.length > 1 && (
              <button type="button" class="link" onClick={() => onSelect(moment)}>
                Go there
              </button>
            )}
          </li>
        ))}
      </ol>
      {processes.map(({ text, exits }) => (
        <div class="ending-process">
          <Prose text={text} />
          {exits.length > 0 && (
            <ul>
              {exits.map((exit) => (
                <ExitRow {...{ exit, onPoint }} />
              ))}
            </ul>
          )}
        </div>
      ))}
      {values.length > 0 && (
        <p class="hint">
          At the end of the run, <Formula text={values.join(", ")} />.
        </p>
      )}
      {omissions.length > 0 && (
        <p class="hint">
          <Prose text={omissions.join(" ")} />
        </p>
      )}
    </details>
  );
}
