import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { answered, button, downloadAnswer, openFixtureYard, pick, test, tmp } from "./support.js";

/** Asks a question that no minute settles, and returns the path of its train. */
async function startLongRun(page) {
  const path = test.info().outputPath("long.txt");
  tmp("gen", "uniform", "--cars", "1200", "--destinations", "150", "--seed", "1", "--output", path);
  await pick(page, path);
  await page.getByLabel("Use my tracks").check();
  await expect(page.locator('#answer[data-state="searching"] #headline')).toContainText("pulls");
  return path;
}

test("Stop keeps the best so far", async ({ page }) => {
  const train = await startLongRun(page);
  await expect(page.locator("#progress")).toContainText(/Best so far: \d+ pulls.*lower bound/);
  await button(page, "Stop").click();
  await answered(page, /pulls/);
  await expect(page.locator("#proof")).toHaveText("Not proved best");
  await expect(button(page, "Stop")).toBeHidden();
  expect(tmp("verify", train, await downloadAnswer(page, ".json"))).toContain("valid");
});

test("a newer request cancels the older", async ({ page }) => {
  await startLongRun(page);
  const cancelled = page.waitForEvent("requestfailed", (request) =>
    /runs\/.*\/\d+$/.test(request.url()),
  );
  await pick(page, { name: "short.txt", text: "Ems\nKiel\nEms\n" });
  await cancelled;
  await answered(page, "1 pull, 1 car moved");
});

test("the steps are those of the switch list, which is printed and downloaded", async ({
  page,
}) => {
  await page.addInitScript(() => {
    window.print = () => Object.assign(top, { printedText: document.body.textContent });
  });
  await page.reload();
  await openFixtureYard(page);
  const list = readFileSync(await downloadAnswer(page, ".txt"), "utf8");
  const titles = list.match(/^(First hump|Pull \d).*/gm);
  expect(titles.length).toBeGreaterThan(2);
  for (const [index, title] of titles.entries()) {
    if (index > 0) await button(page, "Next").click();
    await expect(page.locator("#step-title")).toHaveText(title);
  }
  await expect(page.locator("#picture")).toContainText("North 12, ready to leave");
  await expect(button(page, "Next")).toBeDisabled();
  await button(page, "Back").click();
  await expect(page.locator("#step-title")).toHaveText(titles.at(-2));
  await expect(page.locator("#picture")).not.toContainText("ready to leave");

  await button(page, "Print the switch list").click();
  await expect.poll(() => page.evaluate(() => window.printedText ?? "")).toContain(titles.at(-1));
  expect(readFileSync(await downloadAnswer(page, ".html"), "utf8")).toMatch(/^<!DOCTYPE html>/);
  expect(readFileSync(await downloadAnswer(page, ".svg"), "utf8")).toMatch(/^<svg/);
});

test("the keyboard alone does the job, and keeps its place", async ({ page }) => {
  const tabTo = async (target) => {
    await expect(target).toBeVisible();
    while (!(await target.evaluate((element) => element === document.activeElement))) {
      await page.keyboard.press("Tab");
    }
  };
  await tabTo(button(page, "Try an example"));
  await page.keyboard.press("Enter");
  await answered(page);
  await tabTo(button(page, "Move Rostock earlier"));
  await page.keyboard.press("Enter");
  await page.keyboard.press("Enter");
  await expect(page.locator(".order .name").first()).toContainText("Rostock");
  await expect(button(page, "Move Rostock later")).toBeFocused();
  await answered(page);
  await tabTo(page.getByRole("slider"));
  await page.keyboard.press("ArrowRight");
  await expect(page.locator("#step-title")).toContainText("Pull 1 of");
  await page.keyboard.press("End");
  await expect(page.locator("#list")).toContainText("Ready to leave");
});

test("on a tablet nothing sticks out, and the picture wraps instead of shrinking", async ({
  page,
}) => {
  await page.setViewportSize({ width: 768, height: 1024 });
  await openFixtureYard(page);
  await expect(page.locator("#picture")).toContainText("Track 24");
  const scale = (svg) => svg.clientWidth / svg.viewBox.baseVal.width;
  expect(await page.locator("#picture svg").evaluate(scale)).toBeGreaterThan(0.9);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(768);
  await page.getByLabel("Name of track 1").scrollIntoViewIfNeeded();
  await expect(page.locator("#headline")).toBeInViewport();
});

test("the page says so when the program has ended", async ({ page, server }) => {
  await openFixtureYard(page);
  server.child.kill();
  await once(server.child, "exit");
  await button(page, "Add a track").click();
  await expect(page.locator("#answer-problem")).toContainText("Is tmp serve still running?");
});
