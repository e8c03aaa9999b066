// The course of things: each change to the work has its files read, and its question asked again.

import { Answer } from "./answer.js";
import { Latest, post } from "./api.js";
import { CarsCard } from "./cars.js";
import { find } from "./dom.js";
import { askForCells, choose, onDrop, onPaste, save } from "./files.js";
import { attempt, endWait, tell } from "./notice.js";
import { goOn, open, openExample } from "./opening.js";
import { showOutbound } from "./outbound.js";
import { Problem, remarkBox } from "./remarks.js";
import { bytesOf } from "./store.js";
import { showArrival, showTracks, tracksCalled } from "./tracks.js";
import { amend, begin, blankWork, canGo, edit, go, isStarted, lastWork, work } from "./work.js";
import { blankYard, isSame, nextTrack, receive, yardOf } from "./yard.js";

/** The pause in typing after which the question is asked. */
const PAUSE_MILLISECONDS = 250;

const cards = { inbound: new CarsCard("inbound"), standing: new CarsCard("standing") };
const answer = new Answer(
  refresh,
  (advice) => {
    for (const card of Object.values(cards)) if (work[card.slot].file) card.follow(advice);
  },
  (inventory) => goOn(inventory, cards.inbound.nextTrain(), cards.inbound.earlier()),
);
const readings = new Latest();

/** @type {Today} */
let today = new Map();
/** @type {string[]} */
let missingTracks = [];
/** The ids of the files that `today` and the answer are about. */
let shownFiles = "";
let pause = 0;

/**
 * @param {Change} change
 * @returns {void}
 */
function changed({ isTyping, notice }) {
  readings.renew();
  clearTimeout(pause);
  tell(notice);
  const files = [work.inbound, work.standing].map(({ file }) => file?.id).join();
  if (files !== shownFiles) {
    [shownFiles, today, missingTracks] = [files, new Map(), []];
    find("list-notes", HTMLElement).replaceChildren();
    answer.clear("");
  }
  answer.outdate();
  drawFrame();
  // A field that is drawn anew would lose its cursor. The trains name the tracks, and follow them.
  if (!isTyping) drawYard();
  else if (find("tracks", HTMLElement).contains(document.activeElement)) {
    showArrival();
    showOutbound(today);
  }
  pause = setTimeout(refresh, isTyping ? PAUSE_MILLISECONDS : 0);
}

/** @returns {void} */
function drawFrame() {
  const { goal, standing, plan } = work;
  find("welcome", HTMLElement).hidden = isStarted();
  find("last-work", HTMLElement).hidden = isStarted() || !lastWork();
  for (const id of ["lists", "work", "skip", "anew"]) find(id, HTMLElement).hidden = !isStarted();
  find("history", HTMLElement).hidden = !isStarted() && !canGo("past") && !canGo("future");
  find("undo", HTMLElement).ariaDisabled = String(!canGo("past"));
  find("redo", HTMLElement).ariaDisabled = String(!canGo("future"));
  find("answer", HTMLElement).dataset.goal = goal;
  find("plan-name", HTMLElement).textContent = plan?.name ?? "";
  find("close-plan", HTMLElement).hidden = !plan;
  cards.standing.element.hidden = goal === "fewest" && !standing.file;
  for (const card of Object.values(cards)) card.draw();
}

/** @returns {void} */
function drawYard() {
  showTracks(missingTracks);
  showOutbound(today);
}

/** @returns {Question} */
function question() {
  return { ...work, yard: yardOf(work), spare: nextTrack(work.yard.tracks) };
}

/**
 * Reads the files as the menus say, and asks the question if that gives cars.
 * @returns {Promise<void>}
 */
async function refresh() {
  const signal = readings.renew();
  const files = [work.inbound.file, work.standing.file];
  if (!files.some(Boolean)) return answer.clear("No answer until there are cars");
  answer.outdate();
  try {
    /** @type {Readings} */
    const read = await (await post("cars/read", question(), files, signal)).json();
    if (signal.aborted) return;
    show(read);
    if (read.problem) throw new Problem(read.problem);
    if (read.cars) answer.ask(question(), [...files, work.goal === "fewest" ? null : work.plan]);
    else answer.clear("No answer until the cars are read");
  } catch (error) {
    if (!signal.aborted) await blame(Problem.of(error), signal);
  }
}

