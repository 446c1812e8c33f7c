import { computed } from "@preact/signals";
import { inspection, model } from "./model";
import { results } from "./results";
import { running } from "./search";

let shown = false;

/** The visit's first answer, error or count has been shown. Downloads that are not needed for it wait for this. */
export const firstAnswerShown = computed(() => {
  shown ||= Boolean((inspection.value && !model.value) || results.value.size > 0 || running.value?.progress);
  return shown;
});
