// Errors and notes.

import { Problem } from "./api.js";
import { button, make } from "./dom.js";

/**
 * @param {unknown} error
 * @returns {Remark}
 */
export function remarkOn(error) {
  return (error instanceof Problem ? error : new Problem(String(error))).remark;
}

/**
 * @param {Remark} remark
 * @param {"problem" | "note"} kind
 * @param {(advice: Button) => void} follow What its buttons do.
 * @returns {HTMLElement}
 */
export function remarkBox(remark, kind, follow = () => {}) {
  const buttons = remark.buttons.map((advice) => button(advice.label, () => follow(advice)));
  return make(
    "div",
    { className: `remark ${kind}` },
    make("p", {}, make("b", {}, kind === "problem" ? "Problem: " : "Note: "), remark.text),
    buttons.length > 0 && make("div", { className: "buttons" }, ...buttons),
  );
}

/**
 * Does `work`, and shows in `place` what went wrong with it, if anything.
 * @param {HTMLElement} place
 * @param {() => Promise<void>} work
 * @returns {Promise<void>}
 */
export async function attempt(place, work) {
  place.replaceChildren();
  await work().catch((error) => place.replaceChildren(remarkBox(remarkOn(error), "problem")));
}
