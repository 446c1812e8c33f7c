import { batch, effect } from "@preact/signals";
import { seekingRun } from "./document";
import { current } from "./model";
import { checks } from "./queries";
import { hasRun, isAnswered, type Result, resultOf } from "./results";
import { check, cycle, labels } from "./view";

/** When an example is opened, selects its first check that has a run to show. */
export function selectFirstRun() {
  effect(() => {
    if (!seekingRun.value || !current.value) return;
    const first = checks.value.find((asked) => !isAnswered(asked) || hasRun(resultOf(asked) as Result));
    if (first && !isAnswered(first) && check.value === null) return;
    batch(() => {
      seekingRun.value = false;
      if (first && labels.value === null && !cycle.value) check.value ??= first.check;
    });
  });
}
