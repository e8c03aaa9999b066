// Each test gets the built `tmp serve`, and its page in a new tab.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { test as base, expect } from "@playwright/test";

const root = resolve(import.meta.dirname, "../../..");
const program = resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "debug/tmp");

export const fixture = (name) => resolve(root, "fixtures", name);

/** What `tmp` prints. It throws unless the exit code is 0. */
export const tmp = (...words) => execFileSync(program, words, { encoding: "utf8", stdio: "pipe" });

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from it
  server: async ({}, use) => {
    const child = spawn(program, ["serve", "--no-open"], { stdio: ["ignore", "pipe", "ignore"] });
    const [url] = await once(createInterface(child.stdout), "line");
    await use({ url, child });
    child.kill();
  },
  page: async ({ page, server }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      if (/Content Security Policy/i.test(message.text())) faults.push(message.text());
    });
    page.on("request", (request) => {
      if (!request.url().includes(server.url)) faults.push(request.url());
    });
    await page.goto(server.url);
    await use(page);
    expect(faults).toEqual([]);
  },
});

export const button = (page, name) => page.getByRole("button", { name, exact: true });

/** Presses the button `name`, and picks the file at a path or with a name and a text. */
export async function pick(page, file, name = "Choose a file") {
  const chooser = page.waitForEvent("filechooser");
  await button(page, name).click();
  const inMemory = () => ({
    name: file.name,
    mimeType: "text/plain",
    buffer: Buffer.from(file.text),
  });
  await (await chooser).setFiles(typeof file === "string" ? file : inMemory());
}

/** Waits until the run for the last change has ended, with `headline` if that is given. */
export async function answered(page, headline = /./) {
  await expect(page.locator('#answer[data-state="done"] #headline')).toHaveText(headline);
}

/** Presses the button `name`, and returns the path of what it downloads. */
export async function download(page, name) {
  const started = page.waitForEvent("download");
  await page.getByRole("button", { name }).click();
  const file = await started;
  const path = test.info().outputPath(file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

export async function downloadAnswer(page, extension) {
  await page.getByText("Download", { exact: true }).click();
  return download(page, extension);
}

export async function openFixtureYard(page) {
  await pick(page, fixture("yard/wagons.csv"));
  await pick(page, fixture("yard/yard.toml"), "Load a yard file");
  await answered(page, /pulls/);
}
