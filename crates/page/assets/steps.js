// Stepping through an answer. The server draws the picture and writes the list.

import { Latest } from "./api.js";
import { find, make } from "./dom.js";
import { showPicture } from "./picture.js";

/** How long each step stays while they play by themselves. */
const PLAY_MILLISECONDS = 900;

const section = find("steps", HTMLElement);
const slider = find("step", HTMLInputElement);
const [back, next] = [find("back", HTMLButtonElement), find("next", HTMLButtonElement)];
const play = find("play", HTMLButtonElement);
const inventory = find("inventory", HTMLElement);
const picture = find("picture", HTMLElement);

export class Steps {
  #latest = new Latest();
  /** @type {Loader | null} */
  #load = null;
  /** The width for which the picture was drawn. */
  #width = 0;
  #isPlaying = false;
  #timer = 0;
  #failed;

  /** @param {(error: unknown) => void} failed */
  constructor(failed) {
    this.#failed = failed;
    /** @type {(by: number, isPlaying?: boolean) => void} */
    const shift = (by, isPlaying = false) => {
      this.#setPlaying(isPlaying);
      this.#go(this.step + by);
    };
    slider.oninput = () => shift(0);
    back.onclick = () => shift(-1);
    next.onclick = () => shift(1);
    play.onclick = () => {
      if (this.#isPlaying) shift(0);
      else shift(isAtEnd() ? -this.step : 1, true);
    };
    new ResizeObserver(() => {
      if (picture.clientWidth !== this.#width) this.#go(this.step);
    }).observe(picture);
    const bar = find("result", HTMLElement);
    new ResizeObserver(() => {
      section.style.setProperty("--bar-height", `${bar.offsetHeight}px`);
    }).observe(bar);
  }

  /** The one that is shown, from 0. */
  get step() {
    return slider.valueAsNumber;
  }

  /** Whether it shows no plan, not even an earlier one. */
  get isEmpty() {
    return !!section.hidden || slider.max === "0";
  }

  /**
   * Shows what `load` gives, at the step that the user had reached.
   * @param {Loader} load
   * @param {number} steps
   * @returns {void}
   */
  show(load, steps) {
    const wasAtEnd = this.step > 0 && isAtEnd();
    this.freeze();
    section.hidden = false;
    this.#load = load;
    slider.max = String(steps - 1);
    find("step-controls", HTMLElement).hidden = steps === 1;
    play.hidden = steps < 3;
    this.#go(wasAtEnd ? steps - 1 : this.step);
  }

  /**
   * Dims what is shown, since it is about to be replaced.
   * @returns {void}
   */
  freeze() {
    this.#latest.renew();
    this.#setPlaying(false);
    this.#load = null;
    section.dataset.stale = "";
    inventory.inert = true;
  }

  /**
   * Shows nothing, and begins the next answer at its first step.
   * @returns {void}
   */
  clear() {
    this.freeze();
    section.hidden = true;
    slider.value = "0";
    draw({ title: "Steps", picture: "" });
  }

  /**
   * @param {boolean} isPlaying
   * @returns {void}
   */
  #setPlaying(isPlaying) {
    clearTimeout(this.#timer);
    this.#isPlaying = isPlaying;
    play.textContent = isPlaying ? "Pause" : "Play";
  }

  /**
   * @param {number} wanted
   * @returns {Promise<void>}
   */
  async #go(wanted) {
    // The slider keeps it within the steps that there are.
    slider.valueAsNumber = wanted;
    // A disabled button would drop the keyboard's place.
    back.ariaDisabled = String(this.step === 0);
    next.ariaDisabled = String(isAtEnd());
    if (!this.#load) return this.#setPlaying(false);
    const signal = this.#latest.renew();
    this.#width = picture.clientWidth;
    try {
      /** @type {Step} */
      const step = await (await this.#load(this.step, this.#width, signal)).json();
      if (signal.aborted) return;
      draw(step);
      delete section.dataset.stale;
      inventory.inert = false;
      this.#setPlaying(this.#isPlaying && !isAtEnd());
      if (this.#isPlaying)
        this.#timer = setTimeout(() => this.#go(this.step + 1), PLAY_MILLISECONDS);
    } catch (error) {
      if (!signal.aborted) this.#failed(error);
    }
  }
}

/** @returns {boolean} */
function isAtEnd() {
  return slider.value === slider.max;
}

/**
 * @param {Step} step
 * @returns {void}
 */
function draw(step) {
  const list = find("list", HTMLElement);
  find("step-title", HTMLElement).textContent = step.title;
  slider.ariaValueText = step.title;
  showPicture(step.picture);
  if (step.text) list.replaceChildren(make("pre", {}, step.text));
  else list.innerHTML = step.tables ?? "";
}
