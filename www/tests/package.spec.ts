// The npm package, installed from its tarball in a project of its own.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { serve } from "../tools/server.ts";
import { ALARM, ENDLESS, SERVER } from "./models.ts";
import { test } from "./npm-project.ts";

test("Node checks a model, and gets the report that the command prints", ({ project }) => {
  for (const model of [SERVER, ALARM, "clock x,"]) {
    const { stdout } = spawnSync("../target/debug/zonelab", ["check", "-", "--json"], {
      input: model,
      encoding: "utf8",
    });
    expect(project.evaluate(`check(${JSON.stringify(model)})`)).toEqual(JSON.parse(stdout));
  }
  const [answer] = project.evaluate(
    `check(${JSON.stringify(SERVER)}, { check: "within 3", order: undefined })`,
  ).results;
  expect(answer).toMatchObject({ query: "within 3", verdict: "reachable", holds: false });
});

test("it exports what is promised, and no more", ({ project }) => {
  const names = project.evaluate('Object.keys(await import("zonelab"))');
  expect(names).toEqual(["Checker", "check", "decode", "default", "initSync"]);
});

test("a search can be limited, sliced and stopped", ({ project }) => {
  const model = JSON.stringify(ENDLESS);
  const limited = project.evaluate(
    `[{ maxNodes: 50 }, { timeout: 0.05 }].map((limit) => check(${model}, { check: "sum", ...limit }).results[0])`,
  );
  expect(limited).toMatchObject([
    { verdict: "unknown", holds: null, cause: "nodes" },
    { verdict: "unknown", holds: null, cause: "time" },
  ]);
  const [progress, report] = project.evaluate(`(() => {
    const checker = new Checker(${model}, { check: "sum" });
    while (!checker.progress()?.stats.visited) checker.advance();
    return [checker.progress(), (checker.stop(), checker.report())];
  })()`);
  expect(progress.query).toBe("sum");
  expect(report.results).toMatchObject([{ verdict: "unknown", cause: "stopped" }]);
});

test("bad arguments get errors that name the cause, and the module lives on", ({ project }) => {
  const refusal = (args: string) => `check(${args}).diagnostics[0].message`;
  const messages = project.evaluate(`[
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

test("its types are strict, and a bundler can ship it", async ({ page, project }) => {
  const source = `import init, { check, type Verdict } from "zonelab";
    await init();
    const verdict: Verdict | undefined = check(${JSON.stringify(ALARM)}, { order: "bfs" }).results[0]?.verdict;
    document.body.textContent = String(verdict);
    // @ts-expect-error
    () => check("", { order: "random" });`;
  project.write("main.ts", source);
  project.write("index.html", '<script type="module" src="./main.ts"></script>');
  project.runTool("tsc", "--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "main.ts");
  project.runTool("vite", "build", "--base", "./");
  const site = await serve(join(project.folder, "dist"));
  await page.goto(site.address);
  await expect(page.locator("body")).toHaveText("reachable");
  await site.close();
});
