import { titleOf, wordingOf } from "../checks/answer";
import { inspected, model } from "../state/model";
import { extremeOf, isExploration, keyOf, outlineOf, type Query, queries, query } from "../state/queries";
import { resultOf } from "../state/results";
import { tab } from "../state/view";
import { counted } from "../ui/text";
import { showRun } from "./choice";

/** The other tabs, by id, as this one offers them when it has no run to show. */
const OTHER_TABS = { zones: "Step through the search", simulate: "Drive the model yourself" };

/** A heading and a sentence on why there is nothing to step through. */
function explain(asked: Query): [string, string] {
  const { verdict, stats, searching, postponed } = wordingOf(asked);
  const answer = resultOf(asked)?.outcome?.answer;
  if (searching || postponed) return ["Searching for a run", "It appears here as soon as one is found."];
  if (answer?.verdict === "unreachable" && stats) {
    const effort = `The search covered every behaviour of the model, in ${counted(stats.stored, "zone")}`;
    if (outlineOf(asked)?.paths && stats.stored === 0)
      return ["The initial state decides this", "What a path does later makes no difference to the answer."];
    if (isExploration(asked)) {
      const advice = model.value?.outline.labels.length ? "Pick labels, or write a check," : "Write a check";
      return ["No run was asked for", `${effort}. ${advice} to ask for one.`];
    }
    if (extremeOf(asked)) return ["Nothing to measure", `${effort}, and the moment to measure at never comes.`];
    if ("cycle" in asked) return ["No such cycle", `${effort}, and none goes round for ever as asked.`];
    return answer.holds
      ? ["No run breaks this check", `${effort}, and found no counterexample.`]
      : ["No run gets there", `${effort}, and none is what was asked for.`];
  }
  if (verdict === "unknown") return ["No run was found so far", "The search was cut short, so there may still be one."];
  return verdict === "error" ? ["No run to show", "The check could not be made."] : ["", ""];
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
      <p>{sentence}</p>
      <div class="run-offers">
        {other && (
          <button type="button" class="button outlined" onClick={() => showRun(other)}>
            See the run of “{titleOf(other)}”
          </button>
        )}
        {offered.map(([id, label]) => (
          <button type="button" class="button outlined" onClick={() => (tab.value = id)}>
            {label}
          </button>
        ))}
      </div>
    </div>
  );
}
