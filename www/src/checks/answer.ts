// The words, icon and colour that show the state of a query.

import type { Bound, Doubt, Stats } from "../../wasm/zonelab";
import { extremeOf, isExploration, keyOf, outlineOf, type Query } from "../state/queries";
import { isCurrent, postponed, resultOf } from "../state/results";
import { isVacuityTest, running } from "../state/search";
import type { IconName } from "../ui/Icon";
import { asSentence, capitalised } from "../ui/text";

export interface Wording {
  /** Absent until the answer is current. */
  verdict?: "reachable" | "unreachable" | "unknown" | "error";
  icon: IconName;
  tone: "good" | "bad" | "warn" | "plain";
  sentence: string;
  /** The answer to a `max` or a `min`, in a word or two. */
  value?: string;
  /** Why a check that holds, or a bound, is not to be trusted as it stands, in a word or two. */
  caveat?: string;
  stats?: Stats;
  outdated?: boolean;
  searching?: boolean;
  postponed?: boolean;
}

const CAVEATS: Record<Doubt, string> = { vacuous: "proves nothing", timeStops: "may mislead" };

export function titleOf(query: Query): string {
  if ("check" in query) return query.check;
  const labels = query.labels.join(", ");
  if (query.cycle) return labels ? `Cycle through ${labels}` : "Any cycle";
  return labels ? `Reach ${labels}` : "Explore everything";
}

function spelt(bound: Bound | undefined, extreme: "max" | "min"): string {
  if (!bound) return "no value";
  const number = bound.value.replace("inf", "∞").replace("-", "−");
  if (bound.attained || bound.value.endsWith("inf")) return number;
  return `just ${extreme === "max" ? "under" : "over"} ${number}`;
}

export function wordingOf(query: Query): Wording {
  const result = resultOf(query);
  const { key, long, progress } = running.value ?? {};
  if (!isCurrent(query) && long && key === keyOf(query)) {
    const sentence = isVacuityTest(progress)
      ? "No run breaks it. Making sure that this is not just because time stops or nothing happens…"
      : "Searching…";
    return { icon: "dots", tone: "plain", sentence, stats: progress?.stats, searching: true };
  }
  if (!result && postponed.value.includes(keyOf(query)))
    return {
      icon: "dots",
      tone: "plain",
      sentence: "Slow, so the others go first. Click to search now.",
      postponed: true,
    };
  if (!result) return { icon: "dots", tone: "plain", sentence: long ? "Waiting for its turn." : "Checking…" };

  const { outcome, stopped, failure } = result;
  const answer = outcome?.answer;
  let wording: Wording;
  if (stopped) {
    const sentence = "Unknown: you stopped the search.";
    wording = { verdict: "unknown", icon: "question", tone: "warn", sentence, stats: stopped.stats };
  } else if (failure) {
    wording = { verdict: "unknown", icon: "question", tone: "warn", sentence: `Unknown. ${failure}` };
  } else if (!answer) {
    const error = outcome?.findings.find(({ diagnostic }) => diagnostic.severity === "error");
    wording = {
      verdict: "error",
      icon: "error",
      tone: "bad",
      sentence: `Error: ${error?.diagnostic.message ?? "no answer"}`,
    };
  } else {
    const { verdict, holds, cause, summary, stats, bound, doubt } = answer;
    const extreme = extremeOf(query);
    const told = { verdict, sentence: capitalised(summary), stats, caveat: doubt && CAVEATS[doubt] };
    const refusal = outlineOf(query)?.refusal;
    if (refusal)
      wording = {
        verdict: "error",
        icon: "warning",
        tone: "warn",
        sentence: `Not checked. ${asSentence(refusal.message)}`,
      };
    else if (cause === "error") wording = { ...told, verdict: "error", icon: "error", tone: "bad" };
    else if (verdict === "unknown") wording = { ...told, icon: "question", tone: "warn" };
    else if (extreme) wording = { ...told, icon: "number", tone: "plain", value: spelt(bound, extreme) };
    else if (isExploration(query)) wording = { ...told, icon: "tick", tone: "plain" };
    else if (holds === undefined)
      wording = {
        ...told,
        icon: verdict === "unreachable" ? "barred" : "cycle" in query ? "loop" : "flag",
        tone: "plain",
      };
    else if (doubt) wording = { ...told, icon: "warning", tone: "warn" };
    else wording = { ...told, icon: holds ? "tick" : "close", tone: holds ? "good" : "bad" };
  }
  return isCurrent(query) ? wording : { ...wording, verdict: undefined, outdated: true };
}
