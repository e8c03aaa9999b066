// What one track more or fewer would cost.

import { button, find, make, refill } from "./dom.js";
import { edit, work } from "./work.js";
import { useTracks } from "./yard.js";

const place = find("comparison", HTMLElement);

export class Comparison {
  /** @type {Summary | null} */
  #answer = null;
  /** @type {Map<number, Summary>} By their number of tracks. */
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
   * @param {Summary} alternative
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
    const measures = [...found.values()].find((it) => it.figures.length > 0)?.figures ?? [];
    const titles = ["Tracks", ...(measures[0] ? measures.map(([title]) => title) : [""]), "Proved"];
    const labels = isOwn ? ["Without the last", "Yours", "One more like the last"] : [];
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
          ...cells(summary, titles.length - 2),
          make("td", {}, !isCurrent && !!summary?.steps && button("Use", use, link)),
        )
      );
    });
    const headers = titles.map((title) => make("th", { scope: "col" }, title));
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
 * @param {Summary | undefined} found
 * @param {number} measures The columns of figures.
 * @returns {HTMLElement[]}
 */
function cells(found, measures) {
  if (!found) return [make("td", { colSpan: measures + 1, className: "quiet" }, "–")];
  const isProved = found.status === "optimal" || found.status === "infeasible";
  const proved = make("td", {}, isProved ? "yes" : "no");
  if (found.steps > 0) return [...found.figures.map(([, text]) => make("td", {}, text)), proved];
  const text = isProved ? "not possible" : "none found";
  return [make("td", { colSpan: measures, title: found.verdict.text }, text), proved];
}
