import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect } from "@playwright/test";
import {
  answered,
  button,
  downloadAnswer,
  drop,
  fixture,
  menu,
  paste,
  pick,
  test,
  tmp,
} from "./support.js";

const summary = (page) => page.locator("#inbound .summary");
const problem = (page) => page.locator("#inbound .problems");

test("an untidy workbook becomes a schedule that tmp verify accepts", async ({ page }) => {
  // Its second sheet has a title, a merged destination, a hidden row and a total.
  const workbook = resolve(import.meta.dirname, "arrivals.xlsx");
  await drop(page, [workbook]);
  await expect(problem(page)).toContainText("choose one with “Sheet”");
  await page.getByRole("combobox", { name: "Sheet" }).selectOption("Tuesday");
  await button(page, "Leave out hidden rows").click();
  await expect(summary(page)).toContainText("11 cars, 4 destinations, 3 rows left out");
  await expect(page.locator("#inbound .rows-left-out li")).toHaveText([
    /Row 1, above the header/,
    /Row 12, hidden: 0109 Emden/,
    /Row 16, a total/,
  ]);

  await page.getByLabel("My hump yard").check();
  await page.getByLabel("Name of track 1").fill("North");
  await page.getByLabel("Length of track 3").fill("80,5");
  for (const name of ["Trier", "Hof", "Kiel", "Ulm"]) {
    await button(page, `Put ${name} next in the order`).click();
  }
  await answered(page, /pulls/);
  await expect(page.locator("#inbound .table .role")).toHaveText([
    "Car number",
    "Destination",
    "Length",
  ]);
  await expect(page.locator("#proof")).toContainText("Proved best");

  const reading = ["--sheet", "Tuesday", "--hidden-rows", "skip"];
  const path = await downloadAnswer(page, "Data for programs");
  expect(tmp("verify", workbook, path, ...reading)).toContain("valid");
  const schedule = JSON.parse(readFileSync(path, "utf8"));
  expect(schedule.outbound[0].order).toEqual(["Trier", "Hof", "Kiel", "Ulm"]);
  expect(schedule.yard.track).toEqual([{ name: "North" }, {}, { length: 80.5 }]);
  await answered(page, `${schedule.pulls} pulls, ${schedule.cars_moved} cars moved`);
});

test("a column is chosen by hand", async ({ page }) => {
  await pick(page, { name: "zones.csv", text: "car;zone;owner\n7;Ems;A\n8;Kiel;A\n9;Ems;A\n" });
  await expect(problem(page)).toContainText("“Destination column”");
  await expect(problem(page)).not.toContainText("--");
  const column = menu(page, "Destination column");
  await column.selectOption({ label: "zone" });
  await answered(page, "2 tracks");
  await expect(problem(page)).toBeEmpty();
  await expect(page.locator("#inbound .table .role")).toHaveText([
    "Car number",
    "Destination",
    "not used",
  ]);
  await column.selectOption({ label: "owner" });
  await answered(page, "1 track");
});

test("a row that was left out can be kept", async ({ page }) => {
  await pick(page, { name: "t.csv", text: "car,destination\n7,Ems\n8,Kiel\nTotal,2\n" });
  await expect(summary(page)).toHaveText("t.csv: 2 cars, 2 destinations, 1 row left out");
  await button(page, "Keep row 4").click();
  await expect(summary(page)).toHaveText("t.csv: 3 cars, 3 destinations");
});

test("a train is picked from a batch, or all are humped as one", async ({ page }) => {
  await pick(page, fixture("yard/two-trains.csv"));
  await expect(summary(page)).toContainText("train 4711: 4 cars");
  await page.locator("#inbound .batch select").selectOption("0815");
  await answered(page, "2 tracks");
  const plan = await downloadAnswer(page, ".csv");
  expect(tmp("verify", fixture("yard/two-trains.csv"), plan, "--train", "0815")).toContain("valid");
  await page.locator("#inbound .batch select").selectOption({ index: 2 });
  await expect(summary(page)).toContainText("8 cars");
});

