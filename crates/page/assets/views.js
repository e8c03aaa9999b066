// Which is stepped through: the yard as it stands, the best plan or the user's own.

import { post, request } from "./api.js";
import { find } from "./dom.js";
import { Steps } from "./steps.js";
import { work } from "./work.js";

/** @typedef {"standing" | "best" | "own"} View */

const tabs = find("views", HTMLElement);
const radios = [...tabs.querySelectorAll("input")];

export class Views {
  #steps;
  /** @type {View} The one that the user wants, whenever it is there. */
  #wanted = "best";
  /** @type {View | null} */
  #shown = null;
  /** The steps of each view. One with none is not there. */
  #sizes = { standing: 0, best: 0, own: 0 };
  /** @type {Asking | null} */
  #asking = null;
  /** @type {string | undefined} The id of the user's plan when it was last seen. */
  #plan;
  #changed;

  /**
   * @param {(error: unknown) => void} failed
   * @param {() => void} changed Called when the user has chosen another.
   */
  constructor(failed, changed) {
    // A yard that cannot be drawn has a fault that the search tells of.
    this.#steps = new Steps((error) =>
      this.#shown === "standing" ? this.#steps.clear() : failed(error),
    );
    this.#changed = changed;
    for (const radio of radios) {
      radio.onchange = () => {
        this.#wanted = /** @type {View} */ (radio.value);
        this.#steps.clear();
        this.#draw();
        this.#changed();
      };
    }
  }

  /** The plan that printing and downloading are about. */
  get plan() {
    return this.#shown === "own" ? "own" : "best";
  }

  get step() {
    return this.#steps.step;
  }

  /**
   * Dims what is shown, and forgets the plans, since the question has changed.
   * @returns {void}
   */
  outdate() {
    this.#steps.freeze();
    this.#sizes = { standing: 0, best: 0, own: 0 };
    this.#shown = null;
  }

  /** @returns {void} */
  clear() {
    this.outdate();
    this.#draw();
  }

  /**
   * Draws the yard as it stands, unless the last answer keeps the user's place until the next.
   * @param {Asking} asking
   * @returns {void}
   */
  begin(asking) {
    this.#asking = asking;
    this.#sizes.standing = work.standing.file || work.goal === "flat" ? 1 : 0;
    if (work.plan?.id !== this.#plan) this.#wanted = work.plan ? "own" : "best";
    this.#plan = work.plan?.id;
    if (this.#sizes.standing > 0 && this.#steps.isEmpty) this.#draw();
  }

  /**
   * @param {"best" | "own"} view
   * @param {number} steps
   * @returns {void}
   */
  set(view, steps) {
    this.#sizes[view] = steps;
    // The user's plan comes first, and the best should not flash past it.
    if (view === "best" || this.#wanted === "own") this.#draw(view);
  }

  /**
   * @param {View | null} renewed The one that is to be drawn again even if it is shown.
   * @returns {void}
   */
  #draw(renewed = null) {
    const sizes = { ...this.#sizes };
    // A plan for a flat yard begins with it.
    if (work.goal === "flat" && sizes.best > 0) sizes.standing = 0;
    /** @type {View[]} */
    const views = [this.#wanted, "best", "standing", "own"];
    const view = views.find((view) => sizes[view] > 0) ?? null;
    for (const radio of radios) {
      radio.checked = radio.value === view;
      radio.parentElement?.toggleAttribute("hidden", !sizes[/** @type {View} */ (radio.value)]);
    }
    tabs.hidden = Object.values(sizes).filter(Boolean).length < 2;
    find("inventory", HTMLElement).hidden = view === "standing" || work.goal === "fewest";
    const [isNew, asking] = [view !== this.#shown || view === renewed, this.#asking];
    this.#shown = view;
    if (!view || !asking) this.#steps.clear();
    else if (isNew) this.#steps.show(loader(view, asking), sizes[view]);
  }
}

/**
 * @param {View} view
 * @param {Asking} asking
 * @returns {Loader}
 */
function loader(view, { run, question, files }) {
  return (step, width, signal) =>
    view === "standing"
      ? post(`yard/width/${width}`, question, files, signal)
      : request(`${run}/${view}/steps/${step}/width/${width}`, { signal });
}
