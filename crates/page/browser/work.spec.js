// What the user has typed or chosen is not lost, and not dropped in silence.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect } from "@playwright/test";
import {
  answered,
  button,
  download,
  drop,
  fixture,
  menu,
  openFixtureYard,
  paste,
  pick,
  test,
} from "./support.js";

const wagons = fixture("yard/wagons.csv");
const summary = (page) => page.locator("#inbound .summary");
const trackNames = (page) =>
  expect.poll(() =>
    page.getByLabel("Name of track").evaluateAll((all) => all.map((it) => it.value)),
  );

test("each change can be undone and done again, and typing counts as one", async ({ page }) => {
  await openFixtureYard(page);
  await page.getByLabel("Name of track 1").pressSequentially("xyz");
  await button(page, "Remove track 2").dblclick();
  await trackNames(page).toEqual(["xyz21", "23", "24"]);
  await expect(page.locator("#notice")).toContainText("Track 22 was removed.");
  await button(page, "Undo this").click();
  await page.keyboard.press("Control+z");
  await trackNames(page).toEqual(["21", "22", "23", "24"]);
  await button(page, "Redo").click();
  await trackNames(page).toEqual(["xyz21", "22", "23", "24"]);

  await page.getByLabel("Find the fewest").check();
  await button(page, "Use 3 tracks").click();
  await expect(page.locator("#notice")).toContainText("replaced");
  await button(page, "Undo").click();
  await page.getByLabel("My hump yard").check();
  await trackNames(page).toEqual(["xyz21", "22", "23", "24"]);

  await pick(page, { name: "other.csv", text: "car,destination,length\n1,Hof,20\n" });
  await button(page, "Start over with one train").click();
  await answered(page, /^0 pulls/);
  await button(page, "Undo").click();
  await expect(page.getByLabel("Name of outbound train 1")).toHaveValue("North 12");
  await button(page, "Undo").click();
  await expect(summary(page)).toContainText("wagons.csv: 24 cars");
  await answered(page, /pulls/);
});

test("the work and its undoing outlast a reload, and a new tab can take it up", async ({
  page,
}) => {
  await openFixtureYard(page);
  await page.getByLabel("Most pulls").fill("7");
  await button(page, "Remove track 4").click();
  await page.reload();
  await expect(page.getByLabel("Most pulls")).toHaveValue("7");
  await answered(page, /pulls/);
  await button(page, "Undo").click();
  await trackNames(page).toEqual(["21", "22", "23", "24"]);

  const tab = await page.context().newPage();
  await tab.goto(page.url());
  await button(tab, "Open my last work").click();
  await expect(summary(tab)).toContainText("wagons.csv: 24 cars");
  await trackNames(tab).toEqual(["21", "22", "23", "24"]);
});

test("a stray paste replaces no cars unasked", async ({ page }) => {
  await openFixtureYard(page);
  await paste(page, "Hof\nUlm\n");
  await expect(page.locator("#cells")).toHaveValue("Hof\nUlm\n");
  await page.keyboard.press("Escape");
  await answered(page, /pulls/);
  await expect(summary(page)).toContainText("wagons.csv: 24 cars");
});

test("a corrected file keeps the train and the columns, and tells what it cannot", async ({
  page,
}) => {
  const text = "train;car;zone;owner\nA;1;Ems;P\nB;2;Ems;P\nB;3;Ulm;P\nB;4;Ems;P\nB;5;Hof;P\n";
  await pick(page, { name: "day.csv", text });
  await menu(page, "Destination column").selectOption({ label: "zone" });
  await menu(page, "Train").selectOption("B");
  await page.locator("#inbound").getByText("More columns and options").click();
  await page.getByRole("textbox", { name: "Rows to leave out" }).fill("6");
  await expect(summary(page)).toContainText("train B: 3 cars, 2 destinations");

  const moved = "train;car;owner;zone\nA;1;P;Ems\nB;2;P;Ems\nB;3;P;Ulm\nB;4;P;Ems\nB;6;P;Bonn\n";
  await pick(page, { name: "day (2).csv", text: moved });
  await expect(summary(page)).toHaveText("day (2).csv, train B: 4 cars, 3 destinations");
  await expect(page.locator("#inbound .notes")).toContainText("“Rows to leave out” was not kept");

  await pick(page, { name: "day.csv", text: moved.replaceAll("B;", "C;") });
  await expect(page.locator("#inbound .problems")).toContainText("there is no train B");
  await expect(page.locator("#proof")).toBeHidden();
  await menu(page, "Train").selectOption("A");
  await answered(page, "1 track");
});

test("a workbook that is opened again keeps its sheet", async ({ page }) => {
  const workbook = readFileSync(resolve(import.meta.dirname, "twins.xlsx"));
  await pick(page, { name: "one.xlsx", text: workbook });
  await menu(page, "Sheet").selectOption("Sheet 1");
  await expect(summary(page)).toContainText("3 cars");
  await pick(page, { name: "two.xlsx", text: workbook });
  await expect(summary(page)).toContainText("two.xlsx: 3 cars");
});

test("every key of a yard file is shown, and saved again", async ({ page }) => {
  const text = readFileSync(resolve(import.meta.dirname, "every-key.toml"), "utf8");
  await pick(page, wagons);
  await pick(page, { name: "yard.toml", text });
  await page.getByLabel("My hump yard").check();
  await expect(page.getByLabel("Most pulls")).toHaveValue("6");
  await expect(page.getByLabel("Close track 4")).toBeChecked();
  await expect(page.locator("#outbound")).toContainText(
    "at most 12 cars; up to 2 tracks; only on 21, 22",
  );
  await expect(page.locator("#staying")).toHaveText("Genova, Wien, all that no train takes");
  await answered(page, /pull/);
  expect(readFileSync(await download(page, "Save as a yard file"), "utf8")).toBe(text);
});

test("an example gives way to the user's own files, and their yard does not", async ({ page }) => {
  const own = { name: "own.txt", text: "Ems\nKiel\nEms\n" };
  await button(page, "A train to sort").click();
  await page.getByLabel("Name of track 1").fill("West");
  await pick(page, own);
  await answered(page, "2 tracks");
  await page.getByLabel("My hump yard").check();
  await trackNames(page).toEqual(["West", "12", "13"]);

  await button(page, "Clear the page").click();
  await button(page, "A train to sort").click();
  await answered(page);
  const yard = resolve(import.meta.dirname, "../assets/example-yard.toml");
  await drop(page, [yard, { name: "own.csv", text: "car,destination,length\n1,Kiel,20\n" }]);
  await expect(summary(page)).toContainText("own.csv: 1 car");
  await trackNames(page).toEqual(["11", "12", "13"]);
});
