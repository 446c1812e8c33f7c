import "./checks.css";
import { Fragment } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { CheckOutline } from "../../wasm/zonelab";
import { editor } from "../editor/handle";
import { showRun } from "../run/choice";
import { FillButton } from "../shell/fill";
import { diagnostics } from "../state/diagnostics";
import { choosingRun } from "../state/first-run";
import { current, inspected, inspection, model } from "../state/model";
import { keyOf, type Query, queries, query } from "../state/queries";
import { resultOf, results } from "../state/results";
import { running, searchAgain, searchWithoutLimit, stop } from "../state/search";
import { selectQuery } from "../state/view";
import { Icon } from "../ui/Icon";
import { counted, Prose } from "../ui/text";
import { AddCheckMenu } from "./AddCheckMenu";
import { titleOf, wordingOf } from "./answer";
import { LabelPicker } from "./LabelPicker";
import { Problems, RefusalActions, VacuityWarnings } from "./Problems";

/** With more queries than this, those that are not selected are shown in brief. */
const MANY = 5;

interface RowProps {
  asked: Query;
  outline?: CheckOutline;
  selected: boolean;
  /** Makes this row's answer the page's status. */
  announces: boolean;
  onSelect(): void;
}

function Row({ asked, outline, selected, announces, onSelect }: RowProps) {
  const { verdict, icon, tone, sentence, value, stats, outdated, searching, postponed } = wordingOf(asked);
  const result = resultOf(asked);
  const { comment, number, refusal } = outline ?? {};
  const row = useRef<HTMLLIElement>(null);
  useLayoutEffect(() => {
    const [item, list] = [row.current, row.current?.closest(".checks-body")];
    if (!selected || !item || !list) return;
    const lowest = item.offsetTop + item.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(item.offsetTop, Math.max(list.scrollTop, lowest));
    // Each answer makes its row taller, and may push this one out of view.
  }, [selected, verdict, results.value]);
  return (
    <li ref={row} class={`check ${tone} ${selected ? "selected" : ""} ${outdated ? "outdated" : ""}`}>
      <span class={searching ? "mark spinner" : "mark"}>{!searching && <Icon name={icon} />}</span>
      <span class="check-title">
        <button
          type="button"
          class={number ? "check-name formula" : "check-name"}
          aria-current={selected}
          onClick={() => selected || onSelect()}
        >
          {titleOf(asked)}
        </button>{" "}
        {value && <b class="check-value">{value}</b>}
      </span>
      <span class="check-size" title="The sets of states that the search kept">
        {stats && counted(stats.stored, "zone")}
      </span>
      {comment && <p class="check-comment">{comment}</p>}
      <div class="check-answer">
        <span
          role={announces ? "status" : undefined}
          data-verdict={announces ? verdict : undefined}
          aria-busy={!verdict}
        >
          <Prose text={sentence} />
        </span>{" "}
        {postponed && (
          <button type="button" class="link" onClick={onSelect}>
            Search now
          </button>
        )}
        {verdict && refusal && <RefusalActions refusal={refusal} />}
        {verdict && result?.outcome?.witness && (
          <button type="button" class="link" onClick={() => showRun(asked)}>
            See the run
          </button>
        )}
        {verdict === "unknown" && !result?.outcome && (
          <button type="button" class="link" onClick={() => searchAgain(asked)}>
            Search again
          </button>
        )}
        {verdict === "unknown" && result?.outcome?.answer?.cause === "nodes" && (
          <button type="button" class="link" onClick={() => searchWithoutLimit(asked)}>
            Search until I stop it
          </button>
        )}
        {selected && verdict && <VacuityWarnings asked={asked} />}
        {stats && (searching || (selected && ("labels" in asked || verdict === "unknown"))) && (
          <p class="check-counts">
            {stats.visited.toLocaleString("en")} visited · {stats.stored.toLocaleString("en")} stored ·{" "}
            {counted(stats.discrete, "discrete state")}
          </p>
        )}
      </div>
    </li>
  );
}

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
