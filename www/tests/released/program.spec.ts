import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { test } from "../npm-project.ts";

/** What `program.ts` returned with the package 0.1.0. Never change it. */
const RECORDED = JSON.parse(readFileSync("tests/released/program-output.json", "utf8"));

test("a program written against the released package compiles, and gives the same output", ({ project }) => {
  project.write("program.ts", readFileSync("tests/released/program.ts", "utf8"));
  project.runTool("tsc", "--strict", "--module", "nodenext", "--target", "es2022", "program.ts");
  const module = '(await import("node:fs")).readFileSync(new URL(import.meta.resolve("zonelab/zonelab_bg.wasm")))';
  expect(project.evaluate(`await (await import("./program.js")).main(${module})`)).toEqual(RECORDED);
});
