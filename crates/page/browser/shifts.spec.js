// A whole yard, hump or flat: from its inventory to a plan, and on to the next shift.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect } from "@playwright/test";
import {
  answered,
  button,
  download,
  downloadAnswer,
  drop,
  fixture,
  holdBack,
  menu,
  pick,
  test,
  tmp,
} from "./support.js";

const asset = (name) => resolve(import.meta.dirname, "../assets", name);
const [arrivals, standing, humpYard] = [
  "example.csv",
  "example-standing.csv",
  "example-hump.toml",
].map(asset);
const [flatCars, flatYard] = ["example-flat.csv", "example-flat.toml"].map(asset);
const summary = (page, slot) => page.locator(`#${slot} .summary`);
const rows = (path) => readFileSync(path, "utf8").trim().split(/\r?\n/).slice(1);

async function inventory(page, choice) {
  await expect(page.locator("#inventory:not([inert])")).toBeVisible();
  await page.locator("#inventory summary").click();
  return choice.startsWith("Download") ? download(page, choice) : button(page, choice).click();
}

test("a hump yard is entered from its inventory, and tmp verify accepts its schedule", async ({
  page,
}) => {
  const release = await holdBack(page, "**/runs/**");
  await drop(page, [standing]);
  await button(page, "They stand on their tracks").click();
  await expect(summary(page, "standing")).toContainText("6 cars on 4 tracks");
  await expect(page.getByLabel("Name of track 4")).toHaveValue("26");
  // No search has begun.
  await expect(page.locator("#step-title")).toHaveText("The yard as it stands");
  await expect(page.locator("#picture")).toContainText("3307");
  release();

  await drop(page, [arrivals], "#inbound");
  await expect(summary(page, "inbound")).toContainText("20 cars");
  await page.getByLabel("Close track 4").check();
  await button(page, "Add a track").click();
  await page.locator("#stay summary").click();
  await page.getByRole("group", { name: "Stay in any order" }).getByLabel("Repair").check();
  await page.getByRole("group", { name: "Stay as one block" }).getByLabel("Linz").check();
  await page.getByText("More rules").click();
  await menu(page, "Put at the head").selectOption("Ulm");
  await menu(page, "Put at the tail").selectOption("Kiel");
  await page.getByLabel("Most tracks for the train").fill("2");
  const on = page.getByRole("group", { name: "Only on these tracks" });
  for (const track of ["21", "27"]) await on.getByLabel(track).check();
  await answered(page, /pull/);

  const yard = await download(page, "Save as a yard file");
  for (const extension of [".csv", "Data for programs"]) {
    const plan = await downloadAnswer(page, extension);
    expect(tmp("verify", arrivals, plan, "--standing", standing, "--yard", yard)).toContain(
      "valid",
    );
  }
  const { outbound } = JSON.parse(
    readFileSync(await downloadAnswer(page, "Data for programs"), "utf8"),
  );
  expect([outbound[0].order[0], outbound[0].order.at(-1)]).toEqual(["Ulm", "Kiel"]);
  expect(outbound[0].tracks.filter((track) => track !== 1 && track !== 5)).toEqual([]);
});

test("a flat yard's plan plays by itself, and tmp verify accepts it", async ({ page }) => {
  await drop(page, [flatCars, flatYard]);
  await button(page, "They stand on their tracks").click();
  await expect(page.getByLabel("My flat yard")).toBeChecked();
  await answered(page, /min.*moves/);
  for (const extension of [".csv", "Data for programs"]) {
    expect(
      tmp("verify", flatCars, await downloadAnswer(page, extension), "--yard", flatYard),
    ).toContain("valid");
  }
  await button(page, "Next").click();
  await expect(page.locator("#step-title")).toContainText(/pull/i);
  await expect(page.locator("#picture")).toContainText(/engine/i);
  await page.locator("#inventory summary").click();
  await button(page, "Go on from this step").click();
  await expect(page.locator("#notice")).toContainText("the engine holds");
  await button(page, "Play").click();
  await expect(button(page, "Next")).toBeDisabled();
  await expect(button(page, "Play")).toBeVisible();
  await menu(page, "Look for").selectOption("moves");
  await answered(page, /^\d+ moves/);
});

