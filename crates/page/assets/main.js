// The course of things: a file is read, a question is asked, and each change asks it again.

import { Answer } from "./answer.js";
import { Latest, Problem, post } from "./api.js";
import * as cars from "./cars.js";
import { find } from "./dom.js";
import { copyOf, onDrop, onPaste, onPick, ownFile, save } from "./files.js";
import { OutboundCard } from "./outbound.js";
import { attempt } from "./remarks.js";
import { showTracks } from "./tracks.js";
import { Yard } from "./yard.js";

/** The pause in typing after which the question is asked. */
const PAUSE_MILLISECONDS = 250;

const carsProblem = find("cars-problem", HTMLElement);
const yardProblem = find("yard-problem", HTMLElement);
const yard = new Yard();
const outbound = new OutboundCard(yard, yardChanged);
const answer = new Answer((tracks) => {
  yard.useTracks(tracks);
  showTracks(yard, yardChanged);
  yardChanged();
});
const readings = new Latest();

/** @type {Upload | null} */
let file = null;
/** @type {CarsForm | null} How `file` was read, once that has given a train. */
let readAs = null;
/** @type {string | null} The example's yard, which goes with its cars unless it is changed. */
let exampleYard = null;
let pause = 0;

/**
 * @param {Upload} upload
 * @returns {void}
 */
function takeCars(upload) {
  if (exampleYard === JSON.stringify(yard.form())) Object.assign(yard, new Yard());
  file = upload;
  cars.reset();
  answer.clear("No answer yet");
  showTracks(yard, yardChanged);
}

/**
 * @param {Upload} upload
 * @returns {Promise<void>}
 */
async function takeYard({ name, bytes }) {
  yard.load(await (await post("yard/read", { name }, bytes)).json());
  showTracks(yard, yardChanged);
}

/**
 * Reads the file as the menus say, and asks the question if that gives a train.
 * @returns {Promise<void>}
 */
async function read() {
  if (!file) return;
  const signal = readings.renew();
  const form = cars.choices(file.name, yard.needsLengths());
  readAs = null;
  answer.outdate();
  try {
    const response = await post(
      "cars/read",
      { cars: form, names: yard.names() },
      file.bytes,
      signal,
    );
    /** @type {Reading} */
    const reading = await response.json();
    if (!signal.aborted) show(file.name, reading);
  } catch (error) {
    if (signal.aborted) return;
    answer.clear("No answer yet");
    await attempt(carsProblem, () => Promise.reject(error));
  }
}

/**
 * @param {string} name
 * @param {Reading} reading
 * @returns {void}
 */
function show(name, reading) {
  find("main", HTMLElement).classList.remove("unstarted");
  cars.show(name, reading);
  if (!reading.train) {
    answer.clear("No answer until the cars are read");
    return;
  }
  find("work", HTMLElement).hidden = false;
  find("skip", HTMLElement).hidden = false;
  // From here on it would replace the tracks that the user has entered.
  find("example", HTMLElement).hidden = true;
  readAs = cars.choices(name, yard.needsLengths());
  yard.receive(reading.train);
  outbound.show();
  ask();
}

/** @returns {void} */
function ask() {
  clearTimeout(pause);
  find("one-string", HTMLElement).hidden = yard.isOwn || yard.outbound.length === 1;
  if (file && readAs)
    answer.ask({ cars: readAs, yard: yard.form(), goal: yard.goal() }, file.bytes);
}

/** @returns {void} */
function yardChanged() {
  clearTimeout(pause);
  yardProblem.replaceChildren();
  answer.outdate();
  // The lengths of the cars are read only while a track has one.
  pause = setTimeout(readAs?.lengths === yard.needsLengths() ? ask : read, PAUSE_MILLISECONDS);
}

/**
 * @param {File} chosen
 * @returns {Promise<void>}
 */
function openCars(chosen) {
  return attempt(carsProblem, async () => {
    takeCars(await copyOf(chosen));
    await read();
  });
}

/**
 * @param {File} chosen
 * @returns {Promise<void>}
 */
function openYard(chosen) {
  return attempt(yardProblem, async () => {
    await takeYard(await copyOf(chosen));
    await read();
  });
}

/**
 * Takes a file of cars, a yard file, or one of each.
 * @param {File[]} dropped
 * @returns {Promise<void>}
 */
async function openDropped(dropped) {
  const uploads = await Promise.all(dropped.map(copyOf));
  const texts = await Promise.all(uploads.map(({ bytes }) => bytes.text()));
  const yards = uploads.filter((_, index) => /^\s*\[\[track\]\]/m.test(texts[index] ?? ""));
  const lists = uploads.filter((upload) => !yards.includes(upload));
  if (lists.length > 1 || yards.length > 1) throw new Problem("drop one list of cars at a time");
  if (yards[0]) await takeYard(yards[0]);
  if (lists[0]) takeCars(lists[0]);
  if (!file) throw new Problem("that was a yard file, and it is loaded; now drop the list of cars");
  await read();
}

/** @returns {Promise<void>} */
async function openExample() {
  const [list, tracks] = await Promise.all([ownFile("example.csv"), ownFile("example-yard.toml")]);
  takeCars(list);
  await takeYard(tracks);
  exampleYard = JSON.stringify(yard.form());
  await read();
}

/** @returns {Promise<void>} */
async function saveYard() {
  await save(await post("yard/write", yard.form()), "yard.toml");
}

cars.watch(read);
onPick("choose", "cars-file", openCars);
onPick("load-yard", "yard-file", openYard);
onPaste(openCars);
onDrop((dropped) => attempt(carsProblem, () => openDropped(dropped)));
find("example", HTMLButtonElement).onclick = () => attempt(carsProblem, openExample);
find("save-yard", HTMLButtonElement).onclick = () => attempt(yardProblem, saveYard);
