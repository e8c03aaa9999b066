// The card of the outbound trains: which destinations each takes, in which order, and what stays.

import { button, byName, counted, find, make, refill, signButton } from "./dom.js";
import { bind, chooser } from "./fields.js";
import { edit, work } from "./work.js";
import * as yard from "./yard.js";

/** @type {Record<Exclude<TrainList, "destinations">, string>} */
const HEADINGS = { first: "At the head", order: "In this order", last: "At the tail" };

const card = find("outbound-card", HTMLElement);
const stayDetails = find("stay", HTMLDetailsElement);

/** @type {Today} */
let today = new Map();
/** The index of the train whose destinations are being chosen. */
let choosing = -1;
/** @type {string[]} The ids of where the keyboard goes if the next change removes its control. */
let heirs = [];

/**
 * @param {Today} cars
 * @returns {void}
 */
export function showOutbound(cars) {
  today = cars;
  const { outbound } = work.yard;
  const add = editing([`name-${outbound.length}`], () => {
    choosing = outbound.push(yard.blankTrain()) - 1;
    work.takesAll = false;
  });
  const children = [unclaimed(), ...outbound.map(train), button("Add an outbound train", add)];
  refill(find("outbound", HTMLElement), children, [...heirs, "name-0"]);
  heirs = [];
  showStay();
  const needsOwnTracks =
    outbound.length > 1 || hasStay() || outbound.some((it) => it.max_cars || it.on.length > 0);
  find("one-string", HTMLElement).hidden = work.goal !== "fewest" || !needsOwnTracks;
  card.dataset.goal = work.goal;
}

/**
 * @param {string[]} ids Where the keyboard goes if the change removes its control.
 * @param {() => unknown} change
 * @returns {() => void}
 */
function editing(ids, change) {
  return () => {
    heirs = ids;
    edit(change);
  };
}

/** @returns {HTMLElement | false} */
function unclaimed() {
  const names = yard.unclaimed(work.yard, today).sort(byName);
  const startOver = editing([], () => {
    Object.assign(work.yard, { outbound: [yard.blankTrain()], stay: yard.blankYard().stay });
    work.takesAll = true;
    return "One train now takes all cars.";
  });
  const letStay = editing([], () => work.yard.stay.destinations.push(...names));
  return (
    names.length > 0 &&
    !work.takesAll &&
    work.goal !== "fewest" &&
    make(
      "div",
      { className: "remark problem" },
      make("p", {}, make("b", {}, "In no train yet: "), names.join(", ")),
      button("Let them stay", letStay, { className: "link" }),
      button("Start over with one train", startOver, { className: "link" }),
    )
  );
}

/**
 * @param {OutboundForm} form
 * @param {number} index
 * @returns {HTMLElement}
 */
function train(form, index) {
  const title = `Outbound train ${index + 1}`;
  const ariaLabel = `Name of ${title.toLowerCase()}`;
  const name = make("input", { id: `name-${index}`, placeholder: title, ariaLabel });
  const remove = editing([], () => {
    choosing = -1;
    yard.removeTrain(work.yard, form, today);
    return `${form.name || title} was removed.`;
  });
  const canGo = !work.takesAll && (work.yard.outbound.length > 1 || work.yard.stay.others);
  const lists = () => [
    ...ordered(form, index, "first"),
    ...ordered(form, index, "order"),
    ...free(form, index),
    ...ordered(form, index, "last"),
  ];
  return make(
    "div",
    { className: "train", role: "group", ariaLabel: title },
    make(
      "div",
      { className: "train-head" },
      bind(name, form, "name"),
      make("span", { className: "quiet" }, carsFor(yard.takenBy(form))),
      canGo && signButton("×", `Remove ${title.toLowerCase()}`, remove),
    ),
    ...(index === choosing && !work.takesAll ? destinations(form) : lists()),
    !work.takesAll && chooseButton(index),
    more(form, index),
  );
}

/**
 * A list of destinations that leave in a given order.
 * @param {OutboundForm} form
 * @param {number} index
 * @param {keyof typeof HEADINGS} list
 * @returns {HTMLElement[]}
 */
function ordered(form, index, list) {
  const names = form[list];
  const rows = names.map((name, place) => {
    /** @type {(action: string) => string} */
    const id = (action) => `${action}-${index}-${name}`;
    /** @type {(sign: string, way: string, to: number) => HTMLElement} */
    const arrow = (sign, way, to) => {
      const shift = () => form[list].splice(to, 0, ...form[list].splice(place, 1));
      const properties = { id: id(way), disabled: !(to in names) };
      const act = editing([id("earlier"), id("later")], shift);
      return signButton(sign, `Move ${name} ${way}`, act, properties);
    };
    const release = editing([id("free")], () => yard.place(form, name, "destinations"));
    return make(
      "li",
      {},
      make("span", { className: "name" }, name, " ", make("small", {}, carsFor([name]))),
      arrow("↑", "earlier", place - 1),
      arrow("↓", "later", place + 1),
      signButton("×", `Take ${name} out of the order`, release),
    );
  });
  if (rows.length === 0) return [];
  return [make("h3", {}, HEADINGS[list]), make("ol", { className: "order" }, ...rows)];
}

/**
 * The destinations that may stand anywhere.
 * @param {OutboundForm} form
 * @param {number} index
 * @returns {HTMLElement[]}
 */
