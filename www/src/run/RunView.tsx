import "./run.css";
import { useRef, useState } from "preact/hooks";
import type { Diagnostic, Highlight, KeptRun } from "../../wasm/zonelab";
import { downloadSvg } from "../sharing/svg";
import { opened } from "../state/document";
import { highlightOf, useHighlight } from "../state/highlight";
import { current, model } from "../state/model";
import { query } from "../state/queries";
import { type Result, resultOf } from "../state/results";
import { searcher } from "../state/search";
import { useLatest } from "../state/use-view";
import { wholeNumber } from "../state/view";
import { Lazy } from "../ui/Lazy";
import { Menu, MenuItem } from "../ui/Menu";
import { Stepper } from "../ui/Stepper";
import { asSentence, capitalised, Formula, Prose } from "../ui/text";
import { step, which } from "./choice";
import { Narration } from "./Narration";
import { NoRun } from "./NoRun";
import { StepTable } from "./StepTable";
import { TimedWord } from "./TimedWord";
import { Timeline } from "./Timeline";

/** A long run is shown this many steps at a time. */
const PAGE = 40;
/** The curves drawn until the user chooses. */
const CURVES = 6;

const TIME_STOPS = "Time stops on this run, so the answer may not mean what it seems to.";

const loadEnding = () => import("./Ending");

function Run({ result, run, problem }: { result: Result; run: KeptRun; problem?: Diagnostic }) {
  const at = Math.min(wholeNumber(step.value) ?? run.focus, run.last);
  // Neighbouring pages share a moment, so that every delay is on one.
  const from = Math.floor(Math.max(0, at - 1) / PAGE) * PAGE;
  // The worker keeps only the runs of the current model.
  const kept = result.model === model.value;
  const check = query.value && "check" in query.value ? query.value.check : undefined;
  const load = () => searcher.view(result.model.text, "timeline", { run: run.id, from, to: from + PAGE, check });
  const { data: stretch, error, pending } = useLatest(kept ? load : undefined, [run, from]);
  const moment = stretch?.moments.find(({ number }) => number === at) ?? stretch?.moments[0];
  const [variable, setVariable] = useState<string>();
  const [chosen, setChosen] = useState<string[]>();
  const [pointedAt, setPointedAt] = useState<Highlight>();
  const svg = useRef<SVGSVGElement>(null);

  useHighlight(
    moment && {
      edges: highlightOf(pointedAt).edges ?? moment.edges.map(({ process, index }) => ({ process, index })),
      locations: stretch?.processes.map((process, column) => ({ process, location: moment.locations[column] ?? "" })),
      variables: variable ? [variable] : [],
      lasso: stretch?.lasso,
    },
  );
  if (!stretch || !moment) return error ? <p class="blank">{capitalised(error)}</p> : null;

  const names = stretch.clocks.map(({ name }) => name);
  const read = stretch.decided?.values.map(([name]) => name).filter((name) => names.includes(name)) ?? [];
  const drawn = chosen ?? [...new Set([...read, ...names])].slice(0, CURVES);
  const toggle = (name: string) =>
    setChosen(drawn.includes(name) ? drawn.filter((other) => other !== name) : [...drawn, name]);
  const select = (number: number, name?: string) => {
    step.value = String(number);
    setVariable(name);
    if (name && names.includes(name) && !drawn.includes(name)) toggle(name);
  };
  const answer = problem ? undefined : result.outcome?.answer;
  const titleOf = (name: string) => stretch.clocks.find((clock) => clock.name === name)?.title ?? name;
  const position =
    at === 0
      ? "Start"
      : at > run.steps
        ? stretch.lasso
          ? "Wait"
          : "End"
        : `Step ${at.toLocaleString("en")} of ${run.steps.toLocaleString("en")}`;

  return (
    <div class={run.ending ? "run explained" : "run"}>
      <div class="run-controls">
        <Stepper value={at} last={run.last} valueText={position} onChange={select} />
        <span class="run-position">{position}</span>
        <span class="spacer" />
        {names.length > 1 && (
          <Menu
            label={drawn.length < names.length ? `Clocks (${drawn.length} of ${names.length})` : "Clocks"}
            align="end"
          >
            <div class="clock-choice">
              {names.map((name) => (
                <label class="chip">
                  <input type="checkbox" checked={drawn.includes(name)} onChange={() => toggle(name)} />
                  <span>
                    <Formula text={titleOf(name)} />
                  </span>
                </label>
              ))}
            </div>
          </Menu>
        )}
        <Menu label="Export" align="end">
          <MenuItem
            label="SVG"
            hint="The timeline as a picture"
            onClick={() => svg.current && downloadSvg(svg.current, "run")}
          />
        </Menu>
      </div>
      <p class="run-sentence" aria-live="polite">
        <Narration moment={moment} stretch={stretch} answer={answer} />{" "}
        {problem && at === run.last && (
          <b class={`run-${problem.severity}`}>
            <Prose text={problem.severity === "error" ? asSentence(problem.message) : TIME_STOPS} />
          </b>
        )}
      </p>
      <div class={pending || (!kept && current.value) ? "run-body outdated" : "run-body"}>
        {run.ending && (
          <Lazy
            load={loadEnding}
            props={{
              text: kept ? result.model.text : undefined,
              run,
              check: answer && check,
              onSelect: select,
              onPoint: setPointedAt,
            }}
          />
        )}
        <TimedWord moments={stretch.moments} lasso={stretch.lasso} last={run.last} at={at} onSelect={select} />
        <Timeline stretch={stretch} clocks={drawn} at={at} variable={variable} svgRef={svg} onSelect={select} />
        <StepTable
          stretch={stretch}
          mark={answer?.bound ? "measured" : run.ending && !stretch.decided?.finding ? undefined : "decides"}
          at={at}
          variable={variable}
          onSelect={select}
        />
      </div>
    </div>
  );
}

export default function RunView() {
  const result = query.value && resultOf(query.value);
  const { witness, findings = [] } = result?.outcome ?? {};
  const problem = which.value === "problem" || !witness ? findings.find(({ run }) => run) : undefined;
  const run = problem?.run ?? witness;
  return result && run ? (
    <Run
      key={`${opened.value} ${JSON.stringify(query.value)}`}
      result={result}
      run={run}
      problem={problem?.diagnostic}
    />
  ) : (
    <NoRun />
  );
}
