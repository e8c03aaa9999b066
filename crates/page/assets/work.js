// All that the user has given, as one plain value: each change can be undone, and outlasts a reload.

import { blankYard } from "./yard.js";

/** The changes that can be undone, and those of them that still can after a reload. */
const [MOST_UNDOS, MOST_KEPT_UNDOS] = [200, 20];
/** Its number changes with the shape of `Work`, so that another release's work is not misread. */
const KEY = "work-1";

/** The one piece of work. Only the functions of this module may change it. */
export const work = blankWork();

/** @type {{ past: string[], future: string[] }} Each is the work as JSON, the nearest last. */
const history = { past: [], future: [] };
/** @type {HTMLElement | null} What is typed into one field in one go is one change. */
let lastField = null;
/** @type {(change: Change) => void} */
let listener = () => {};

/** @returns {CarList} */
export function blankList() {
  return { file: null, settings: {}, train: null, combine: false, earlier: null };
}

/** @returns {Work} */
export function blankWork() {
  return {
    inbound: blankList(),
    standing: blankList(),
    plan: null,
    goal: "fewest",
    minimize: "",
    each: { capacity: "", length: "" },
    arrival: "",
    yard: blankYard(),
    takesAll: true,
    exampleTracks: null,
  };
}

/**
 * Takes up the work that this tab had before a reload.
 * @param {(change: Change) => void} changed Called now, and after each change by the user.
 * @returns {void}
 */
export function begin(changed) {
  const kept = JSON.parse(stored(() => sessionStorage.getItem(KEY)) ?? "{}");
  Object.assign(work, kept.work);
  history.past = kept.past ?? [];
  listener = changed;
  listener({ isTyping: false, notice: "" });
}

/**
 * Makes a change that can be undone.
 * @param {() => unknown} change If it returns words, they tell the user what it has done.
 * @param {HTMLElement | null} field The one in which the change was typed.
 * @returns {void}
 */
export function edit(change, field = null) {
  const before = JSON.stringify(work);
  const notice = change();
  if (JSON.stringify(work) !== before && !(field && field === lastField)) {
    history.past = [...history.past, before].slice(-MOST_UNDOS);
    history.future = [];
  }
  lastField = field;
  save();
  listener({ isTyping: field !== null, notice: typeof notice === "string" ? notice : "" });
}

/**
 * Makes a change that follows from the user's last one, and is undone with it.
 * @param {() => void} change
 * @returns {boolean} Whether anything is different.
 */
export function amend(change) {
  const before = JSON.stringify(work);
  change();
  save();
  return JSON.stringify(work) !== before;
}

/**
 * @param {"past" | "future"} to
 * @returns {boolean}
 */
export function canGo(to) {
  return history[to].length > 0;
}

/**
 * Undoes a change, or does it again.
 * @param {"past" | "future"} to
 * @returns {void}
 */
export function go(to) {
  const other = history[to].pop();
  if (!other) return;
  history[to === "past" ? "future" : "past"].push(JSON.stringify(work));
  Object.assign(work, JSON.parse(other));
  lastField = null;
  save();
  listener({ isTyping: false, notice: "" });
}

/** @returns {boolean} Whether there is more to show than the welcome. */
export function isStarted() {
  return !!(work.inbound.file || work.standing.file) || work.goal !== "fewest";
}

/** @returns {Work | null} The work that any tab has changed last, perhaps one that is closed. */
export function lastWork() {
  return JSON.parse(stored(() => localStorage.getItem(KEY)) ?? "null");
}

/** @returns {void} */
function save() {
  // The work alone comes first, since with its past it may be more than the browser takes.
  for (const past of [[], history.past.slice(-MOST_KEPT_UNDOS)]) {
    stored(() => sessionStorage.setItem(KEY, JSON.stringify({ work, past })));
  }
  if (isStarted()) stored(() => localStorage.setItem(KEY, JSON.stringify(work)));
}

/**
 * The page works on where the browser's storage is forbidden or full.
 * @template T
 * @param {() => T} access
 * @returns {T | null}
 */
function stored(access) {
  try {
    return access();
  } catch {
    return null;
  }
}
