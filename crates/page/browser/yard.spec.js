import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import {
  answered,
  button,
  download,
  downloadAnswer,
  fixture,
  openFixtureYard,
  pick,
  test,
  tmp,
} from "./support.js";

const wagons = fixture("yard/wagons.csv");
const shunt = (...flags) => JSON.parse(tmp("shunt", wagons, "--format", "json", ...flags));
const inWords = ({ pulls, cars_moved }) => `${pulls} pulls, ${cars_moved} cars moved`;

test("a yard is entered, saved for tmp shunt, and loaded again", async ({ page }) => {
  await pick(page, wagons);
  await page.getByLabel("My hump yard").check();
  await page.getByLabel("Name of track 3").fill("G9");
  await page.getByLabel("Most cars on track 3").fill("12");
  await button(page, "Add a track").click();
  await expect(page.getByLabel("Name of track 4")).toHaveValue("G10");
  await button(page, "Add an outbound train").click();
  await page.getByLabel("Name of outbound train 2").fill("South");
  for (const name of ["Basel", "Lyon", "Wien"]) await page.getByRole("checkbox", { name }).check();
  await button(page, "Done").click();
  await button(page, "Put Lyon next in the order").click();
  await button(page, "Put Wien next in the order").click();
  await button(page, "Move Wien earlier").click();

  const yard = await download(page, "Save as a yard file");
  const expected = shunt("--yard", yard);
  expect(expected.yard.outbound[1]).toEqual({
    name: "South",
    order: ["Wien", "Lyon"],
    destinations: ["Basel"],
  });
  await answered(page, inWords(expected));
  expect(tmp("verify", wagons, await downloadAnswer(page, ".csv"), "--yard", yard)).toContain(
    "valid",
  );

  const saved = readFileSync(yard, "utf8");
  await button(page, "Clear the page").click();
  await pick(page, wagons);
  await pick(page, yard, "Load a yard file");
  await answered(page, inWords(expected));
  expect(readFileSync(await download(page, "Save as a yard file"), "utf8")).toBe(saved);
});

test("a yard outlives the day's cars, and a new destination waits for a train", async ({
  page,
}) => {
  await pick(page, { name: "day.txt", text: "Ulm\nKiel\nHof\nUlm\n" });
  const text = '[[track]]\n[[track]]\n[[outbound]]\norder = ["KIEL", "Trier", "Ulm"]\n';
  await pick(page, { name: "yard.toml", text }, "Load a yard file");
  await expect(page.locator("#answer-problem")).toContainText(
    "no outbound train takes car 3 (Hof)",
  );
  await expect(page.locator("#answer-problem")).toContainText("“Cars that stay”");
  await expect(page.locator("#outbound")).toContainText("In no train yet: Hof");
  await expect(page.locator(".order .name")).toHaveText([
    "Kiel 1 car",
    "Trier no cars",
    "Ulm 2 cars",
  ]);
  await button(page, "Choose destinations").click();
  await page.getByRole("checkbox", { name: "Hof" }).check();
  await answered(page, /^1 pull/);
  await page.getByLabel("Find the fewest").check();
  await answered(page, "2 tracks");
});

test("the table shows one track more or fewer, and a row can be taken up", async ({ page }) => {
  await pick(page, wagons);
  await page.getByLabel("My hump yard").check();
  await answered(page, inWords(shunt("--tracks", "3")));
  // A row has a second, which a busy machine may not fill with a proof.
  await expect(page.locator(".comparison tbody tr")).toHaveText([
    /^2Without the last\d+/,
    /^3Yours\d+yes/,
    /^4One more like the last\d+/,
  ]);
  await button(page, "Use 2 tracks").click();
  await answered(page, inWords(shunt("--tracks", "2")));
  await expect(page.locator("#tracks tr")).toHaveCount(2);
  await expect(page.locator(".comparison tbody tr").first()).toContainText("not possible");
});

test("a slip or a yard that is too small is explained", async ({ page }) => {
  await openFixtureYard(page);
  await page.getByLabel("Most cars on track 2").fill("many");
  await expect(page.locator("#answer-problem")).toContainText(
    'Track 22: "many" is not a number of cars',
  );
  await page.getByLabel("Most cars on track 2").fill("");
  // It may be twelve hundred or one and a fifth.
  await page.getByLabel("Length of track 2").fill("1,200");
  await expect(page.locator("#answer-problem")).toContainText(/Track 22: .*1200.*1\.2/);
  await expect(page.getByLabel("Length of track 2")).toHaveAttribute("aria-invalid", "true");
  await page.getByLabel("Length of track 2").fill("1200");
  await page.getByLabel("Most pulls").fill("0");
  await answered(page, "Not possible in so few pulls");
  await expect(page.locator("#answer-problem")).toContainText("“Most pulls”");
  await expect(page.getByLabel("Most pulls")).toHaveAttribute("aria-invalid", "true");
  await expect(button(page, "Print the switch list")).toBeDisabled();
  await pick(page, wagons, "Load a yard file");
  await expect(page.locator("#notice")).toContainText("wagons.csv, line 1");
  await expect(page.getByLabel("Name of track 1")).toHaveValue("21");
});

test("a track that is added has a name of its own", async ({ page }) => {
  await pick(page, wagons);
  await page.getByLabel("My hump yard").check();
  await page.getByLabel("Name of track 1").fill("4");
  await page.getByLabel("Name of track 2").fill("g8");
  await button(page, "Use 4 tracks").click();
  await expect(page.getByLabel("Name of track 4")).toHaveValue("5");
  await page.getByLabel("Name of track 4").fill("G7");
  await button(page, "Use 5 tracks").click();
  await expect(page.getByLabel("Name of track 5")).toHaveValue("G9");
  await answered(page, /pull/);
});
