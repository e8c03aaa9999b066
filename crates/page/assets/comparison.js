// What one track more or fewer would cost.

import { button, find, make, refill } from "./dom.js";
import { edit, work } from "./work.js";
import { useTracks } from "./yard.js";

const place = find("comparison", HTMLElement);

export class Comparison {
  /** @type {Summary | null} The user's own plan, which is known before any answer. */
  own = null;
  /** @type {Summary | null} */
  #answer = null;
  /** @type {Map<number, Summary | null>} By their number of tracks. */
  #alternatives = new Map();

  /**
   * Begins a table around `answer`, or takes it down.
   * @param {Summary | null} answer
   * @returns {void}
   */
  show(answer) {
    this.#answer = answer;
    this.#alternatives.clear();
    this.#draw();
  }

  /**
   * @param {number} tracks
   * @param {Summary | null} alternative Null if that many tracks make no yard for the cars.
   * @returns {void}
   */
  add(tracks, alternative) {
    this.#alternatives.set(tracks, alternative);
    this.#draw();
  }

  /** @returns {void} */
  #draw() {
    const answer = this.#answer;
    if (!answer) return refill(place, [], ["result"]);
    const isOwn = work.goal !== "fewest";
    const found = new Map(this.#alternatives);
    if (isOwn) found.set(answer.tracks, answer);
    const withFigures = [...found.values(), this.own].find((it) => it?.figures[0]);
    const measures = withFigures?.figures.map(([title]) => title) ?? [""];
    const labels = isOwn
      ? ["Without the last", this.own ? "Best plan" : "Yours", "One more like the last"]
      : [];
    const rows = [-1, 0, 1].map((more, index) => {
      const count = answer.tracks + more;
      const [summary, isCurrent] = [found.get(count), isOwn && more === 0];
      const use = () => edit(() => useTracks(work, count));
      const link = { className: "link", id: `use-${count}`, ariaLabel: `Use ${count} tracks` };
      return (
        count > 0 &&
        make(
          "tr",
          { className: isCurrent ? "current" : "" },
          make("th", { scope: "row" }, String(count), make("small", {}, labels[index] ?? "")),
          ...cells(summary, measures),
          make("td", {}, !isCurrent && !!summary?.steps && button("Use", use, link)),
        )
      );
    });
    const own = this.own && [
      make("th", { scope: "row" }, String(answer.tracks), make("small", {}, "My plan")),
      ...figures(this.own, measures),
      make("td", { colSpan: 2 }),
    ];
    if (own) rows.splice(2, 0, make("tr", { className: "own" }, ...own));
    const headers = ["Tracks", ...measures, "Proved"].map((title) =>
      make("th", { scope: "col" }, title),
    );
    const table = make(
      "table",
      { className: "comparison", ariaLabel: "One track more or fewer" },
      !isOwn && make("caption", {}, "If cars may be pulled and humped again"),
      make("thead", {}, make("tr", {}, ...headers, make("td", {}))),
      make("tbody", {}, ...rows),
    );
    refill(place, [table], ["result"]);
  }
}

/**
 * @param {Summary | null | undefined} found
 * @param {string[]} measures The titles of the columns of figures.
 * @returns {HTMLElement[]}
 */
function cells(found, measures) {
  const gap = { colSpan: measures.length + 1, className: "quiet" };
  if (!found) return [make("td", gap, found === null ? "the last is in use" : "–")];
  const isProved = found.status === "optimal" || found.status === "infeasible";
  const proved = make("td", {}, isProved ? "yes" : "no");
  if (found.steps > 0) return [...figures(found, measures), proved];
  const text = isProved ? "not possible" : "none found";
  return [make("td", { colSpan: measures.length, title: found.verdict.text }, text), proved];
}

/**
 * @param {Summary} found
 * @param {string[]} measures
 * @returns {HTMLElement[]}
 */
function figures(found, measures) {
  const texts = new Map(found.figures);
  return measures.map((title) => make("td", {}, texts.get(title) ?? "–"));
}
