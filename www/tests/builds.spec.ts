// The small build of the core, and how it hands over to the fast one. These need a release build of both.

import { readdirSync, statSync } from "node:fs";
import { bytesOf, firstVisit } from "../tools/first-visit.ts";
import { SERVER } from "./models.ts";
import { expect, test } from "./playground.ts";

const fastModule = () =>
  readdirSync("dist/assets")
    .filter((name) => name.endsWith(".wasm"))
    .toSorted((a, b) => statSync(`dist/assets/${b}`).size - statSync(`dist/assets/${a}`).size)[0];

const BEYOND_THE_SMALL_BUILD = {
  "a TChecker model": "system:s\nprocess:P\nlocation:P:a{initial:}\ncheck reach P.a",
  "UPPAAL's text": "process P() { state a; init a; }\nsystem P;\nE<> P.a",
  "a bound": "process P { initial location a  location b  a -> b }\ncheck min time when P.b",
};

test("a first visit has its answer within 500 KB", async ({ page, site }) => {
  const early = (await firstVisit(page, site)).filter(({ isBeforeAnswer }) => isBeforeAnswer);
  expect(early.filter(({ path }) => path.endsWith(".wasm"))).toHaveLength(1);
  expect(bytesOf(early)).toBeLessThan(500_000);
});

for (const [name, model] of Object.entries(BEYOND_THE_SMALL_BUILD)) {
  test(`${name} waits for the fast build, and says so if that is out of reach`, async ({ playground, page }) => {
    await page.route(`**/${fastModule()}`, (route) => route.abort());
    await playground.open(model);
    await expect(playground.status).toContainText("needs a part of the checker that could not be loaded");
    await playground.paste(SERVER);
    await playground.expectVerdict("unreachable");

    await page.unrouteAll();
    await playground.paste(model);
    await playground.expectVerdict("reachable");
  });
}