test("a flat yard goes on with cars that arrive on a track", async ({ page }) => {
  await drop(page, [flatYard]);
  await drop(page, [flatCars], "#standing");
  await answered(page, /moves/);
  await inventory(page, "Go on after departure");
  await expect(summary(page, "standing")).toContainText("2 cars");
  await drop(page, [{ name: "next.csv", text: "car,destination\n1,Depot\n2,Mill\n" }], "#inbound");
  await expect(page.locator("#answer-problem")).toContainText("“The inbound cars stand on”");
  await page.getByLabel("The inbound cars stand on").selectOption("4");
  await answered(page, /moves/);
  await page.getByRole("slider").press("Home");
  const now = await inventory(page, "Download it after this step");
  expect(rows(now).filter((row) => /^4,[12],/.test(row))).toHaveLength(2);
  expect(tmp("verify", now, await downloadAnswer(page, ".csv"), "--yard", flatYard)).toContain(
    "valid",
  );
});

test("the next shift goes on from an inventory, and no car is lost", async ({ page }) => {
  const text =
    "train,car,destination,length\nA,1,Kiel,20\nA,2,Linz,14.125\nB,3,Ulm,20\nB,4,Linz,20\n";
  await drop(page, [standing, { name: "trains.csv", text }, humpYard]);
  await answered(page, /pull/);
  expect(rows(await inventory(page, "Download it after this step"))).toHaveLength(8);
  const left = rows(await inventory(page, "Download it after departure"));
  expect(left.map((row) => row.split(",")[1]).sort()).toEqual(["1093", "2", "4471", "6630"]);
  expect(left.join()).toMatch(/14\.125.*Brake cut out|Brake cut out.*14\.125/);

  await inventory(page, "Go on after departure");
  await expect(summary(page, "standing")).toContainText("4 cars");
  await expect(summary(page, "inbound")).toContainText("train B: 2 cars");
  await answered(page, /pull/);
  await inventory(page, "Go on from this step");
  await expect(summary(page, "standing")).toContainText("6 cars");
  await expect(summary(page, "inbound")).toHaveText("No cars arrive.");
  await answered(page, /pull/);
});

test("the user's own plan is stepped through beside the best, or its faults are told", async ({
  page,
}) => {
  const [cars, yard] = [fixture("yard/wagons.csv"), fixture("yard/yard.toml")];
  const text = "step,pull,car,track\n0,,1,1\n0,,2,2\n0,,3,1\n1,2,2,3\n2,3,2,1\n";
  await pick(page, { name: "day.txt", text: "Ems\nKiel\nEms\n" });
  await drop(page, [{ name: "mine.csv", text }]);
  await answered(page, "1 pull, 1 car moved");
  await expect(page.locator(".comparison .own td")).toHaveText(["2", "2", ""]);
  await page.getByRole("slider").press("End");
  await expect(page.locator("#step-title")).toContainText("Pull 2 of 2, from track 3");
  expect(readFileSync(await downloadAnswer(page, ".txt"), "utf8")).toContain("Pull 2 of 2");
  await page.getByRole("radio", { name: "Best plan" }).check();
  await page.getByRole("slider").press("End");
  await expect(page.locator("#step-title")).toContainText("Pull 1 of 1");

  await drop(page, [cars, yard]);
  await expect(page.locator("#plan-problem")).toContainText("Problem");
  await answered(page, /pulls/);
  await expect(page.locator(".comparison .own")).toHaveCount(0);
});

test("a RAS 2024 problem is dropped, and its solution is dropped after it", async ({ page }) => {
  const problem = fixture("flat/problem.json");
  await drop(page, [problem]);
  await answered(page, /moves/);
  const solution = await downloadAnswer(page, "RAS 2024 solution");
  expect(tmp("verify", problem, solution)).toContain("valid");
  await drop(page, [solution]);
  await expect(page.locator(".comparison .own")).toContainText("min");
});

test("each example has an answer", async ({ page }) => {
  for (const [name, headline] of Object.entries({
    "A hump yard as it stands": /pull/,
    "A flat yard": /moves/,
  })) {
    await button(page, name).click();
    await answered(page, headline);
    await button(page, "Clear the page").click();
  }
});

test("a track that only the inventory has can be added", async ({ page }) => {
  await drop(page, [
    { name: "yard.toml", text: '[[track]]\nname = "21"\n[[track]]\nname = "23"\n' },
  ]);
  await drop(page, [standing], "#standing");
  await expect(page.locator("#missing-tracks")).toContainText("25, 26");
  await expect(page.locator("#picture")).toContainText("Elsewhere");
  await button(page, "Add these tracks").click();
  await answered(page, /pull/);
});
