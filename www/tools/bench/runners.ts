import { spawnSync } from "node:child_process";
import type { Browser } from "@playwright/test";
import type { WARM_UP } from "../../src/core/warm-up.ts";
import type { Answer, Report, Stats } from "../../wasm/zonelab.js";
import type { Model, PeerSetting, Question } from "./models.ts";

type Glue = typeof import("../../wasm/zonelab.js");

export interface Measurement {
  verdict: string;
  seconds: number;
  /** Unknown where GNU time is missing. */
  megabytes?: number;
  stats: Partial<Stats>;
}

/** Asks one tool. A cycle may be a Zeno one, since the peers count those. */
export type Runner = (model: Model, question: Question) => Promise<Measurement>;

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
  return async (model, { labels, cycle }) => {
    const query = ["--labels", labels.join(","), ...(cycle ? ["--cycle", "--zeno"] : [])];
    const { output, ...cost } = execute([executable, "check", model.path, "--json", ...query]);
    return { ...only(JSON.parse(output)), ...cost };
  };
}

export function peer(executable: string, { algorithm, order }: PeerSetting): Runner {
  return async (model, { labels, cycle }) => {
    const query = [...(order ? ["-s", order] : []), ...(labels.length > 0 ? ["-l", labels.join(",")] : [])];
    const { output, ...cost } = execute([executable, "-a", algorithm, ...query, model.path]);
    const field = (name: string) => new RegExp(`^${name} (\\w+)`, "m").exec(output)?.[1];
    const verdict =
      { true: "reachable", false: "unreachable" }[field(cycle ? "CYCLE" : "REACHABLE") ?? ""] ?? "unknown";
    const stats = { visited: Number(field("VISITED_STATES")), stored: Number(field("STORED_STATES")) };
    return { verdict, stats, ...cost };
  };
}

/** Each run gets a new tab. Without `warmUp`, its time includes the browser's compiling of the module. */
export function tab(browser: Browser, address: string, warmUp?: typeof WARM_UP): Runner {
  return async (model, { labels, cycle }) => {
    const page = await browser.newPage();
    await page.goto(`${address}zonelab.js`);
    const { report, ...cost } = await page.evaluate(
      async ({ text, options, warmUp }) => {
        const module = await WebAssembly.compileStreaming(fetch("zonelab_bg.wasm"));
        // As on the page, the warm-up has an instance of its own, and shares only the compiled code.
        if (warmUp) {
          const other: Glue = await import(`${location.href}?warm-up`);
          await other.default({ module_or_path: module });
          for (const model of warmUp.models) other.check(model, warmUp.options);
          await new Promise((resolve) => setTimeout(resolve, 300));
        }
        const zonelab: Glue = await import(location.href);
        const { memory } = await zonelab.default({ module_or_path: module });
        const start = performance.now();
        const report = zonelab.check(text, options);
        return { report, seconds: (performance.now() - start) / 1000, megabytes: memory.buffer.byteLength / 2 ** 20 };
      },
      { text: model.text, options: { labels, cycle, zeno: cycle }, warmUp },
    );
    await page.close();
    return { ...only(report), ...cost };
  };
}
