// The user's tracks and outbound trains, apart from how they are shown.

/** Enough to show what pulls are for, and few enough to type over. */
const FIRST_TRACKS = 3;
/** @type {TrainList[]} From the head of the train. */
const TRAIN_LISTS = ["first", "order", "destinations", "last"];

/** @returns {TrackForm} */
export function blankTrack() {
  return { name: "", capacity: "", length: "", seconds: "", closed: false };
}

/** @returns {OutboundForm} */
export function blankTrain() {
  const lists = { first: [], order: [], destinations: [], last: [] };
  return { name: "", ...lists, tracks: "", max_cars: "", on: [] };
}

/** @returns {YardForm} */
export function blankYard() {
  return {
    tracks: Array.from({ length: FIRST_TRACKS }, blankTrack),
    outbound: [blankTrain()],
    stay: { destinations: [], together: [], others: false },
    lead: { capacity: "", length: "", through: false },
    time: { move: "", car: "", ladder: "" },
    pulls: "",
  };
}

/**
 * @param {unknown} one
 * @param {unknown} other
 * @returns {boolean} Whether two plain values with the same order of keys are equal.
 */
export function isSame(one, other) {
  return JSON.stringify(one) === JSON.stringify(other);
}

/**
 * @param {Work} work
 * @returns {YardForm} As a yard file has it, where a plain train that takes all goes unsaid.
 */
export function yardOf({ yard, takesAll }) {
  const isPlain = yard.outbound.every((it) => isSame({ ...it, destinations: [] }, blankTrain()));
  return takesAll && isPlain ? { ...yard, outbound: [] } : yard;
}

/**
 * Takes over a yard file, and the kind of yard if the file shows that.
 * @param {Work} work
 * @param {YardForm} yard
 * @returns {void}
 */
export function load(work, yard) {
  const takesAll = yard.outbound.length === 0 && !yard.stay.others;
  const goal = hasEngine(yard) || work.goal === "flat" ? "flat" : "hump";
  Object.assign(work, { yard, goal, takesAll, exampleTracks: null });
  if (takesAll) yard.outbound.push(blankTrain());
}

/**
 * @param {YardForm} yard
 * @returns {boolean} Whether it has what only a flat yard uses.
 */
function hasEngine(yard) {
  return hasTimes(yard) || Object.values(yard.lead).some(Boolean);
}

/**
 * @param {YardForm} yard
 * @returns {boolean}
 */
export function hasTimes({ time, tracks }) {
  return [...Object.values(time), ...tracks.map((track) => track.seconds)].some(Boolean);
}

// Tracks

/**
 * @param {TrackForm[]} tracks
 * @returns {string[]} A track without a name goes by its number.
 */
export function trackNames(tracks) {
  return tracks.map((track, index) => track.name.trim() || String(index + 1));
}

/**
 * @param {TrackForm[]} tracks
 * @returns {TrackForm} An open one like the last, whose name counts on until no track has it.
 */
export function nextTrack(tracks) {
  /** @type {(name: string) => string} */
  const key = (name) => name.normalize("NFKC").toLowerCase().replace(/\s/g, "");
  const names = trackNames(tracks);
  const taken = new Set(names.map(key));
  const number = String(tracks.length + 1);
  const [, stem = "", digits = number] = names.at(-1)?.match(/^(.*?)(\d{1,9})$/) ?? [];
  let name = stem + digits;
  for (let next = Number(digits) + 1; taken.has(key(name)); next++) {
    name = stem + String(next).padStart(digits.length, "0");
  }
  return { ...blankTrack(), ...tracks.at(-1), closed: false, name: name === number ? "" : name };
}

/**
 * @param {YardForm} yard
 * @param {number} index
 * @returns {string} What was done.
 */
export function removeTrack(yard, index) {
  const name = trackNames(yard.tracks)[index];
  const freesTrain = yard.outbound.some((train) => isSame(train.on, [index]));
  yard.tracks.splice(index, 1);
  for (const train of yard.outbound) {
    train.on = train.on.filter((on) => on !== index).map((on) => (on > index ? on - 1 : on));
  }
  const consequence = freesTrain ? " The train that had to end on it may now end on any." : "";
  return `Track ${name} was removed.${consequence}`;
}

