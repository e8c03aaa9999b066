// Controls that show and edit a part of the work.

import { make } from "./dom.js";
import { edit } from "./work.js";

/**
 * Makes `input` show and edit `owner[key]`.
 * @template {string} K
 * @param {HTMLInputElement} input
 * @param {Record<NoInfer<K>, string>} owner
 * @param {K} key
 * @returns {HTMLInputElement}
 */
export function bind(input, owner, key) {
  input.value = owner[key];
  input.oninput = () => edit(() => Object.assign(owner, { [key]: input.value }), input);
  return input;
}

/**
 * @param {Partial<HTMLInputElement>} properties
 * @param {(checked: boolean) => unknown} change
 * @returns {HTMLInputElement}
 */
export function checkbox(properties, change) {
  const box = make("input", { type: "checkbox", ...properties });
  box.onchange = () => edit(() => change(box.checked));
  return box;
}

/**
 * A box to tick for each of `names`.
 * @param {string} id What the ids of the boxes begin with.
 * @param {string[]} names
 * @param {(name: string, index: number) => boolean} isTicked
 * @param {(name: string, checked: boolean, index: number) => unknown} change
 * @returns {HTMLElement}
 */
export function chooser(id, names, isTicked, change) {
  const boxes = names.map((name, index) => {
    const properties = { id: `${id}-${name}`, checked: isTicked(name, index) };
    const box = checkbox(properties, (checked) => change(name, checked, index));
    return make("label", { className: "tick" }, box, name);
  });
  return make("div", { className: "chooser" }, ...boxes);
}
