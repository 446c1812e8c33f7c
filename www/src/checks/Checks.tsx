import "./checks.css";
import { Fragment } from "preact";
import { useRef, useState } from "preact/hooks";
import { editor } from "../editor/handle";
import { FillButton } from "../shell/fill";
import { diagnostics } from "../state/diagnostics";
import { choosingRun } from "../state/first-run";
import { current, inspected, inspection, model } from "../state/model";
import { keyOf, queries, query } from "../state/queries";
import { running, stop } from "../state/search";
import { selectQuery } from "../state/view";
import { Icon } from "../ui/Icon";
import { AddCheckMenu } from "./AddCheckMenu";
import { LabelPicker } from "./LabelPicker";
import { Problems } from "./Problems";
import { Row } from "./Row";

/** With more queries than this, those that are not selected are shown in brief. */
const MANY = 5;

export function Checks() {
  const broken = inspected.value && !current.value;
  const isUppaal = inspection.value?.language === "uppaal";
  const outlines = model.value?.outline.checks ?? [];
  // A file may ask one query twice, and then the row that was clicked is the selected one.
  const [clicked, setClicked] = useState(0);
  const keys = queries.value.map(keyOf);
  const key = query.value ? keyOf(query.value) : "";
  const selected = choosingRun.value ? -1 : keys[clicked] === key ? clicked : keys.indexOf(key);
  // The room that the rows and the warnings are sure of stays the same while the user types.
  const rows = useRef(0);
  if (!editor.view?.hasFocus && model.value) rows.current = keys.length + (diagnostics.value.length > 0 ? 2 : 0);
  return (
    <section class="checks" data-pane="checks" style={{ "--rows": rows.current }} aria-label="Checks">
      <div class="bar">
        <h2>Checks</h2>
        {model.value && <AddCheckMenu />}
        {running.value?.long && (
          <button type="button" class="button outlined stop" onClick={stop}>
            <Icon name="stop" /> Stop
          </button>
        )}
        <span class="spacer" />
        <FillButton pane="checks" />
      </div>
      <div class="checks-body scrolls">
        {broken && <Problems broken />}
        {!broken && selected < 0 && (
          <p class={query.value ? "visually-hidden" : "checks-note"} role="status">
            Checking…
          </p>
        )}
        {!broken && outlines.length === 0 && model.value?.outline.labels.length === 0 && (
          <div class="checks-hint">
            <p>
              This model has no checks yet. A check is a question about its runs.
              {isUppaal && " If it came with a .q file, open that too."}
            </p>
            <AddCheckMenu label="Add the first check" class="outlined" />
          </div>
        )}
        <LabelPicker />
        <ul class={isUppaal && queries.value.length > MANY ? "brief" : undefined}>
          {queries.value.map((asked, at) => {
            const outline = outlines[at - (queries.value.length - outlines.length)];
            return (
              <Fragment key={outline ? `${outline.number} ${outline.name}` : 0}>
                {outline?.headings.map((heading) => (
                  <li class="check-heading">
                    <h3 title={heading}>{heading}</h3>
                  </li>
                ))}
                <Row
                  {...{ asked, outline }}
                  selected={at === selected}
                  announces={at === selected && !broken}
                  onSelect={() => {
                    setClicked(at);
                    selectQuery(asked);
                  }}
                />
              </Fragment>
            );
          })}
        </ul>
      </div>
      {!broken && <Problems />}
    </section>
  );
}
