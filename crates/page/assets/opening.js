// What each file that comes to the page is, and what it does to the work.

import { post, request } from "./api.js";
import { find } from "./dom.js";
import { Problem } from "./remarks.js";
import { keep } from "./store.js";
import { blankList, blankWork, edit, work } from "./work.js";
import { blankYard, isSame, load } from "./yard.js";

/** @typedef {Opened & { file: Upload }} Known */

/** @type {Record<string, Partial<Record<Slot | "yard", string>>>} The page's own files. */
const EXAMPLES = {
  train: { inbound: "example.csv", yard: "example-yard.toml" },
  hump: { inbound: "example.csv", standing: "example-standing.csv", yard: "example-hump.toml" },
  flat: { standing: "example-flat.csv", yard: "example-flat.toml" },
};

/** Of files that are opened one after another, the last counts, however slow the others are. */
let turn = Promise.resolve();

/**
 * Opens `files` as one change.
 * @param {File[]} files
 * @param {Slot | "yard" | "plan" | null} meant What the user has said that they are, by where they
 *   put them. A file that can only be something else is taken for that.
 * @param {(slot: Slot) => Earlier | null} earlier
 * @returns {Promise<void>}
 */
export function open(files, meant, earlier) {
  const opened = turn.then(async () => {
    const known = await Promise.all(files.map((file) => identify(file, meant)));
    const lists = known.filter(({ kind }) => kind === "list");
    if (new Set(known.map(({ kind }) => kind)).size < known.length - (lists[1] ? 1 : 0)) {
      throw new Problem("open at most two lists of cars, one yard file and one plan at a time");
    }
    const slots = await slotsFor(lists, meant);
    if (slots) edit(() => take(known, slots, earlier));
  });
  turn = opened.catch(() => {});
  return opened;
}

/**
 * @param {File} chosen
 * @param {string | null} meant
 * @returns {Promise<Known>}
 */
async function identify(chosen, meant) {
  const file = await keep(chosen);
  // It takes the place of the last list, whose cars would otherwise seem to be its own.
  if (file.fault && meant !== "yard" && meant !== "plan") {
    return { kind: "list", has_tracks: false, file };
  }
  return { ...(await (await post("files/open", { file, meant }, [file])).json()), file };
}

/**
 * @param {Known[]} lists
 * @param {string | null} meant
 * @returns {Promise<Map<Slot, Upload> | null>} Null if the user has been asked and has declined.
 */
async function slotsFor([one, other], meant) {
  if (!one) return new Map();
  /** @type {(list: Known) => boolean} */
  const hasTracks = (list) => list.kind === "list" && list.has_tracks;
  /** @type {Slot[]} */
  const slots = ["inbound", "standing"];
  let slot = other ? undefined : slots.find((slot) => slot === meant);
  slot ??= slots.find((slot) => work[slot].file?.name === one.file.name);
  if (other && hasTracks(one) !== hasTracks(other)) slot = hasTracks(one) ? "standing" : "inbound";
  // A log of arrivals may have a column of tracks too.
  slot ??= other || hasTracks(one) ? await askSlot(one.file.name) : "inbound";
  if (!slot) return null;
  const taken = new Map([[slot, one.file]]);
  return other ? taken.set(slot === "inbound" ? "standing" : "inbound", other.file) : taken;
}

/**
 * @param {string} name A file's.
 * @returns {Promise<Slot | undefined>}
 */
async function askSlot(name) {
  const dialog = find("slot-dialog", HTMLDialogElement);
  find("slot-file", HTMLElement).textContent = name;
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((closed) => dialog.addEventListener("close", closed, { once: true }));
  const slot = dialog.returnValue;
  return slot === "inbound" || slot === "standing" ? slot : undefined;
}

/**
 * @param {Known[]} known
 * @param {Map<Slot, Upload>} slots
 * @param {(slot: Slot) => Earlier | null} earlier
 * @returns {string} What the user may not expect of it.
 */
function take(known, slots, earlier) {
  const problem = known.find((opened) => opened.kind === "yard" && opened.has_cars);
  if (problem) slots.set("standing", problem.file);
  const wasFlat = work.goal === "flat";
  let notice = slots.size > 0 ? leaveExample() : "";
  // It is the whole question.
  if (problem) Object.assign(work, { inbound: blankList(), standing: blankList(), plan: null });
  for (const opened of known) {
    if (opened.kind === "yard") {
      const hadOwn = work.exampleTracks === null && !isSame(work.yard.tracks, blankYard().tracks);
      notice = hadOwn ? `${opened.file.name} has replaced your tracks and trains.` : "";
      load(work, opened.yard);
    }
  }
  for (const opened of known) {
    if (opened.kind === "plan") Object.assign(work, { plan: opened.file, goal: opened.goal });
  }
  for (const [slot, file] of slots) Object.assign(work[slot], { earlier: earlier(slot), file });
  if (work.standing.file && work.goal === "fewest") work.goal = wasFlat ? "flat" : "hump";
  return notice;
}

/**
 * Makes `inventory` the cars that stand in the yard, in place of all that have led to it.
 * @param {File} inventory
 * @param {string | null} nextTrain The one that arrives next, if the inbound file has more.
 * @param {Earlier | null} earlier
 * @returns {Promise<void>}
 */
export async function goOn(inventory, nextTrain, earlier) {
  const file = { ...(await keep(inventory)), isExample: work.exampleTracks !== null };
  edit(() => {
    Object.assign(work, { standing: { ...blankList(), file }, plan: null });
    Object.assign(work.inbound, nextTrain ? { train: nextTrain } : { file: null, earlier });
    const next = nextTrain ? `Train ${nextTrain} arrives next.` : "Open the next inbound cars.";
    return `This is now the inventory. ${next}`;
  });
}

/**
 * Takes away what an example has brought, since its trains and lengths suit only its own cars.
 * @returns {string} What has become of tracks that the user has changed.
 */
function leaveExample() {
  if (work.inbound.file?.isExample) work.inbound = blankList();
  if (work.standing.file?.isExample) work.standing = blankList();
  if (work.exampleTracks === null) return "";
  const { tracks } = work.yard;
  const isChanged = JSON.stringify(tracks) !== work.exampleTracks;
  Object.assign(work, blankWork(), { inbound: work.inbound, standing: work.standing });
  if (!isChanged) return "";
  work.yard.tracks = tracks;
  return "The example is closed. The tracks that you had changed are kept for your own yard.";
}

/**
 * @param {string} name
 * @returns {Promise<void>}
 */
export async function openExample(name) {
  const example = blankWork();
  for (const [part, path] of Object.entries(EXAMPLES[name] ?? {})) {
    const bytes = await (await request(path)).blob();
    const opened = await identify(new File([bytes], path), part);
    if (opened.kind === "yard") load(example, opened.yard);
    else example[part === "inbound" ? part : "standing"].file = { ...opened.file, isExample: true };
  }
  example.exampleTracks = JSON.stringify(example.yard.tracks);
  edit(() => Object.assign(work, example));
}
