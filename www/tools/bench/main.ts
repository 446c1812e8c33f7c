// Explores each model of a folder in full, or searches it for a cycle: natively, in Chromium, and with the peers.
// docs/performance.md describes the variables that it reads.

import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { chromium } from "@playwright/test";
import { WARM_UP } from "../../src/core/warm-up.ts";
import { launchOptions } from "../browser.ts";
import { serve } from "../server.ts";
import { type Model, modelsIn, ownModels } from "./models.ts";
import { type Measurement, native, peer, type Runner, tab } from "./runners.ts";

/** Paths are given from the root of the project. */
const variable = (name: string) => (process.env[name] ? resolve("..", process.env[name]) : undefined);
const RUNS = Number(process.env.RUNS || 3);

interface Row {
  model: Model;
  native: Measurement;
  tab: Measurement;
  /** In a tab, without the warm-up that the page does. */
  cold: Measurement;
  peer?: Measurement;
}

/** The quickest of several runs. A long run is steady enough to stand alone. */
async function best(run: Runner, model: Model): Promise<Measurement> {
  let quickest = await run(model, model.question);
  for (let round = 1; round < RUNS && quickest.seconds < 5; round++) {
    const next = await run(model, model.question);
    if (next.seconds < quickest.seconds) quickest = next;
  }
  return quickest;
}

async function disagreements(row: Row, runners: Runner[]): Promise<string[]> {
  const found: string[] = [];
  const agree = (what: string, values: unknown[]) => {
    const known = values.filter((value) => value !== undefined);
    if (new Set(known).size > 1) found.push(`${row.model.name}: ${what}: ${known.join(", ")}`);
  };
  agree("verdict", [row.model.verdict, row.native.verdict, row.tab.verdict, row.peer?.verdict]);
  agree("discrete states", [row.model.discrete, row.native.stats.discrete, row.tab.stats.discrete]);
  const labels = row.model.question.cycle ? [] : row.model.labels;
  for (const query of [labels.slice(0, 1), ...(labels.length > 1 ? [labels] : [])].filter(({ length }) => length > 0)) {
    const verdicts: string[] = [];
    for (const run of runners) verdicts.push((await run(row.model, { labels: query, cycle: false })).verdict);
    agree(`labels ${query}`, verdicts);
  }
  return found;
}

const figure = (value: number | undefined, digits = 0) =>
  value === undefined
    ? ""
    : value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
const perTransition = ({ seconds, stats }: Measurement) => seconds / (stats.transitions ?? 1);
const ratio = (peer: Measurement | undefined, ours: Measurement) => peer && peer.seconds / ours.seconds;

const COLUMNS: Record<string, (row: Row) => string> = {
  Model: ({ model }) => model.name,
  Visited: ({ native }) => figure(native.stats.visited),
  Stored: ({ native }) => figure(native.stats.stored),
  "Native s": ({ native }) => figure(native.seconds, 3),
  MB: ({ native }) => figure(native.megabytes),
  "ns per transition": ({ native }) => figure(perTransition(native) * 1e9),
  "Tab s": ({ tab }) => figure(tab.seconds, 3),
  "Cold s": ({ cold }) => figure(cold.seconds, 3),
  "Tab MB": ({ tab }) => figure(tab.megabytes),
  "Peer visited": ({ peer }) => figure(peer?.stats.visited),
  "Peer s": ({ peer }) => figure(peer?.seconds, 3),
  "Peer MB": ({ peer }) => figure(peer?.megabytes),
  "Native ×": ({ peer, native }) => figure(ratio(peer, native), 1),
  "Tab ×": ({ peer, tab }) => figure(ratio(peer, tab), 1),
};
const printLine = (cells: string[]) => console.log(`| ${cells.join(" | ")} |`);

function printRatios(rows: Row[]): void {
  const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
  const compared = rows.flatMap(({ peer, ...row }) => (peer ? [{ ...row, peer }] : []));
  if (compared.length === 0) return;
  const times: Record<string, (row: Row) => number> = {
    native: (row) => row.native.seconds,
    tab: (row) => row.tab.seconds,
    "cold tab": (row) => row.cold.seconds,
  };
  for (const [ours, time] of Object.entries(times)) {
    const ratios = compared.map((row) => row.peer.seconds / time(row));
    const mean = Math.exp(sum(ratios.map(Math.log)) / ratios.length);
    const total = sum(compared.map((row) => row.peer.seconds)) / sum(compared.map(time));
    const [geometric, worst, overall] = [mean, Math.min(...ratios), total].map((value) => `${figure(value, 1)}×`);
    console.log(`${ours}, ${ratios.length} models: geometric mean ${geometric}, worst ${worst}, total time ${overall}`);
  }
}

function printTwins(rows: Row[]): void {
  for (const { model, native } of rows) {
    const twin = rows.find((row) => row.model.name === model.twin);
    const times = twin && figure(perTransition(native) / perTransition(twin.native), 2);
    if (twin) console.log(`${model.name}: ${times}× the native time for each transition of ${twin.model.name}`);
  }
}

const folder = variable("MODELS") ?? ownModels();
const site = await serve("wasm");
const browser = await chromium.launch(launchOptions);
const ours = [native(resolve("../target/release/zonelab")), tab(browser, site.address, WARM_UP)] as const;
const coldTab = tab(browser, site.address);
const rows: Row[] = [];
const problems: string[] = [];
try {
  printLine(Object.keys(COLUMNS));
  printLine(Object.keys(COLUMNS).map((_, index) => (index === 0 ? "---" : "--:")));
  for (const model of modelsIn(folder)) {
    const executable = model.peer && variable(model.peer.name.toUpperCase().replace("-", "_"));
    const theirs = model.peer && executable ? peer(executable, model.peer) : undefined;
    const row: Row = {
      model,
      native: await best(ours[0], model),
      tab: await best(ours[1], model),
      cold: await best(coldTab, model),
    };
    if (theirs) row.peer = await best(theirs, model);
    rows.push(row);
    printLine(Object.values(COLUMNS).map((cell) => cell(row)));
    problems.push(...(await disagreements(row, theirs ? [...ours, theirs] : [...ours])));
  }
} finally {
  await browser.close();
  await site.close();
  if (!process.env.MODELS) rmSync(folder, { recursive: true });
}
console.log();
printRatios(rows);
printTwins(rows);
console.log(problems.length > 0 ? `The answers differ:\n${problems.join("\n")}` : "The answers agree.");
process.exitCode = problems.length > 0 ? 1 : 0;
