import { spawnSync } from "node:child_process";
import { WARM_UP } from "../src/core/warm-up.ts";
import { ALARM, SERVER } from "./models.ts";
import { expect, test } from "./playground.ts";

test.use({ warmUp: true });

test("each model of the warm-up is sound, and keeps the search busy to its limit", () => {
  const words = ["check", "-", "--json", "--max-nodes", String(WARM_UP.options.maxNodes)];
  for (const input of WARM_UP.models) {
    const report = JSON.parse(spawnSync("../target/debug/zonelab", words, { input, encoding: "utf8" }).stdout);
    expect(report).toMatchObject({ diagnostics: [], results: [{ cause: "nodes" }] });
  }
});

test("after the warm-up, the next model starts in the fast build", async ({ playground, page }) => {
  const started = (name: string) => page.waitForEvent("worker", (worker) => worker.url().includes(name));
  const warmedUp = started("warm-up-worker").then((worker) => worker.waitForEvent("close"));
  await playground.open(SERVER, { check: "within 3" });
  await warmedUp;
  await expect(playground.view).toContainText("The check fails here");

  const moved = started("fast-worker");
  await playground.paste(ALARM);
  await moved;
  await playground.expectVerdict("reachable");
  await expect(playground.view).toContainText("Step");
});
