import { spawnSync } from "node:child_process";
import type { Browser } from "@playwright/test";
import type { Answer, Report, Stats } from "../../wasm/zonelab.js";
import type { Model, PeerSetting } from "./models.ts";

export interface Measurement {
  verdict: string;
  seconds: number;
  /** Unknown where GNU time is missing. */
  megabytes?: number;
  stats: Partial<Stats>;
  /** Of a second search in the same tab, as after an edit. */
  secondsAgain?: number;
}

/** Asks one tool for these labels, or with none for a full exploration. */
export type Runner = (model: Model, labels: string[]) => Promise<Measurement>;

const hasGnuTime = spawnSync("time", ["-f", "%M", "true"]).status === 0;

/** Runs a whole process, start-up and reading included. */
function execute(command: string[]): { output: string; seconds: number; megabytes?: number } {
  const [program = "", ...rest] = hasGnuTime ? ["time", "-f", "%M", ...command] : command;
  const start = performance.now();
  const { stdout, stderr, status, error } = spawnSync(program, rest, { encoding: "utf8", maxBuffer: 2 ** 30 });
  const seconds = (performance.now() - start) / 1000;
  if (error || status !== 0) throw new Error(`${command.join(" ")} failed: ${error ?? (stderr || stdout)}`);
  const megabytes = hasGnuTime ? Number(stderr.trim().split("\n").at(-1)) / 1024 : undefined;
  return { output: stdout, seconds, megabytes };
}

function only(report: Report): Pick<Answer, "verdict" | "stats"> {
  const [answer] = report.results;
  if (!answer) throw new Error(report.diagnostics[0]?.message);
  return { verdict: answer.verdict, stats: answer.stats };
}

export function native(executable: string): Runner {
  return async (model, labels) => {
    const { output, ...cost } = execute([executable, "check", model.path, "--json", "--labels", labels.join(",")]);
    return { ...only(JSON.parse(output)), ...cost };
  };
}

export function peer(executable: string, { algorithm, order }: PeerSetting): Runner {
  return async (model, labels) => {
    const query = labels.length > 0 ? ["-l", labels.join(",")] : [];
    const { output, ...cost } = execute([executable, "-a", algorithm, "-s", order, ...query, model.path]);
    const field = (name: string) => new RegExp(`^${name} (\\w+)`, "m").exec(output)?.[1];
    const verdict = { true: "reachable", false: "unreachable" }[field("REACHABLE") ?? ""] ?? "unknown";
    const stats = { visited: Number(field("VISITED_STATES")), stored: Number(field("STORED_STATES")) };
    return { verdict, stats, ...cost };
  };
}

/** Each run gets a new tab, so that its time includes the browser's compiling of the module. */
export function tab(browser: Browser, address: string): Runner {
  return async (model, labels) => {
    const page = await browser.newPage();
    await page.goto(`${address}zonelab.js`);
    const { report, ...cost } = await page.evaluate(
      async ({ text, labels }) => {
        const zonelab: typeof import("../../wasm/zonelab.js") = await import(location.href);
        const { memory } = await zonelab.default();
        const start = performance.now();
        const report = zonelab.check(text, { labels });
        const middle = performance.now();
        const megabytes = memory.buffer.byteLength / 2 ** 20;
        zonelab.check(text, { labels });
        return {
          report,
          megabytes,
          seconds: (middle - start) / 1000,
          secondsAgain: (performance.now() - middle) / 1000,
        };
      },
      { text: model.text, labels },
    );
    await page.close();
    return { ...only(report), ...cost };
  };
}
