// Packs the wasm module and its generated types as an npm package, in www/package.

import { execSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { moduleNotices } from "./notices.ts";

const crate = (key: string) => new RegExp(`^${key} = "(.*)"$`, "m").exec(readFileSync("../Cargo.toml", "utf8"))?.[1];

const manifest = {
  name: crate("name"),
  version: crate("version"),
  description: crate("description"),
  license: crate("license"),
  type: "module",
  types: "./index.d.ts",
  exports: {
    ".": { types: "./index.d.ts", node: "./node.js", default: "./index.js" },
    "./zonelab_bg.wasm": "./zonelab_bg.wasm",
  },
  engines: { node: ">=20" },
};

// The module also holds the views of the page, which are no part of the package's promise.
const index = 'export { Checker, check, decode, default, initSync } from "./zonelab.js";\n';
const reportTypes =
  "Answer, Cause, Decision, Diagnostic, Interval, Mend, Report, Run, Severity, SourceRange, State, Stats";
const otherTypes = "Options, Order, Progress, Pruning, Step, TakenEdge, Verdict";

// Node cannot fetch a file, so there the module is read from disk on import. `init()` then has nothing left to do.
const forNode = `import { readFileSync } from "node:fs";
import { initSync } from "./zonelab.js";

initSync({ module: readFileSync(new URL("./zonelab_bg.wasm", import.meta.url)) });

${index}`;

/** One section of the manual serves as the package's page. */
const section = /^## The npm package\n([\s\S]*?)^## /m.exec(readFileSync("../docs/interface.md", "utf8"))?.[1];
if (!section) throw new Error("docs/interface.md has no section on the npm package");

rmSync("package", { recursive: true, force: true });
mkdirSync("package");
for (const name of ["zonelab.js", "zonelab_bg.wasm"]) copyFileSync(`wasm/${name}`, `package/${name}`);
copyFileSync("../LICENSE", "package/LICENSE");
// The generated classes have a `Symbol.dispose`, which a user's compiler may not know by itself.
const types = `/// <reference lib="esnext.disposable" />\n${readFileSync("wasm/zonelab.d.ts", "utf8")}`;
writeFileSync("package/zonelab.d.ts", types);
writeFileSync("package/index.d.ts", `${index}export type { ${reportTypes}, ${otherTypes} } from "./zonelab.js";\n`);
writeFileSync("package/index.js", index);
writeFileSync("package/node.js", forNode);
writeFileSync("package/notices.txt", moduleNotices());
writeFileSync("package/README.md", `# zonelab\n\n${manifest.description}.\n${section}`);
writeFileSync("package/package.json", `${JSON.stringify(manifest, null, 2)}\n`);
// Through a shell, because on Windows npm is a batch file.
const tarball = execSync("npm pack --silent", { cwd: "package", encoding: "utf8" }).trim();
console.log(`Packed www/package/${tarball}`);
