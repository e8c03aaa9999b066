import { execFileSync } from "node:child_process";
import { defineConfig } from "@playwright/test";

/** Every wait is for a condition, so this bounds only a test that fails. */
const PATIENCE = 120_000;

export default defineConfig({
  outputDir: "../../../target/browser",
  forbidOnly: true,
  workers: 1,
  timeout: 3 * PATIENCE,
  expect: { timeout: PATIENCE },
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 900 },
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath:
        process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      args: ["--disable-gpu", "--disable-quic"],
    },
  },
});
