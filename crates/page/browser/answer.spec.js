import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import {
  answered,
  button,
  downloadAnswer,
  drop,
  fixture,
  holdBack,
  openFixtureYard,
  pick,
  serve,
  test,
  tmp,
} from "./support.js";

/** Asks a question that no minute settles, and returns the path of its train. */
async function startLongRun(page) {
  const path = test.info().outputPath("long.txt");
  tmp("gen", "uniform", "--cars", "1200", "--destinations", "150", "--seed", "1", "--output", path);
  await pick(page, path);
  await page.getByLabel("My hump yard").check();
  await expect(page.locator('#answer[data-state="searching"] #headline')).toContainText("pulls");
  return path;
}

test("Stop keeps the best so far", async ({ page }) => {
  const train = await startLongRun(page);
  await expect(page.locator("#progress")).toContainText(/The lower bound is \d+ pulls/);
  await button(page, "Stop").click();
  await answered(page, /pulls/);
  await expect(page.locator("#proof")).toHaveText("Not proved best");
  await expect(button(page, "Stop")).toBeHidden();
  // One more track is no worse, though it has had far less time.
  const rows = page.locator(".comparison tbody tr");
  const work = async (row) => (await rows.nth(row).locator("td").allTextContents()).map(Number);
  const [[pulls, cars], [morePulls, moreCars]] = [await work(1), await work(2)];
  expect(morePulls - pulls || moreCars - cars).toBeLessThanOrEqual(0);
  expect(tmp("verify", train, await downloadAnswer(page, "Data for programs"))).toContain("valid");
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

  await page.keyboard.press("Control+p");
  await expect.poll(() => page.evaluate(() => window.printedText ?? "")).toContain(titles.at(-1));
  await page.evaluate(() => Object.assign(window, { printedText: "" }));
  await button(page, "Print the switch list").click();
  await expect.poll(() => page.evaluate(() => window.printedText)).toContain(titles[0]);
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
  await tabTo(button(page, "A train to sort"));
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
  expect((await page.getByRole("slider").boundingBox()).height).toBeGreaterThanOrEqual(32);
  await page.getByLabel("Most pulls").fill("0");
  await expect(page.getByText("No schedule exists")).toBeInViewport({ ratio: 1 });
});

test("the browser's own printing gives no list that looks whole", async ({ page }) => {
  await openFixtureYard(page);
  await page.emulateMedia({ media: "print" });
  expect(await page.locator("body").innerText()).toMatch(/^This is not the switch list[^\n]*$/);
});

test("no track in the picture goes by the number of another", async ({ page }) => {
  const text = [3, 1, 2].map((number) => `[[track]]\nname = "Gleis ${number}"\n`).join("");
  await drop(page, [fixture("yard/wagons.csv"), { name: "yard.toml", text }]);
  await expect(page.locator("#picture")).toContainText("Gleis 3");
  await expect(page.locator("#picture")).not.toContainText("#");
});

test("an answer that the program has lost is taken down, and can be asked again", async ({
  page,
  server,
}) => {
  const restart = async (meanwhile) => {
    server.child.kill();
    await once(server.child, "exit");
    await meanwhile?.();
    Object.assign(server, await serve("--port", new URL(server.url).port));
  };
  await openFixtureYard(page);
  await restart();
  await button(page, "Next").click();
  await expect(page.locator("#answer-problem")).toContainText("no longer kept");
  await expect(page.locator("#proof")).toBeHidden();
  await button(page, "Ask again").click();
  await answered(page, /pulls/);
  await restart(async () => {
    await button(page, "Add a track").click();
    await expect(page.locator("#answer-problem")).toContainText("Is tmp serve still running?");
  });
  await button(page, "Ask again").click();
  await answered(page, /pull/);
});

test("nothing of the last question or file is shown as true while the next is slow", async ({
  page,
}) => {
  await openFixtureYard(page);
  const release = await holdBack(page, "**/cars/read");
  await button(page, "Add a track").click();
  await expect(page.locator("#headline")).toHaveText("Searching…");
  await expect(page.locator("#proof")).toBeHidden();
  const identify = await holdBack(page, "**/files/open");
  await pick(page, { name: "next.csv", text: "car,destination,length\n1,Lyon,20\n" });
  await expect(page.locator("#notice")).toContainText("Opening next.csv…");
  await expect(page.locator("main")).toHaveAttribute("aria-busy", "true");
  identify();
  await expect(page.locator("#inbound .summary")).toHaveText("next.csv: reading…");
  await expect(page.locator("#inbound .reading")).toBeHidden();
  await expect(page.locator("#steps")).toBeHidden();
  await expect(page.locator("#outbound")).not.toContainText(/\d cars/);
  release();
  await answered(page, /^0 pulls/);
});

test("the headline follows a search that does better than its first answer", async ({ page }) => {
  const answer = { status: "feasible", headline: "9 tracks", figures: [], tracks: 9, steps: 0 };
  const events = [
    { event: "answer", answer, is_final: false },
    { event: "progress", better: "8 tracks", bound: "The lower bound is 7 tracks." },
  ];
  // A search that has got this far, and goes on.
  await page.evaluate((events) => {
    const lines = events.map((event) => `${JSON.stringify(event)}\n`).join("");
    const start = (stream) => stream.enqueue(new TextEncoder().encode(lines));
    const real = window.fetch;
    window.fetch = async (path, options) =>
      path.startsWith("runs/") ? new Response(new ReadableStream({ start })) : real(path, options);
  }, events);
  await pick(page, fixture("yard/wagons.csv"));
  await expect(page.locator("#headline")).toHaveText("8 tracks");
  await expect(page.locator("#proof")).toHaveText("Still searching");
  await expect(page.locator("#comparison")).toBeEmpty();
});

test("of a long train, only the cars near the screen are laid out", async ({ page }) => {
  await pick(page, { name: "long.txt", text: `${"Ems\n".repeat(1499)}Kiel\n` });
  await answered(page, "1 track");
  const [cars, last] = ["Ems", "Kiel"].map((name) =>
    page.locator("#picture title", { hasText: name }),
  );
  await expect(cars.first()).toBeAttached();
  expect(await cars.count()).toBeLessThan(750);
  await expect(last).toHaveCount(0);
  await page.locator("#picture").evaluate((picture) => picture.scrollIntoView(false));
  await expect(last.first()).toBeAttached();
});
