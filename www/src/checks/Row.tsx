import { useLayoutEffect, useRef } from "preact/hooks";
import type { CheckOutline } from "../../wasm/zonelab";
import { showRun } from "../run/choice";
import { inspection } from "../state/model";
import type { Query } from "../state/queries";
import { resultOf, results } from "../state/results";
import { searchAgain, searchWithoutLimit } from "../state/search";
import { Icon } from "../ui/Icon";
import { counted, Prose } from "../ui/text";
import { titleOf, wordingOf } from "./answer";
import { AnswerWarnings, RefusalActions } from "./Problems";

interface RowProps {
  asked: Query;
  outline?: CheckOutline;
  selected: boolean;
  /** Makes this row's answer the page's status. */
  announces: boolean;
  onSelect(): void;
}

export function Row({ asked, outline, selected, announces, onSelect }: RowProps) {
  const { verdict, icon, tone, sentence, value, caveat, stats, outdated, searching, postponed } = wordingOf(asked);
  const result = resultOf(asked);
  const { comment, number, refusal } = outline ?? {};
  // Those who bring a TChecker file compare the counts with that tool's.
  const isLikeTChecker = "labels" in asked && inspection.value?.language === "tchecker";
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
        {value && <b class="check-value">{value}</b>} {caveat && <span class="check-caveat">{caveat}</span>}
      </span>
      <span class="check-size" title="A zone is a set of states. The search kept this many.">
        {stats && counted(stats.stored, "zone")}
      </span>
      {comment && <p class="check-comment">{comment}</p>}
      <div class="check-answer">
        <span
          role={announces ? "status" : undefined}
          data-verdict={announces ? verdict : undefined}
          aria-busy={!verdict}
        >
          <Prose text={caveat && !selected ? sentence.replace(/\. .*/, ".") : sentence} />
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
        {verdict && caveat && result?.outcome?.findings.some(({ run }) => run) && (
          <button type="button" class="link" onClick={() => showRun(asked, "problem")}>
            See where time stops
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
        {verdict && !caveat && <AnswerWarnings asked={asked} />}
        {stats && (searching || (selected && (isLikeTChecker || verdict === "unknown"))) && (
          <p class="check-counts">
            {stats.visited.toLocaleString("en")} visited · {stats.stored.toLocaleString("en")} stored ·{" "}
            {counted(stats.discrete, "discrete state")}
          </p>
        )}
      </div>
    </li>
  );
}
