// The card of the cars: the menus for reading a file, and what was read.

import { counted, find, make, refill } from "./dom.js";
import { remarkBox } from "./remarks.js";
import { showLeftOut, showTable } from "./table.js";

const form = find("reading", HTMLFormElement);
const trainMenu = find("train", HTMLSelectElement);
const problemPlace = find("cars-problem", HTMLElement);
/** @type {(HTMLInputElement | HTMLSelectElement)[]} */
const controls = [...form.querySelectorAll("input"), ...form.querySelectorAll("select")].filter(
  (control) => control.name,
);
const columnMenus = controls.filter((control) => control.dataset.role);

/** These choices hold for any sheet. The others name its rows and columns. */
const OF_ANY_SHEET = ["sheet", "hidden_rows", "skip_blank", "exact_labels"];
/** The value of "all trains" in the menu. No train has an empty name. */
const ALL_TRAINS = "";

/**
 * @param {() => void} changed Called when the user has chosen another way to read the file.
 * @returns {void}
 */
export function watch(changed) {
  form.onsubmit = (event) => event.preventDefault();
  form.onchange = ({ target }) => {
    if (target === control("sheet")) {
      controls.filter(({ name }) => !OF_ANY_SHEET.includes(name)).forEach(clear);
    }
    // A column has one role.
    const chosen = columnMenus.find((menu) => menu === target && Number(menu.value));
    columnMenus.filter((menu) => menu !== chosen && menu.value === chosen?.value).forEach(clear);
    changed();
  };
}

/**
 * Forgets the choices for the last file.
 * @returns {void}
 */
export function reset() {
  controls.forEach(clear);
  trainMenu.replaceChildren();
  find("understood", HTMLDetailsElement).open = true;
  find("more", HTMLDetailsElement).open = false;
}

/**
 * @param {string} name The file's.
 * @param {boolean} lengths Whether the cars' lengths are needed.
 * @returns {CarsForm}
 */
export function choices(name, lengths) {
  const given = [...new FormData(form)].map(([key, value]) => [key, String(value).trim()]);
  const settings = Object.fromEntries(given.filter(([, value]) => value));
  const train = trainMenu.selectedOptions[0]?.value ?? null;
  return { name, settings, train, combine: train === ALL_TRAINS, lengths };
}

/**
 * Sets a control as a message advises.
 * @param {Button} advice
 * @returns {void}
 */
export function follow({ control: name, value }) {
  const target = control(name);
  if (target instanceof HTMLInputElement && target.type === "checkbox") {
    target.checked = true;
  } else if (name === "keep_rows" || name === "skip_rows") {
    target.value = target.value.trim() ? `${target.value}, ${value}` : value;
  } else {
    target.value = value;
  }
  target.dispatchEvent(new Event("change", { bubbles: true }));
}

/**
 * Shows and marks the controls to which `remark` points, and no others.
 * @param {Remark | null} remark
 * @returns {void}
 */
export function pointTo(remark) {
  for (const each of controls) {
    const isMeant = remark?.controls.includes(each.name) ?? false;
    each.ariaInvalid = String(isMeant);
    if (!isMeant) continue;
    find("understood", HTMLDetailsElement).open = true;
    // The first is the likeliest, and the many other options would hide it.
    if (each.name === remark?.controls[0]) each.closest("details")?.setAttribute("open", "");
  }
}

/**
 * @param {string} name The file's.
 * @param {Reading} reading
 * @returns {void}
 */
export function show(name, reading) {
  const { train, problem, left_out_rows } = reading;
  const facts = train
    ? [counted(train.cars, "car"), counted(train.destinations.length, "destination")]
    : ["not read yet"];
  if (train && left_out_rows > 0) facts.push(`${counted(left_out_rows, "row")} left out`);
  const title = reading.chosen === null ? name : `${name}, train ${reading.chosen}`;
  find("cars-summary", HTMLElement).replaceChildren(make("b", {}, title), `: ${facts.join(", ")}`);
  form.hidden = false;
  showMenus(reading);
  showTrains(reading);
  showTable(reading, (name) => control(name).dataset.role ?? name);
  showLeftOut(reading, follow);
  const rules = train?.rules ? [`the file has rules of its own: ${train.rules}`] : [];
  const notes = [...reading.notes, ...rules.map((text) => ({ text, controls: [], buttons: [] }))];
  const boxes = notes.map((note) => remarkBox(note, "note", follow));
  refill(find("cars-notes", HTMLElement), boxes, ["table"]);
  refill(problemPlace, [problem !== null && remarkBox(problem, "problem", follow)], ["table"]);
  pointTo(problem);
}

/**
 * @param {Reading} reading
 * @returns {void}
 */
function showMenus({ sheets, sheet, table }) {
  const sheetOptions = sheets.map((name) => new Option(name, name));
  fill(control("sheet"), [automatic(sheet, "Choose a sheet"), ...sheetOptions]);
  control("sheet").parentElement?.toggleAttribute("hidden", sheets.length < 2);

  const columns = table.is_of_file ? table.columns : [];
  const names = columns.map(({ name }, index) => name || `Column ${index + 1}`);
  for (const menu of columnMenus) {
    // A choice that hides the table must stay in its menu, to be undone.
    if (columns.length === 0 && menu.value) continue;
    const found = names[columns.findIndex((column) => column.control === menu.name)] ?? null;
    const isNeeded = menu.name === "destination_column";
    fill(menu, [
      automatic(found, isNeeded && columns.length > 0 ? "Choose a column" : "Automatic"),
      ...names.map((name, index) => new Option(name, String(index + 1))),
      ...(isNeeded ? [] : [new Option("None", "none")]),
    ]);
  }
}

/**
 * @param {Reading} reading
 * @returns {void}
 */
function showTrains({ trains, chosen, problem }) {
  // The choice of a train outlasts a slip in another menu.
  if (problem && trains.length === 0 && trainMenu.length > 0) return;
  const options = trains.map(({ name, cars }) => {
    return new Option(`${name} (${cars === null ? "has a problem" : counted(cars, "car")})`, name);
  });
  const isBatch = trains.length > 1;
  const all = new Option(`All ${trains.length} trains, humped one after another`, ALL_TRAINS);
  trainMenu.replaceChildren(...(isBatch ? [...options, all] : []));
  trainMenu.value = chosen ?? ALL_TRAINS;
  find("batch", HTMLElement).hidden = !isBatch;
}

/**
 * The option that leaves the choice to the reader.
 * @param {string | null} found What the reader chose.
 * @param {string} otherwise
 * @returns {HTMLOptionElement}
 */
function automatic(found, otherwise) {
  return new Option(found === null ? otherwise : `${found} (auto)`, "");
}

/**
 * Gives `menu` its `options`, of which the first is the automatic one, and keeps its choice.
 * @param {HTMLInputElement | HTMLSelectElement} menu
 * @param {HTMLOptionElement[]} options
 * @returns {void}
 */
function fill(menu, options) {
  const chosen = menu.value;
  if (chosen && options[0]) options[0].text = "Automatic";
  const isGone = !options.some((option) => option.value === chosen);
  menu.replaceChildren(...options, ...(isGone ? [new Option(chosen, chosen)] : []));
  menu.value = chosen;
}

/**
 * @param {string} name
 * @returns {HTMLInputElement | HTMLSelectElement}
 */
function control(name) {
  const found = controls.find((each) => each.name === name);
  if (found) return found;
  throw new Error(`the page has no control called ${name}`);
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @returns {void}
 */
function clear(control) {
  if (control instanceof HTMLInputElement && control.type === "checkbox") control.checked = false;
  else control.value = "";
}
