import { batch, computed, effect } from "@preact/signals";
import { seekingRun } from "./document";
import { current } from "./model";
import { checks, keyOf } from "./queries";
import { hasRun, isAnswered, postponed, type Result, resultOf } from "./results";
import { check, cycle, labels } from "./view";

/** No query is shown as selected yet, since the choice would jump from check to check as their answers arrive. */
export const choosingRun = computed(() => seekingRun.value && check.value === null && checks.value.length > 1);

/** When an example or an UPPAAL file is opened, selects its first check that has a run to show. */
export function selectFirstRun() {
  effect(() => {
    if (!seekingRun.value || !current.value) return;
    const first = checks.value.find((asked) =>
      isAnswered(asked) ? hasRun(resultOf(asked) as Result) : !postponed.value.includes(keyOf(asked)),
    );
    if (first && !isAnswered(first) && check.value === null) return;
    batch(() => {
      seekingRun.value = false;
      if (first && labels.value === null && !cycle.value) check.value ??= first.check;
    });
  });
}
