import { AddCheckMenu } from "../checks/AddCheckMenu";
import { titleOf, wordingOf } from "../checks/answer";
import { showTab } from "../shell/panes";
import { inspected, model } from "../state/model";
import { extremeOf, isExploration, keyOf, outlineOf, type Query, queries, query } from "../state/queries";
import { resultOf } from "../state/results";
import { Prose } from "../ui/text";
import { showRun } from "./choice";

/** The other tabs, by id, as this one offers them when it has no run to show. */
const OTHER_TABS = { zones: "Step through the search", simulate: "Run the model yourself" };

/** A heading and a sentence on why there is nothing to step through. */
function explain(asked: Query): [string, string] {
  const { verdict, stats, searching, postponed } = wordingOf(asked);
  const answer = resultOf(asked)?.outcome?.answer;
  if (searching || postponed) return ["Searching for a run", "It appears here as soon as one is found."];
  if (answer?.verdict === "unreachable" && stats) {
    const effort = "The search went through all that the model can do";
    if (answer.doubt === "vacuous") return ["This check proves nothing", answer.summary];
    if (outlineOf(asked)?.paths && stats.stored === 0)
      return ["The start decides this", "The condition settles it in the very first state, whatever happens later."];
    if (isExploration(asked)) {
      const advice = model.value?.outline.labels.length ? "Tick a label under Checks" : "Add a check";
      return ["No run was asked for", `${advice} to ask a question. A run that answers it appears here.`];
    }
    if (extremeOf(asked)) return ["Nothing to measure", `${effort}, and the moment to measure at never comes.`];
    if ("cycle" in asked) return ["No such cycle", `${effort}, and no run goes on for ever as asked.`];
    return answer.holds
      ? ["No run breaks this check", `${effort}, and the claim was true every time.`]
      : ["No run gets there", `${effort}, and never found what the check asks for.`];
  }
  if (verdict === "unknown")
    return [
      "No run was found so far",
      "The search was cut short, so there may still be one. Its answer under Checks says what to try.",
    ];
  return verdict === "error"
    ? ["No run to show", "The check could not be made. Its answer under Checks says why."]
    : ["", ""];
}

export function NoRun() {
  const asked = query.value;
  if (!asked) return <p class="blank">{inspected.value && "A run appears here once the model has no errors."}</p>;
  const [heading, sentence] = explain(asked);
  if (!heading) return null;
  const offered = Object.entries(OTHER_TABS).filter(([id]) => id !== "zones" || !outlineOf(asked)?.refusal);
  const other = queries.value.find((one) => keyOf(one) !== keyOf(asked) && resultOf(one)?.outcome?.witness);
  return (
    <div class="blank">
      <h3>{heading}</h3>
      <p>
        <Prose text={sentence} />
      </p>
      <div class="run-offers">
        {isExploration(asked) && model.value?.outline.checks.length === 0 && (
          <AddCheckMenu label="Ask a question" class="outlined" />
        )}
        {other && (
          <button type="button" class="button outlined" onClick={() => showRun(other)}>
            See the run of “{titleOf(other)}”
          </button>
        )}
        {offered.map(([id, label]) => (
          <button type="button" class="button outlined" onClick={() => showTab(id)}>
            {label}
          </button>
        ))}
      </div>
    </div>
  );
}
