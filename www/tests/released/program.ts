// A program written against the npm package 0.1.0, which uses every export. Never change it.
// It prints what the manual promises to keep, and so none of the sentences.

import init, {
  type Answer,
  type Cause,
  Checker,
  check,
  type Decision,
  type Diagnostic,
  decode,
  type Interval,
  initSync,
  type Mend,
  type Options,
  type Order,
  type Progress,
  type Pruning,
  type Report,
  type Run,
  type Severity,
  type SourceRange,
  type State,
  type Stats,
  type Step,
  type TakenEdge,
  type Verdict,
} from "zonelab";

const SERVER = `event request, reply
process Server {
  clock x
  int served in 0..1
  initial location idle
  location busy invariant x <= 4
  idle -> busy on request when x == 1 do reset x
  busy -> idle on reply when x == 4 do reset x, served := 1
}
check "within 4" always on request: until(reply) <= 4
check "within 3" always on request: until(reply) <= 3`;

const WALK = `system:walk
event:a
clock:1:x
process:P
location:P:home{initial:}
location:P:away{labels: far}
edge:P:home:away:a{provided: x==2}`;

const COUNTER = `int n in 0..1000000000
process P { initial location here  here -> here do n := n + 1 }
check "small" never n < 0`;

const counts = ({ visited, stored, discrete, transitions }: Stats) => [visited, stored, discrete, transitions];
const state = ({ locations, ints, clocks }: State) => ({ locations, ints, clocks });
const edge = ({ process, source, target, event, line, index }: TakenEdge) => [
  process,
  source,
  target,
  event,
  line,
  index,
];
const step = ({ delay, time, edges, state: after }: Step) => ({
  delay,
  time,
  edges: edges.map(edge),
  state: state(after),
});
const interval = ({ clock, from, to, deadline }: Interval) => [clock, from, to, deadline];
const decision = ({ step, values, intervals }: Decision) => ({ step, values, intervals: intervals.map(interval) });
const place = ({ line, column, endLine, endColumn, from, to }: SourceRange) => [
  line,
  column,
  endLine,
  endColumn,
  from,
  to,
];
const mended = (text: string, { from, to, replacement }: Mend) => text.slice(0, from) + replacement + text.slice(to);

function run({ initial, steps, finalDelay, duration, end, decided }: Run) {
  const times = { finalDelay, duration };
  return {
    ...times,
    initial: state(initial),
    steps: steps.map(step),
    end: state(end),
    decided: decided && decision(decided),
  };
}

function answer({ query, holds, summary, witness, ...rest }: Answer) {
  const verdict: Verdict = rest.verdict;
  const cause: Cause | undefined = rest.cause;
  return {
    query,
    verdict,
    holds,
    cause,
    summary: typeof summary,
    reason: typeof rest.reason,
    witness: witness && run(witness),
  };
}

function diagnostic(found: Diagnostic) {
  const severity: Severity = found.severity;
  return { severity, message: typeof found.message, place: place(found) };
}

const report = ({ version, results, diagnostics }: Report) => ({
  version,
  results: results.map(answer),
  diagnostics: diagnostics.map(diagnostic),
});

function countsByPruning() {
  const order: Order = "bfs";
  const prunings: Pruning[] = ["simulation", "inclusion", "none"];
  return prunings.map((pruning) =>
    check(WALK, { labels: [], order, pruning }).results.map(({ stats }) => counts(stats)),
  );
}

function misspelt() {
  const text = SERVER.replace("idle -> busy", "idle -> bussy");
  const found = check(text);
  const mend = found.diagnostics[0]?.mend;
  return { report: report(found), mendRestoresIt: mend && mended(text, mend) === SERVER };
}

function inSlices(text: string, options: Options) {
  const checker = new Checker(text, options);
  while (!checker.advance());
  const end = { progress: checker.progress(), report: report(checker.report()) };
  checker.free();
  return end;
}

function stopped() {
  const checker = new Checker(COUNTER);
  while (!checker.progress()?.stats.visited) checker.advance();
  const { query, index, count, waiting }: Progress = checker.progress() as Progress;
  checker.stop();
  return { progress: [query, index, count, typeof waiting], report: report(checker.report()) };
}

function throws(act: () => unknown): boolean {
  try {
    act();
    return false;
  } catch {
    return true;
  }
}

/** `module` holds the bytes of the export `zonelab/zonelab_bg.wasm`. */
export async function main(module: BufferSource) {
  initSync({ module });
  await init();
  return {
    checks: report(check(SERVER, { order: "bfs" })),
    labels: report(check(WALK, { labels: ["far"], order: "dfs" })),
    counts: countsByPruning(),
    misspelt: misspelt(),
    limits: [{ maxNodes: 10 }, { timeout: 0.01 }, { maxMemory: 1 }].map((limit) => report(check(COUNTER, limit))),
    inSlices: inSlices(SERVER, { check: "within 4", order: "auto" }),
    stopped: stopped(),
    decoded: decode(new Uint8Array([0xff, 0xfe, 0x23, 0, 0x64, 0x22])),
    badOptions: [report(check(SERVER, { maxNodes: -1 })), throws(() => new Checker(SERVER, { maxNodes: -1 }))],
  };
}
