// Errors and notes.

import { button, make } from "./dom.js";

/** A fault with words for the user. */
export class Problem extends Error {
  /**
   * @param {Remark | string} remark
   * @param {boolean} isPassing Whether asking again may cure it.
   */
  constructor(remark, isPassing = false) {
    super(typeof remark === "string" ? remark : remark.text);
    this.remark = typeof remark === "string" ? plain(remark) : remark;
    this.isPassing = isPassing;
  }

  /**
   * @param {unknown} error
   * @returns {Problem}
   */
  static of(error) {
    return error instanceof Problem ? error : new Problem(String(error), true);
  }
}

/**
 * @param {string} text
 * @returns {Remark}
 */
export function plain(text) {
  return { text, controls: [], buttons: [] };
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
 * Marks the controls in `parent` to which `remark` points by name or id, and no others.
 * @param {HTMLElement} parent
 * @param {Remark | null} remark
 * @returns {void}
 */
export function pointTo(parent, remark) {
  const meant = remark?.controls ?? [];
  for (const control of parent.querySelectorAll("input, select")) {
    const names = [control.id, control.getAttribute("name")];
    control.ariaInvalid = String(meant.some((name) => names.includes(name)));
    // The first is the likeliest, and the many other options would hide it.
    if (meant[0] && names.includes(meant[0])) reveal(control);
  }
}

/**
 * Opens all that is folded around `element`.
 * @param {Element} element
 * @returns {void}
 */
function reveal(element) {
  const details = element.parentElement?.closest("details");
  if (!details) return;
  details.open = true;
  reveal(details);
}
