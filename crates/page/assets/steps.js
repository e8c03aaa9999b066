// Stepping through an answer. The server draws the picture and writes the list.

import { Latest, request } from "./api.js";
import { find, make } from "./dom.js";

const section = find("steps", HTMLElement);
const slider = find("step", HTMLInputElement);
const [back, next] = [find("back", HTMLButtonElement), find("next", HTMLButtonElement)];
const picture = find("picture", HTMLElement);

export class Steps {
  #latest = new Latest();
  /** @type {string | null} The address of the run whose answer is shown. */
  #run = null;
  /** The width for which the picture was drawn. */
  #width = 0;
  #failed;

  /** @param {(error: unknown) => void} failed */
  constructor(failed) {
    this.#failed = failed;
    slider.oninput = () => this.#go(slider.valueAsNumber);
    back.onclick = () => this.#go(slider.valueAsNumber - 1);
    next.onclick = () => this.#go(slider.valueAsNumber + 1);
    new ResizeObserver(() => {
      if (picture.clientWidth !== this.#width) this.#go(slider.valueAsNumber);
    }).observe(picture);
    const bar = find("result", HTMLElement);
    new ResizeObserver(() => {
      section.style.setProperty("--bar-height", `${bar.offsetHeight}px`);
    }).observe(bar);
  }

  /**
   * Shows the answer of `run` at the step that the user had reached.
   * @param {string} run
   * @param {number} steps
   * @returns {void}
   */
  show(run, steps) {
    const wasAtEnd = slider.valueAsNumber > 0 && slider.value === slider.max;
    this.freeze();
    section.hidden = steps === 0;
    if (steps === 0) return;
    this.#run = run;
    slider.max = String(steps - 1);
    find("step-controls", HTMLElement).hidden = steps === 1;
    this.#go(wasAtEnd ? steps - 1 : slider.valueAsNumber);
  }

  /**
   * Leaves what is shown as it is, since its run is about to be replaced.
   * @returns {void}
   */
  freeze() {
    this.#latest.renew();
    this.#run = null;
  }

  /**
   * Shows nothing, and begins the next answer at its first step.
   * @returns {void}
   */
  clear() {
    this.freeze();
    section.hidden = true;
    slider.value = "0";
  }

  /**
   * @param {number} wanted
   * @returns {Promise<void>}
   */
  async #go(wanted) {
    // The slider keeps it within the steps that there are.
    slider.valueAsNumber = wanted;
    // A disabled button would drop the keyboard's place.
    back.ariaDisabled = String(slider.value === slider.min);
    next.ariaDisabled = String(slider.value === slider.max);
    if (!this.#run) return;
    const signal = this.#latest.renew();
    this.#width = picture.clientWidth;
    try {
      const path = `${this.#run}/steps/${slider.value}/width/${this.#width}`;
      /** @type {Step} */
      const step = await (await request(path, { signal })).json();
      if (!signal.aborted) draw(step);
    } catch (error) {
      if (!signal.aborted) this.#failed(error);
    }
  }
}

/**
 * @param {Step} step
 * @returns {void}
 */
function draw(step) {
  const list = find("list", HTMLElement);
  find("step-title", HTMLElement).textContent = step.title;
  slider.ariaValueText = step.title;
  picture.innerHTML = step.picture;
  if (step.tables) list.innerHTML = step.tables;
  else list.replaceChildren(make("pre", {}, step.text ?? ""));
}