function free(form, index) {
  const names = form.destinations.toSorted(byName);
  /** @type {(name: string | undefined) => string} */
  const id = (name) => `free-${index}-${name}`;
  const chips = names.map((name, place) => {
    const neighbours = [id(names[place + 1]), id(names[place - 1]), `earlier-${index}-${name}`];
    const put = editing(neighbours, () => yard.place(form, name, "order"));
    return button(name, put, {
      id: id(name),
      className: today.has(name) ? "chip" : "chip absent",
      ariaLabel: `Put ${name} next in the order`,
      title: carsFor([name]),
    });
  });
  if (chips.length === 0) return [];
  return [
    make("h3", {}, "Anywhere in the train ", make("small", {}, "Press one to put it in order")),
    make("div", { className: "chips" }, ...chips),
  ];
}

/**
 * @param {OutboundForm} form
 * @returns {HTMLElement[]}
 */
function destinations(form) {
  const own = yard.takenBy(form);
  /** @type {(name: string, checked: boolean) => void} */
  const take = (name, checked) => {
    if (checked) yard.release(work.yard, name, form);
    yard.place(form, name, checked ? "destinations" : null);
  };
  return [
    make("h3", {}, "Destinations ", make("small", {}, "A tick moves one to this train")),
    chooser("take", withToday(own), (name) => own.includes(name), take),
  ];
}

/**
 * @param {number} index
 * @returns {HTMLElement}
 */
function chooseButton(index) {
  const isOpen = index === choosing;
  const toggle = () => {
    choosing = isOpen ? -1 : index;
    showOutbound(today);
  };
  const properties = { id: `choose-${index}`, className: isOpen ? "" : "link" };
  return button(isOpen ? "Done" : "Choose destinations", toggle, properties);
}

/**
 * The rules that few trains need, folded under a summary of those that this one has.
 * @param {OutboundForm} form
 * @param {number} index
 * @returns {HTMLElement}
 */
function more(form, index) {
  /** @type {(list: "first" | "last", label: string) => HTMLElement} */
  const end = (list, label) => {
    const others = yard.takenBy(form).filter((name) => !form[list].includes(name));
    const options = others.sort(byName).map((name) => new Option(name, name));
    const menu = make("select", { id: `${list}-${index}` }, new Option("Choose", ""), ...options);
    menu.onchange = () => edit(() => yard.place(form, menu.value, list));
    return make("label", {}, label, menu);
  };
  /** @type {(key: "tracks" | "max_cars", label: string, hint: string) => HTMLElement} */
  const limit = (key, label, placeholder) => {
    const [id, name] = [`train-${index + 1}-${key}`, key === "tracks" ? "train_tracks" : key];
    const input = make("input", { id, name, placeholder, inputMode: "numeric" });
    return make("label", { className: "own-tracks" }, label, bind(input, form, key));
  };
  const tracks = yard.trackNames(work.yard.tracks);
  /** @type {(name: string, checked: boolean, track: number) => void} */
  const allow = (_, checked, track) => {
    form.on = [...tracks.keys()].filter((on) => (on === track ? checked : form.on.includes(on)));
  };
  const facts = make("small", {});
  const sumUp = () => {
    const given = [
      form.max_cars && `at most ${form.max_cars} cars`,
      form.tracks && `up to ${form.tracks} tracks`,
      form.on.length > 0 && `only on ${form.on.map((on) => tracks[on]).join(", ")}`,
    ];
    facts.textContent = given.filter(Boolean).join("; ");
  };
  sumUp();
  const id = `more-${index}`;
  return make(
    "details",
    { id, oninput: sumUp, open: document.getElementById(id)?.hasAttribute("open") ?? false },
    make("summary", {}, "More rules ", facts),
    make(
      "div",
      { className: "fields" },
      end("first", "Put at the head"),
      end("last", "Put at the tail"),
      limit("max_cars", "Most cars in the train", "No limit"),
      limit("tracks", "Most tracks for the train", "1"),
    ),
    make(
      "div",
      { className: "own-tracks", role: "group", ariaLabel: "Only on these tracks" },
      make("h3", {}, "Only on these tracks ", make("small", {}, "With no tick, on any")),
      chooser(`on-${index}`, tracks, (_, track) => form.on.includes(track), allow),
    ),
  );
}

/** @returns {boolean} */
function hasStay() {
  return !yard.isSame(work.yard.stay, yard.blankYard().stay);
}

/** @returns {void} */
function showStay() {
  const { stay } = work.yard;
  const staying = [...stay.destinations, ...stay.together];
  const facts = [...staying, ...(stay.others ? ["all that no train takes"] : [])];
  find("staying", HTMLElement).textContent = facts.join(", ");
  const others = find("stay-others", HTMLInputElement);
  others.checked = stay.others;
  others.onchange = () =>
    edit(() => {
      stay.others = others.checked;
      work.takesAll = false;
    });
  /** @type {(list: "destinations" | "together") => void} */
  const show = (list) => {
    /** @type {(name: string, checked: boolean) => void} */
    const change = (name, checked) => {
      stay[list] = stay[list].filter((other) => other !== name);
      if (!checked) return;
      yard.release(work.yard, name, null);
      stay[list].push(name);
    };
    const boxes = chooser(list, withToday(staying), (name) => stay[list].includes(name), change);
    refill(find(`stay-${list}`, HTMLElement), [boxes]);
  };
  // There may be thousands of boxes, which are not made until they are seen.
  stayDetails.ontoggle = showStay;
  if (!stayDetails.open) return;
  show("destinations");
  show("together");
}

/**
 * @param {string[]} names
 * @returns {string[]} Those, and today's destinations.
 */
function withToday(names) {
  return [...new Set([...today.keys(), ...names])].sort(byName);
}

/**
 * @param {string[]} names
 * @returns {string} How many cars go to them.
 */
function carsFor(names) {
  const cars = names.reduce((sum, name) => sum + (today.get(name) ?? 0), 0);
  return cars === 0 ? "no cars" : counted(cars, "car");
}
