// The card of the tracks.

import { button, byName, find, make, refill, signButton, within } from "./dom.js";
import { bind, checkbox } from "./fields.js";
import { edit, work } from "./work.js";
import { blankTrack, hasTimes, nextTrack, removeTrack, trackNames } from "./yard.js";

const card = find("tracks-card", HTMLElement);
/** @type {(id: string) => HTMLInputElement} */
const input = (id) => find(id, HTMLInputElement);

/**
 * @param {string[]} missing The tracks that the inventory names and the yard lacks.
 * @returns {void}
 */
export function showTracks(missing) {
  const { yard, goal } = work;
  card.dataset.goal = goal;
  showGoals();
  bind(input("each-capacity"), work.each, "capacity");
  bind(input("each-length"), work.each, "length");
  bind(input("pulls"), yard, "pulls");
  bind(input("lead-capacity"), yard.lead, "capacity");
  bind(input("lead-length"), yard.lead, "length");
  const through = input("lead-through");
  through.checked = yard.lead.through;
  through.onchange = () => edit(() => Object.assign(yard.lead, { through: through.checked }));
  showArrival();
  bind(input("time-move"), yard.time, "move");
  bind(input("time-car"), yard.time, "car");
  bind(input("time-ladder"), yard.time, "ladder");
  const minimize = find("minimize", HTMLSelectElement);
  minimize.value = work.minimize;
  minimize.onchange = () => edit(() => Object.assign(work, { minimize: minimize.value }));
  find("times", HTMLDetailsElement).open ||= hasTimes(yard);
  find("add-track", HTMLElement).onclick = () =>
    edit(() => yard.tracks.push(nextTrack(yard.tracks)));

  // An empty track that is closed is as good as none.
  const canClose = !!work.standing.file || yard.tracks.some((track) => track.closed);
  within(card, "th.closed", HTMLElement).hidden = !canClose;
  const rows = yard.tracks.map((track, index) => row(track, index, canClose));
  refill(find("tracks", HTMLElement), rows, ["add-track"]);
  refill(find("missing-tracks", HTMLElement), [missing.length > 0 && offer(missing)]);
}

/** @returns {void} */
export function showArrival() {
  const menu = find("arrival", HTMLSelectElement);
  const names = trackNames(work.yard.tracks);
  const none = new Option(work.standing.file ? "Choose a track" : "The first track", "");
  const options = [...new Set([...names, work.arrival])].filter(Boolean);
  menu.replaceChildren(none, ...options.map((name) => new Option(name, name)));
  menu.value = work.arrival;
  menu.onchange = () => edit(() => Object.assign(work, { arrival: menu.value }));
  menu.parentElement?.toggleAttribute("hidden", !work.inbound.file);
}

/** @returns {void} */
function showGoals() {
  for (const radio of within(card, ".goals", HTMLElement).querySelectorAll("input")) {
    radio.checked = radio.value === work.goal;
    radio.onchange = () => edit(() => Object.assign(work, { goal: radio.value }));
  }
  // The fewest tracks are those of an empty yard.
  find("goal-fewest", HTMLElement).hidden = !!work.standing.file;
}

/**
 * @param {TrackForm} track
 * @param {number} index
 * @param {boolean} canClose
 * @returns {HTMLElement}
 */
function row(track, index, canClose) {
  const number = index + 1;
  /** @type {(key: Exclude<keyof TrackForm, "closed">, label: string, hint: string) => Node} */
  const cell = (key, label, placeholder) => {
    const [id, ariaLabel] = [`track-${number}-${key}`, `${label} ${number}`];
    const inputMode = key === "name" ? "text" : "decimal";
    return make(
      "td",
      {},
      bind(make("input", { id, ariaLabel, placeholder, inputMode }), track, key),
    );
  };
  const closed = checkbox(
    { id: `track-${number}-closed`, ariaLabel: `Close track ${number}`, checked: track.closed },
    (closed) => Object.assign(track, { closed }),
  );
  const remove = () => edit(() => removeTrack(work.yard, index));
  const cross = { id: `remove-track-${number}`, disabled: work.yard.tracks.length === 1 };
  return make(
    "tr",
    {},
    cell("name", "Name of track", String(number)),
    cell("capacity", "Most cars on track", "Any"),
    cell("length", "Length of track", "Any"),
    work.goal === "flat" && cell("seconds", "Seconds for track", "0"),
    canClose && make("td", { className: "closed" }, make("label", { className: "tick" }, closed)),
    make("td", {}, signButton("×", `Remove track ${number}`, remove, cross)),
  );
}

/**
 * @param {string[]} missing
 * @returns {HTMLElement}
 */
function offer(missing) {
  const add = () => edit(() => work.yard.tracks.push(...tracksCalled(missing)));
  return make(
    "div",
    { className: "remark problem" },
    make("p", {}, make("b", {}, "Only in the inventory: "), missing.join(", ")),
    button("Add these tracks", add, { className: "link" }),
  );
}

/**
 * @param {string[]} names
 * @returns {TrackForm[]}
 */
export function tracksCalled(names) {
  return names.toSorted(byName).map((name) => ({ ...blankTrack(), name }));
}