/**
 * Makes the yard that a row of the comparison stands for.
 * @param {Work} work
 * @param {number} count
 * @returns {string} What was done, if anything is lost.
 */
export function useTracks(work, count) {
  const { yard } = work;
  if (work.goal !== "fewest") {
    if (count < yard.tracks.length) return removeTrack(yard, count);
    yard.tracks.push(nextTrack(yard.tracks));
    return "";
  }
  const hadOwn = !isSame(yard.tracks, blankYard().tracks);
  // As with `tmp shunt --tracks`, the first track holds the whole train.
  const track = (/** @type {number} */ index) => ({ ...blankTrack(), ...(index && work.each) });
  yard.tracks = Array.from({ length: count }, (_, index) => track(index));
  for (const train of yard.outbound) train.on = [];
  yard.pulls = "";
  work.goal = "hump";
  return hadOwn ? "These tracks have replaced those that you had entered." : "";
}

// Destinations

/**
 * @param {OutboundForm} train
 * @returns {string[]} All that it takes.
 */
export function takenBy(train) {
  return TRAIN_LISTS.flatMap((list) => train[list]);
}

/**
 * @param {YardForm} yard
 * @returns {string[]} Every destination that a train takes or that stays.
 */
export function named({ outbound, stay }) {
  return [...outbound.flatMap(takenBy), ...stay.destinations, ...stay.together];
}

/**
 * @param {YardForm} yard
 * @param {Today} today
 * @returns {string[]} Today's destinations that no train takes, and that may not stay.
 */
export function unclaimed(yard, today) {
  const claimed = new Set(named(yard));
  return yard.stay.others ? [] : [...today.keys()].filter((name) => !claimed.has(name));
}

/**
 * Spells the destinations as today's cars do, and gives new ones to a train that takes all.
 * @param {Work} work
 * @param {Today} today
 * @param {Map<string, string>} labels By the yard's names for them.
 * @returns {void}
 */
export function receive({ yard, takesAll }, today, labels) {
  rewrite(yard.outbound, yard.stay, (names) => [
    ...new Set(names.map((name) => labels.get(name) ?? name)),
  ]);
  const [only] = yard.outbound;
  if (!takesAll || !only) return;
  only.destinations = [];
  only.destinations = unclaimed(yard, today);
}

/**
 * @param {OutboundForm[]} trains
 * @param {StayForm | null} stay
 * @param {(names: string[]) => string[]} change What becomes of each of their lists.
 * @returns {void}
 */
function rewrite(trains, stay, change) {
  for (const train of trains) {
    for (const list of TRAIN_LISTS) train[list] = change(train[list]);
  }
  if (!stay) return;
  stay.destinations = change(stay.destinations);
  stay.together = change(stay.together);
}

/**
 * Puts the destination `name` at the end of another list of its `train`, or in none.
 * @param {OutboundForm} train
 * @param {string} name
 * @param {TrainList | null} list
 * @returns {void}
 */
export function place(train, name, list) {
  rewrite([train], null, (names) => names.filter((other) => other !== name));
  if (list) train[list].push(name);
}

/**
 * Takes `name` from wherever it cannot be once `train` has it, or once it stays if that is null.
 * Only a train with a most number of cars leaves some for later trains, or to stay.
 * @param {YardForm} yard
 * @param {string} name
 * @param {OutboundForm | null} train
 * @returns {void}
 */
export function release({ outbound, stay }, name, train) {
  const at = train ? outbound.indexOf(train) : outbound.length;
  const rivals = outbound.filter((other, index) => !(index < at ? other : train)?.max_cars.trim());
  rewrite(rivals, train?.max_cars.trim() ? null : stay, (names) =>
    names.filter((other) => other !== name),
  );
}

/**
 * If only one other train is left, that takes the cars of `train`.
 * @param {YardForm} yard
 * @param {OutboundForm} train
 * @param {Today} today
 * @returns {void}
 */
export function removeTrain(yard, train, today) {
  yard.outbound = yard.outbound.filter((other) => other !== train);
  const [only, second] = yard.outbound;
  if (only && !second) only.destinations.push(...unclaimed(yard, today));
}
