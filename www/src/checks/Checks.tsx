import "./checks.css";
import { useLayoutEffect, useRef } from "preact/hooks";
import { showRun } from "../run/choice";
import { current, inspected, model } from "../state/model";
import { keyOf, type Query, queries, query } from "../state/queries";
import { resultOf, results } from "../state/results";
import { running, searchAgain, searchWithoutLimit, stop } from "../state/search";
import { selectQuery } from "../state/view";
import { Icon } from "../ui/Icon";
import { counted, Prose } from "../ui/text";
import { titleOf, wordingOf } from "./answer";
import { ClassBadge } from "./ClassBadge";
import { LabelPicker } from "./LabelPicker";
import { Problems, VacuityWarnings } from "./Problems";

/** `announces` makes this row's answer the page's status. */
function Row({ asked, selected, announces }: { asked: Query; selected: boolean; announces: boolean }) {
  const { verdict, icon, tone, sentence, value, stats, outdated, searching } = wordingOf(asked);
  const result = resultOf(asked);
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
        <button type="button" class="check-name" aria-current={selected} onClick={() => selected || selectQuery(asked)}>
          {titleOf(asked)}
        </button>{" "}
        {value && <b class="check-value">{value}</b>}
      </span>
      <span class="check-size" title="The sets of states that the search kept">
        {stats && counted(stats.stored, "zone")}
      </span>
      <div class="check-answer">
        <span
          role={announces ? "status" : undefined}
          data-verdict={announces ? verdict : undefined}
          aria-busy={!verdict}
        >
          <Prose text={sentence} />
        </span>{" "}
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
  const selected = query.value && keyOf(query.value);
  return (
    <section class="checks" aria-label="Checks">
      <div class="bar">
        <h2>Checks</h2>
        {running.value?.long && (
          <button type="button" class="button outlined stop" onClick={stop}>
            <Icon name="stop" /> Stop
          </button>
        )}
        <span class="spacer" />
        {model.value && <ClassBadge outline={model.value.outline} />}
      </div>
      <div class="checks-body">
        {broken && <Problems broken />}
        {!broken && !query.value && (
          <p class="checks-note" role="status">
            Checking…
          </p>
        )}
        <LabelPicker />
        <ul>
          {queries.value.map((asked) => (
            <Row
              key={"check" in asked ? asked.check : 0}
              asked={asked}
              selected={keyOf(asked) === selected}
              announces={keyOf(asked) === selected && !broken}
            />
          ))}
        </ul>
      </div>
      {!broken && <Problems />}
    </section>
  );
}
