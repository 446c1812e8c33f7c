import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tools/browser.ts";

export default defineConfig({
  projects: [
    { name: "chromium", testDir: "tests", testIgnore: "**/engines/**" },
    { name: "engines", testDir: "tests/engines" },
  ],
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  // A test that needs a second try is listed as flaky.
  retries: process.env.CI ? 1 : 0,
  reporter: "list",
  // Generous, for a busy machine: no test is about speed.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { launchOptions, viewport: { width: 1280, height: 720 }, serviceWorkers: "block" },
});
