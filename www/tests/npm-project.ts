// A project of its own that has installed the npm package from its tarball.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test as base } from "@playwright/test";

export class Project {
  readonly folder = mkdtempSync(join(tmpdir(), "zonelab-"));

  write(name: string, text: string) {
    writeFileSync(join(this.folder, name), text);
  }

  run(command: string, ...words: string[]): string {
    return execFileSync(command, words, { cwd: this.folder, encoding: "utf8" });
  }

  /** Runs one of the page's own tools, such as `tsc`. */
  runTool(name: string, ...words: string[]): string {
    return this.run(resolve("node_modules/.bin", name), ...words);
  }

  /** The value of an expression in Node, with the package's exports in scope. */
  evaluate(expression: string) {
    const script = `import { check, Checker, decode } from "zonelab";
      const thrown = (act) => { try { act(); } catch (error) { return String(error); } };
      console.log(JSON.stringify(${expression}));`;
    this.write("script.mjs", script);
    return JSON.parse(this.run("node", "script.mjs"));
  }
}

export const test = base.extend<object, { project: Project }>({
  project: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const project = new Project();
      const tarball = readdirSync("package").find((name) => name.endsWith(".tgz")) ?? "run `make package` first";
      project.write("package.json", '{ "type": "module" }');
      project.run("npm", "install", "--offline", "--no-audit", resolve("package", tarball));
      await use(project);
      rmSync(project.folder, { recursive: true });
    },
    { scope: "worker" },
  ],
});
