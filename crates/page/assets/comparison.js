// What one track more or fewer would cost.

import { button, find, make, refill } from "./dom.js";

/**
 * @param {Summary | null} answer
 * @param {Map<number, Summary>} alternatives The schedules, by their number of tracks.
 * @param {(tracks: number) => void} use
 * @returns {void}
 */
export function showComparison(answer, alternatives, use) {
  const place = find("comparison", HTMLElement);
  if (!answer) return refill(place, [], ["result"]);
  const isOfPlan = answer.work === null && answer.steps > 0;
  const counts = [answer.tracks - 1, answer.tracks, answer.tracks + 1].filter((count) => count > 0);
  const rows = counts.map((count) => {
    const isCurrent = count === answer.tracks && !isOfPlan;
    const found = isCurrent ? answer : alternatives.get(count);
    const change = count < answer.tracks ? "Without the last" : "One more like the last";
    const properties = { className: "link", id: `use-${count}`, ariaLabel: `Use ${count} tracks` };
    return make(
      "tr",
      { className: isCurrent ? "current" : "" },
      make(
        "th",
        { scope: "row" },
        String(count),
        !isOfPlan && make("small", {}, isCurrent ? "Yours" : change),
      ),
      ...cells(found),
      make("td", {}, !isCurrent && !!found?.work && button("Use", () => use(count), properties)),
    );
  });
  const titles = ["Tracks", "Pulls", "Cars moved", "Proved"];
  const table = make(
    "table",
    { className: "comparison", ariaLabel: "One track more or fewer" },
    isOfPlan && make("caption", {}, "If cars may be pulled and humped again"),
    make(
      "thead",
      {},
      make("tr", {}, ...titles.map((title) => make("th", { scope: "col" }, title)), make("td", {})),
    ),
    make("tbody", {}, ...rows),
  );
  refill(place, [table], ["result"]);
}

/**
 * @param {Summary | undefined} found
 * @returns {HTMLElement[]}
 */
function cells(found) {
  if (!found) return [make("td", { colSpan: 3, className: "quiet" }, "–")];
  const isProved = found.status === "optimal" || found.status === "infeasible";
  const proved = make("td", {}, isProved ? "yes" : "no");
  if (found.work) {
    const { pulls, cars_moved } = found.work;
    return [make("td", {}, String(pulls)), make("td", {}, String(cars_moved)), proved];
  }
  const text = isProved ? "not possible" : "none found";
  return [make("td", { colSpan: 2, title: found.verdict }, text), proved];
}
