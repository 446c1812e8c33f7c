import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { graphvizVersion } from "@viz-js/viz";
import type { Plugin } from "vite";

interface Work {
  title: string;
  licence: string;
  text: string;
}

function licenceTexts(folder: string): string {
  const paths = readdirSync(folder)
    .filter((name) => /^(licen[cs]e|copying|notice)/i.test(name))
    .map((name) => join(folder, name));
  const files = paths.filter((path) => statSync(path).isFile());
  return files.map((path) => readFileSync(path, "utf8").trim()).join("\n\n");
}

function npmPackages(): Work[] {
  const lock: Record<string, { dev?: boolean }> = JSON.parse(readFileSync("package-lock.json", "utf8")).packages;
  const folders = Object.keys(lock).filter((folder) => folder && !lock[folder]?.dev);
  return folders.map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const credit = author ? `By ${author.name ?? author}. ` : "";
    const text = licenceTexts(folder) || `${credit}Its package carries no text of the licence.`;
    return { title: `${name} ${version}`, licence: license, text };
  });
}

function crates(): Work[] {
  const cargo = (words: string) =>
    execFileSync("cargo", words.split(" "), { cwd: "..", encoding: "utf8", maxBuffer: 1 << 28 });
  const target = "wasm32-unknown-unknown";
  const tree = cargo(`tree --no-default-features --target ${target} --edges normal,no-proc-macro --prefix none`);
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const packages: { name: string; version: string; license: string; manifest_path: string }[] = JSON.parse(
    cargo(`metadata --format-version 1 --no-default-features --filter-platform ${target}`),
  ).packages;
  return packages
    .filter(({ name, version }) => name !== "zonelab" && linked.has(`${name} v${version}`))
    .map(({ name, version, license, manifest_path }) => ({
      title: `${name} ${version}`,
      licence: license,
      text: licenceTexts(dirname(manifest_path)),
    }));
}

const rust: Work = {
  title: "The Rust standard library",
  licence: "MIT OR Apache-2.0",
  text: "Copyright The Rust Project Contributors. Source: https://github.com/rust-lang/rust",
};

/** What @viz-js/viz has compiled into itself. */
const withinViz: Work[] = [
  {
    title: `Graphviz ${graphvizVersion}`,
    licence: "Eclipse Public License",
    text: "Object code within @viz-js/viz. Licence: https://graphviz.org/license/\nSource: https://graphviz.org/download/source/",
  },
  {
    title: "Expat",
    licence: "MIT",
    text: "Object code within @viz-js/viz. Source and licence: https://libexpat.github.io",
  },
];

function print(works: Work[]): string {
  // Many works share one text, to the letter.
  const byText = new Map<string, string[]>();
  for (const { title, licence, text } of works)
    byText.set(text, [...(byText.get(text) ?? []), `${title} (${licence})`]);
  const sections = [...byText].map(([text, titles]) => `${titles.join("\n")}\n\n${text}`);
  const own = `zonelab\n\n${readFileSync("../LICENSE", "utf8").trim()}\n\nIt bundles the works below.`;
  return `${[own, ...sections].join(`\n\n${"=".repeat(80)}\n`)}\n`;
}

/** The notices of what the wasm module links. */
export const moduleNotices = () => print([rust, ...crates()]);

/** Emits the notices of all that the site bundles. */
export function notices(): Plugin {
  return {
    name: "notices",
    apply: "build",
    generateBundle() {
      const source = print([...npmPackages(), ...withinViz, rust, ...crates()]);
      this.emitFile({ type: "asset", fileName: "notices.txt", source });
    },
  };
}
