import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface PeerSetting {
  /** Such as `tchecker` or `livergta-liveness`. The variable of that name, in capitals, gives its executable. */
  name: string;
  algorithm: string;
  order?: string;
}

/** As the options of the JSON interface put it. With no labels and no cycle, it asks for a full exploration. */
export interface Question {
  labels: string[];
  cycle: boolean;
}

export interface Model {
  name: string;
  /** For an UPPAAL file, the name that the same model has in another format. */
  twin?: string;
  path: string;
  text: string;
  /** The tool that reads this dialect, and how to run it. */
  peer?: PeerSetting;
  /** What is timed, and its verdict. */
  question: Question;
  verdict: string;
  /** The number of discrete states, where the folder gives it. */
  discrete?: number;
  /** The labels of its `#labels=` comment. */
  labels: string[];
}

const UPPAAL = /\.(xml|xta)$/;

/** Our own scalable models, and the values of their constant `N`. */
const SIZES: Record<string, number[]> = {
  "csma-cd": [9],
  dining: [7],
  fddi: [20],
  "fire-alarm": [14],
  fischer: [9, 10, 11, 12],
  "toy-eca": [120],
};

/** Writes the scalable models into a scratch folder. */
export function ownModels(): string {
  const folder = mkdtempSync(join(tmpdir(), "zonelab-bench-"));
  for (const [name, sizes] of Object.entries(SIZES)) {
    const text = readFileSync(`../models/${name}.zl`, "utf8");
    for (const size of sizes) {
      writeFileSync(join(folder, `${name}-${size}.zl`), text.replace(/^const N = \d+/m, `const N = ${size}`));
    }
  }
  return folder;
}

function usualPeer(file: string, text: string): PeerSetting | undefined {
  if (file.endsWith(".zl") || UPPAAL.test(file)) return undefined;
  if (text.includes("{{")) return { name: "prototype", algorithm: "gta_gsim", order: "bfs" };
  if (text.includes("gta_program")) return { name: "livergta", algorithm: "gtacovreach", order: "bfs" };
  return { name: "tchecker", algorithm: "covreach", order: "bfs" };
}

/** The rows of the folder's `peers.tsv`, by model. */
function settings(folder: string): Map<string, Record<string, string | undefined>> {
  const path = join(folder, "peers.tsv");
  const [header = [], ...rows] = (existsSync(path) ? readFileSync(path, "utf8") : "")
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  const records = rows.map((cells) => Object.fromEntries(header.map((column, index) => [column, cells[index]])));
  return new Map(records.map((record) => [record.model ?? "", record]));
}

export function modelsIn(folder: string): Model[] {
  const given = settings(folder);
  const files = readdirSync(folder).filter((file) => /\.(zl|tck|txt)$/.test(file) || UPPAAL.test(file));
  if (files.length === 0) throw new Error(`${folder} has no model that ends in .zl, .tck, .txt, .xml or .xta`);
  return files.sort(new Intl.Collator("en", { numeric: true }).compare).map((file) => {
    const path = join(folder, file);
    const text = readFileSync(path, "utf8");
    const { peer, algorithm, order, discrete, labels, answer } = given.get(file) ?? {};
    const stem = file.replace(/\.\w+$/, "");
    const cycle = peer?.endsWith("-liveness") ?? false;
    return {
      name: UPPAAL.test(file) ? file : stem,
      twin: UPPAAL.test(file) ? stem : undefined,
      path,
      text,
      peer: peer && algorithm ? { name: peer, algorithm, order } : usualPeer(file, text),
      question: { labels: cycle && labels ? labels.split(",") : [], cycle },
      verdict: cycle && answer === "yes" ? "reachable" : "unreachable",
      discrete: discrete ? Number(discrete) : undefined,
      labels: /^#\s*labels=(\S+)/m.exec(text)?.[1]?.split(/[:,]/) ?? [],
    };
  });
}