/**
 * Shows a `problem` of reading by the list whose file has no bytes, or else in place of the answer.
 * @param {Problem} problem
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
async function blame(problem, signal) {
  let isOfFile = false;
  for (const card of Object.values(cards)) {
    const { file } = work[card.slot];
    const fault = file && (await bytesOf(file).then(() => null, Problem.of));
    if (signal.aborted) return;
    if (fault || card.element.ariaBusy === "true") card.fail(fault?.remark ?? null);
    isOfFile ||= !!fault;
  }
  if (isOfFile) answer.clear("No answer until the cars are read");
  else answer.fail(problem);
}

/**
 * @param {Readings} read
 * @returns {void}
 */
function show(read) {
  for (const card of Object.values(cards)) {
    const reading = read[card.slot];
    amend(() => Object.assign(work[card.slot], reading?.refit?.choices));
    if (reading) card.show(reading);
  }
  find("list-notes", HTMLElement).replaceChildren(...read.notes.map((it) => remarkBox(it, "note")));
  const before = JSON.stringify([[...today], missingTracks]);
  today = new Map(read.cars?.destinations);
  missingTracks = read.cars?.missing_tracks ?? [];
  const isAmended = amend(() => read.cars && adopt(read.cars));
  if (isAmended || before !== JSON.stringify([[...today], missingTracks])) drawYard();
}

/**
 * Fits the yard to today's cars, where the user has not said otherwise.
 * @param {Cars} cars
 * @returns {void}
 */
function adopt({ spellings, tracks }) {
  receive(work, today, new Map(spellings));
  if (missingTracks.length === 0 || !isSame(work.yard.tracks, blankYard().tracks)) return;
  work.yard.tracks = tracksCalled(tracks);
  missingTracks = [];
  tell("The tracks are those of the inventory. Add any that are empty, and their limits.");
}

/**
 * @param {Slot | "yard" | "plan" | null} meant
 * @returns {(files: File[]) => Promise<void>}
 */
function opener(meant) {
  const main = find("main", HTMLElement);
  return (files) =>
    attempt(async () => {
      // Until it is known what they replace, all that is shown may be out of date.
      main.ariaBusy = "true";
      tell(`Opening ${files.map((file) => file.name).join(", ")}…`, "wait");
      await open(files, meant, (slot) => cards[slot].earlier()).finally(() => {
        main.ariaBusy = "false";
        endWait();
      });
    });
}

/**
 * @param {string} id A button's.
 * @param {() => unknown} act
 * @returns {void}
 */
function on(id, act) {
  find(id, HTMLButtonElement).onclick = () => act();
}

for (const card of Object.values(cards)) {
  card.part(".choose").onclick = () => choose(opener(card.slot));
  card.part(".paste").onclick = () => askForCells(opener(card.slot));
  card.part(".remove").onclick = () =>
    edit(() => {
      const notice = `${work[card.slot].file?.name} was closed.`;
      Object.assign(work[card.slot], { earlier: card.earlier(), file: null });
      return notice;
    });
}
on("choose", () => choose(opener(null)));
on("paste", () => askForCells(opener(null)));
on("load-yard", () => choose(opener("yard")));
on("save-yard", () =>
  attempt(async () => save(await (await post("yard/write", yardOf(work))).blob(), "yard.toml")),
);
on("open-plan", () => choose(opener("plan")));
on("close-plan", () => edit(() => Object.assign(work, { plan: null })));
on("undo", () => go("past"));
on("notice-undo", () => go("past"));
on("notice-close", () => tell(""));
on("redo", () => go("future"));
on("last-work", () => edit(() => Object.assign(work, lastWork())));
on("anew", () => edit(() => Object.assign(work, blankWork()) && "The page is cleared."));
for (const example of find("examples", HTMLElement).querySelectorAll("button")) {
  example.onclick = () => attempt(() => openExample(example.value));
}
onDrop((files, target) => {
  const card = Object.values(cards).find(({ element }) => element === target);
  opener(card?.slot ?? (target && "plan"))(files);
});
// A paste may be a slip of the hand, so it replaces no cars unasked.
onPaste((file, text) => {
  if (!work.inbound.file && !work.standing.file) opener(null)([file]);
  else if (text) askForCells(opener(null), text);
});
document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  if (document.querySelector("dialog[open]")) return;
  const act = {
    z: () => go(event.shiftKey ? "future" : "past"),
    y: () => go("future"),
    p: () => answer.print(),
  }[event.key.toLowerCase()];
  if (!act) return;
  event.preventDefault();
  act();
});
begin(changed);
