// The line at the top of the screen that says what has just happened, or what could not.

import { find } from "./dom.js";
import { Problem } from "./remarks.js";

const notice = find("notice", HTMLElement);

/**
 * @param {string} text None hides the line.
 * @param {"change" | "problem" | "wait"} kind A change can be undone from there.
 * @returns {void}
 */
export function tell(text, kind = "change") {
  notice.hidden = !text;
  notice.dataset.kind = kind;
  find("notice-text", HTMLElement).textContent = text;
  find("notice-undo", HTMLElement).hidden = kind !== "change";
}

/**
 * Hides the line if it still tells of a wait.
 * @returns {void}
 */
export function endWait() {
  if (notice.dataset.kind === "wait") tell("");
}

/**
 * Does `task`, and tells what went wrong with it, if anything.
 * @param {() => Promise<void>} task
 * @returns {Promise<void>}
 */
export function attempt(task) {
  return task().catch((error) => tell(`Problem: ${Problem.of(error).message}`, "problem"));
}
