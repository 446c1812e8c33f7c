import { applyMend, describeMend, reveal } from "../editor/handle";
import { showRun } from "../run/choice";
import { inspected, inspection } from "../state/model";
import { diagnostics, type Noted, type Query, resultOf } from "../state/search";
import { Icon } from "../ui/Icon";
import { asSentence, counted, Prose } from "../ui/text";

const SHOWN = 50;

function Problem({ diagnostic, runOf }: Noted) {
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

/** A warning with a run doubts one answer, and means little away from it. */
const isDoubt = ({ diagnostic, runOf }: Noted) => diagnostic.severity === "warning" && runOf !== undefined;

/** The warnings that belong under the answer to this query. */
export function Doubts({ asked }: { asked: Query }) {
  const findings = resultOf(asked)?.outcome?.findings ?? [];
  const doubts = findings.map(({ diagnostic, run }) => ({ diagnostic, runOf: run && asked })).filter(isDoubt);
  if (doubts.length === 0) return null;
  return (
    <ul class="doubts" aria-label="Doubts">
      {doubts.map((noted) => (
        <Problem {...noted} />
      ))}
    </ul>
  );
}

/** Errors, then warnings. If the text is `broken`, they stand in for the answer. */
export function Problems({ broken }: { broken?: boolean }) {
  const of = (severity: string) => diagnostics.value.filter(({ diagnostic }) => diagnostic.severity === severity);
  const errors = of("error");
  const all = [...errors, ...of("warning").filter((noted) => !isDoubt(noted))];
  if (all.length === 0 && !broken) return null;
  return (
    <div class={inspected.value ? "problems" : "problems outdated"}>
      {broken && (
        <p class="checks-note bad" role="status" data-verdict="error">
          {inspection.value?.failure ??
            `Not checked: the model has ${counted(errors.length, "error")}${errors.length > 1 ? ", the first" : ""} on line ${errors[0]?.diagnostic.line}.`}
        </p>
      )}
      <ul aria-label="Problems">
        {all.slice(0, SHOWN).map((noted) => (
          <Problem {...noted} />
        ))}
      </ul>
      {all.length > SHOWN && <p class="checks-note">And {all.length - SHOWN} more.</p>}
    </div>
  );
}
