// The npm package, installed from its tarball in a project of its own.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, test } from "@playwright/test";
import { serve } from "../tools/server.ts";
import { ALARM, ENDLESS, SERVER } from "./models.ts";

let project: string;
const run = (command: string, ...words: string[]) => execFileSync(command, words, { cwd: project, encoding: "utf8" });
const tool = (name: string) => resolve("node_modules/.bin", name);

/** The value of an expression in Node, with the package's exports in scope. */
function inNode(expression: string) {
  const script = `import { check, Checker, decode } from "zonelab";
    const thrown = (act) => { try { act(); } catch (error) { return String(error); } };
    console.log(JSON.stringify(${expression}));`;
  writeFileSync(join(project, "script.mjs"), script);
  return JSON.parse(run("node", "script.mjs"));
}

test.beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "zonelab-"));
  const tarball = readdirSync("package").find((name) => name.endsWith(".tgz")) ?? "run `make package` first";
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  run("npm", "install", "--offline", "--no-audit", resolve("package", tarball));
});

test.afterAll(() => rmSync(project, { recursive: true }));

test("Node checks a model, and gets the report that the command prints", () => {
  for (const model of [SERVER, ALARM, "clock x,"]) {
    const { stdout } = spawnSync("../target/debug/zonelab", ["check", "-", "--json"], {
      input: model,
      encoding: "utf8",
    });
    expect(inNode(`check(${JSON.stringify(model)})`)).toEqual(JSON.parse(stdout));
  }
  const [answer] = inNode(`check(${JSON.stringify(SERVER)}, { check: "within 3", order: undefined })`).results;
  expect(answer).toMatchObject({ query: "within 3", verdict: "reachable", holds: false });
});

test("it exports what is promised, and no more", () => {
  const names = inNode('Object.keys(await import("zonelab"))');
  expect(names).toEqual(["Checker", "check", "decode", "default", "initSync"]);
});

test("a search can be limited, sliced and stopped", () => {
  const model = JSON.stringify(ENDLESS);
  const limited = inNode(
    `[{ maxNodes: 50 }, { timeout: 0.05 }].map((limit) => check(${model}, { check: "sum", ...limit }).results[0])`,
  );
  expect(limited).toMatchObject([
    { verdict: "unknown", holds: null, cause: "nodes" },
    { verdict: "unknown", holds: null, cause: "time" },
  ]);
  const [progress, report] = inNode(`(() => {
    const checker = new Checker(${model}, { check: "sum" });
    while (!checker.progress()?.stats.visited) checker.advance();
    return [checker.progress(), (checker.stop(), checker.report())];
  })()`);
  expect(progress.query).toBe("sum");
  expect(report.results).toMatchObject([{ verdict: "unknown", cause: "stopped" }]);
});

test("bad arguments get errors that name the cause, and the module lives on", () => {
  const refusal = (args: string) => `check(${args}).diagnostics[0].message`;
  const messages = inNode(`[
    ${refusal('"", { maxnodes: 3 }')}, ${refusal('"", { order: "random" }')}, ${refusal('"", { maxNodes: -1 }')},
    ${refusal('"", [1]')}, ${refusal("42")}, ${refusal('"process P { initial location a }", { timeout: NaN }')},
    thrown(() => new Checker("", "bfs")), thrown(() => decode("text")),
    decode(Buffer.from("\\ufeffclock é", "utf16le")),
  ]`);
  const causes = [
    "maxnodes",
    "random",
    "maxNodes",
    "an object",
    "a string",
    "timeout",
    "an object",
    "bytes",
    "clock é",
  ];
  expect(messages).toEqual(causes.map((cause) => expect.stringContaining(cause)));
});

test("its types are strict, and a bundler can ship it", async ({ page }) => {
  const source = `import init, { check, type Verdict } from "zonelab";
    await init();
    const verdict: Verdict | undefined = check(${JSON.stringify(ALARM)}, { order: "bfs" }).results[0]?.verdict;
    document.body.textContent = String(verdict);
    // @ts-expect-error
    () => check("", { order: "random" });`;
  writeFileSync(join(project, "main.ts"), source);
  writeFileSync(join(project, "index.html"), '<script type="module" src="./main.ts"></script>');
  run(tool("tsc"), "--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "main.ts");
  run(tool("vite"), "build", "--base", "./");
  const site = await serve(join(project, "dist"));
  await page.goto(site.address);
  await expect(page.locator("body")).toHaveText("reachable");
  await site.close();
});
