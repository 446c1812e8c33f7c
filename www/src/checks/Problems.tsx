import type { Diagnostic } from "../../wasm/zonelab";
import { applyMend, describeMend, reveal } from "../editor/handle";
import { showRun } from "../run/choice";
import { type DiagnosticEntry, diagnostics } from "../state/diagnostics";
import { inspected, inspection, model } from "../state/model";
import type { Query } from "../state/queries";
import { resultOf } from "../state/results";
import { Icon } from "../ui/Icon";
import { asSentence, counted, Prose } from "../ui/text";

const SHOWN = 50;

function Problem({ diagnostic, runOf }: DiagnosticEntry) {
  const { severity, message, mend, line, column, to } = diagnostic;
  return (
    <li class={`problem ${severity === "error" ? "bad" : "warn"}`}>
      <span class="mark" role="img" aria-label={severity}>
        <Icon name={severity} />
      </span>
      <p>
        <Prose text={asSentence(message)} />{" "}
        {mend && (
          <button type="button" class="link" onClick={() => applyMend(mend)}>
            {describeMend(mend)}
          </button>
        )}{" "}
        {runOf && (
          <button type="button" class="link" onClick={() => showRun(runOf, "problem")}>
            See the run that leads there
          </button>
        )}
      </p>
      {to > 0 && (
        <button
          type="button"
          class="button place"
          title={`Go to line ${line}, column ${column}`}
          onClick={() => reveal(diagnostic)}
        >
          line {line}:{column}
        </button>
      )}
    </li>
  );
}

/** What to do about a query that is refused. Its row has the message. */
export function RefusalActions({ refusal }: { refusal: Diagnostic }) {
  const { mend, line } = refusal;
  return (
    <>
      {mend && (
        <button type="button" class="link" onClick={() => applyMend(mend)}>
          {describeMend(mend)}
        </button>
      )}{" "}
      <button type="button" class="link" onClick={() => reveal(refusal)}>
        Go to line {line}
      </button>
    </>
  );
}

const isRefusal = ({ diagnostic: { from, message } }: DiagnosticEntry) =>
  model.value?.outline.checks.some(({ refusal }) => refusal?.from === from && refusal.message === message);

/** A warning on the answer to one check is shown with that check alone. */
const isOnAnswer = ({ diagnostic: { severity, query } }: DiagnosticEntry) =>
  severity === "warning" && query !== undefined;

/** The warnings on an answer that its own sentence does not tell. */
export function AnswerWarnings({ asked }: { asked: Query }) {
  const findings = resultOf(asked)?.outcome?.findings ?? [];
  const warnings = findings.map(({ diagnostic }) => ({ diagnostic })).filter(isOnAnswer);
  if (warnings.length === 0) return null;
  return (
    <ul class="vacuity" aria-label="Warnings about this answer">
      {warnings.map((entry) => (
        <Problem {...entry} />
      ))}
    </ul>
  );
}

/** Errors, then warnings. If the text is `broken`, they stand in for the answer. */
export function Problems({ broken }: { broken?: boolean }) {
  const of = (severity: string) => diagnostics.value.filter(({ diagnostic }) => diagnostic.severity === severity);
  const errors = of("error").filter((entry) => broken || !isRefusal(entry));
  const all = [...errors, ...of("warning").filter((entry) => !isOnAnswer(entry))];
  if (all.length === 0 && !broken) return null;
  return (
    <div class={inspected.value ? "problems scrolls" : "problems scrolls outdated"}>
      {broken && (
        <p class="checks-note bad" role="status" data-verdict="error">
          {inspection.value?.failure ??
            `Not checked: the model has ${counted(errors.length, "error")}${errors.length > 1 ? ", the first" : ""} on line ${errors[0]?.diagnostic.line}.`}
        </p>
      )}
      <ul aria-label="Problems">
        {all.slice(0, SHOWN).map((entry) => (
          <Problem {...entry} />
        ))}
      </ul>
      {all.length > SHOWN && <p class="checks-note">And {all.length - SHOWN} more.</p>}
    </div>
  );
}