test("cells are pasted into the dialog, or onto the page", async ({ page }) => {
  await button(page, "Paste cells").click();
  await page.locator("#cells").fill("Car\tDestination\n1\tEms\n2\tKiel\n3\tEms\n");
  await button(page, "Use these cells").click();
  await answered(page, "2 tracks");
  await button(page, "Clear the page").click();
  await paste(page, "Hof\nHof\nUlm\nUlm\n");
  await expect(summary(page)).toHaveText("pasted cells: 4 cars, 2 destinations");
  await answered(page, "1 track");
});

test("a bad file gets the reader's message, and leaves the page usable", async ({ page }) => {
  await button(page, "A train to sort").click();
  await answered(page);
  await pick(page, fixture("bad/open-quote.csv"));
  await expect(problem(page)).toContainText(/open-quote\.csv, line \d+: .*quote/);
  await expect(button(page, "Print the switch list")).toBeDisabled();
  await expect(page.locator("#steps")).toBeHidden();
  await pick(page, { name: "huge.txt", text: "a\n".repeat(9 << 20) });
  await expect(problem(page)).toContainText("huge.txt: the page takes files of up to 16 MiB");
  await expect(summary(page)).toHaveText("huge.txt: not read");
  // The example's yard has gone with its cars.
  await pick(page, fixture("yard/wagons.csv"));
  await answered(page, "4 tracks");
  await expect(problem(page)).toBeEmpty();
});

test("labels that look like HTML stay text", async ({ page }) => {
  const label = "<img src=x onerror=alert(1)>";
  const text = `<u>title</u>,,\ncar,destination,<u>note</u>\n<u>1,${label},\n2,__proto__,\n3,${label},\n`;
  await pick(page, { name: "<u>.csv", text });
  await answered(page, "2 tracks");
  await expect(page.locator("#list")).toContainText(label);
  await expect(page.locator("main u, main img")).toHaveCount(0);

  await page.getByLabel("My hump yard").check();
  await page.getByLabel("Name of track 1").fill("<u>a</u>");
  await page.getByLabel("Name of outbound train 1").fill("</svg><u>b");
  await button(page, `Put ${label} next in the order`).click();
  await answered(page, /^1 pull/);
  await button(page, "Next").click();
  await expect(page.locator("#list")).toContainText("</svg><u>b on track");
  for (const place of ["#inbound .table", "#outbound", "#picture", "#list"]) {
    await expect(page.locator(place)).toContainText(label);
  }
  await expect(page.locator("main u, main img")).toHaveCount(0);
});

test("a menu reads the column that it shows, under headers that are numbers", async ({ page }) => {
  await pick(page, { name: "t.csv", text: "0,1,2\nEms,Ulm,Hof\nKiel,Ulm,Trier\nEms,Ulm,Bonn\n" });
  await page.locator("#inbound").getByText("More columns and options").click();
  await page.getByRole("textbox", { name: "Header row" }).fill("1");
  for (const [label, destinations] of Object.entries({ 0: 2, 1: 1, 2: 3 })) {
    await menu(page, "Destination column").selectOption({ label });
    await expect(summary(page)).toContainText(`3 cars, ${destinations} destination`);
  }
});

test("a menu reads the sheet that it shows, of two that differ by a space", async ({ page }) => {
  await pick(page, resolve(import.meta.dirname, "twins.xlsx"));
  for (const [sheet, cars] of Object.entries({ "Sheet 1": 3, Sheet1: 2 })) {
    await menu(page, "Sheet").selectOption(sheet);
    await expect(summary(page)).toContainText(`${cars} cars`);
  }
});

test("the rows shown are those of the train that is picked", async ({ page }) => {
  const rows = Array.from({ length: 250 }, (_, car) => `A,W${car},Ems\n`).join("");
  await pick(page, { name: "t.csv", text: `train,car,destination\n${rows}B,X1,Kiel\nB,X2,Ulm\n` });
  await menu(page, "Train").selectOption("B");
  await expect(page.locator("#inbound .table tbody tr")).toHaveText([/X1Kiel/, /X2Ulm/]);
});
