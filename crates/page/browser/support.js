// Each test gets the built `tmp serve`, and its page in a new tab.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { createInterface } from "node:readline";
import { test as base, expect } from "@playwright/test";

const root = resolve(import.meta.dirname, "../../..");
const program = resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "debug/tmp");

export const fixture = (name) => resolve(root, "fixtures", name);

/** What `tmp` prints. It throws unless the exit code is 0. */
export const tmp = (...words) => execFileSync(program, words, { encoding: "utf8", stdio: "pipe" });

/** Starts `tmp serve`, and returns its address and its process. */
export async function serve(...flags) {
  const stdio = ["ignore", "pipe", "ignore"];
  const child = spawn(program, ["serve", "--no-open", ...flags], { stdio });
  const [url] = await once(createInterface(child.stdout), "line");
  return { url, child };
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from it
  server: async ({}, use) => {
    const server = await serve();
    await use(server);
    server.child.kill();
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

export const menu = (page, name) => page.getByRole("combobox", { name, exact: true });

/** Drops files on the element at `target`. Each is a path, or has a name and a text. */
export async function drop(page, files, target = "body") {
  const read = (file) =>
    file.name ? [file.name, Buffer.from(file.text)] : [basename(file), readFileSync(file)];
  const plain = files.map(read).map(([name, bytes]) => [name, [...bytes]]);
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, plain);
  await page.dispatchEvent(target, "drop", { dataTransfer });
}

/** Pastes `text` outside any field. */
export function paste(page, text) {
  return page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
}

/** Holds back the requests to `pattern` until the function that it returns is called. */
export async function holdBack(page, pattern) {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(pattern, (route) => released.then(() => route.continue()));
  return release;
}

/** Presses the button `name`, and picks the file at a path or with a name and a text. */
export async function pick(page, file, name = "Choose a file") {
  const chooser = page.waitForEvent("filechooser");
  await button(page, name).first().click();
  const inMemory = () => ({
    name: file.name,
    mimeType: "text/plain",
    buffer: Buffer.from(file.text),
  });
  await (await chooser).setFiles(typeof file === "string" ? file : inMemory());
  await expect(page.locator("#welcome")).toBeHidden();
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
  await drop(page, [fixture("yard/wagons.csv"), fixture("yard/yard.toml")]);
  await answered(page, /pulls/);
}
