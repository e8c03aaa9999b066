// The card of a list of cars: the menus for reading its file, and what was read.

import { counted, find, make, refill, within } from "./dom.js";
import { plain, pointTo, remarkBox } from "./remarks.js";
import { showLeftOut, showTable } from "./table.js";
import { edit, work } from "./work.js";

/** The value of "all trains" in the menu. No train has an empty name. */
const ALL_TRAINS = "";
const EMPTY = { inbound: "No cars arrive.", standing: "No cars stand in the yard." };

/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

export class CarsCard {
  /** @type {{ file: string, list: string, reading: string }} What is shown, to tell a change. */
  #shown = { file: "", list: "", reading: "" };
  /** @type {string[]} The headers of the table that is shown. */
  #headers = [];
  /** @type {string[]} What the user chose for the last file and does not fit this one. */
  #dropped = [];
  /** @type {Control[]} */
  #controls;

  /** @param {Slot} slot The list that it is for, and the id of its element. */
  constructor(slot) {
    this.slot = slot;
    this.element = find(slot, HTMLElement);
    const parts = find("cars-card", HTMLTemplateElement).content.cloneNode(true);
    this.element.append(parts);
    this.part(".cars-head").prepend(within(this.element, "h2", HTMLElement));
    if (slot === "inbound") for (const it of this.#all(".of-inventory")) it.remove();
    this.#controls = [...this.element.querySelectorAll("label")]
      .map((label) => label.control)
      .filter((it) => it instanceof HTMLInputElement || it instanceof HTMLSelectElement)
      .filter((control) => control.name);
    for (const control of this.#controls) {
      control.oninput = () => this.#set(control);
    }
    this.#trainMenu.onchange = () => {
      const { value } = this.#trainMenu;
      const combine = value === ALL_TRAINS;
      edit(() => Object.assign(work[slot], { train: combine ? null : value, combine }));
    };
  }

  /**
   * @param {string} selector
   * @returns {HTMLElement}
   */
  part(selector) {
    return within(this.element, selector, HTMLElement);
  }

  /**
   * Shows the user's choices, and takes down what was read by others.
   * @returns {void}
   */
  draw() {
    const list = work[this.slot];
    const file = list.file?.id ?? "";
    this.part(".remove").hidden = !file;
    this.#controls.forEach((control) => {
      setValue(control, list.settings[control.name] ?? "");
    });
    if (JSON.stringify(list) === this.#shown.list) return;
    this.element.ariaBusy = String(!!file);
    this.#summarise(list.file?.name ?? "", file ? "reading…" : EMPTY[this.slot]);
    this.#shown.list = "";
    if (file !== this.#shown.file) this.#empty();
  }

  /**
   * Shows that the file could not be sent to be read.
   * @param {Remark | null} remark
   * @returns {void}
   */
  fail(remark) {
    const { file } = work[this.slot];
    if (!file) return;
    this.#empty();
    this.element.ariaBusy = "false";
    this.#summarise(file.name, "not read");
    refill(this.part(".problems"), [remark !== null && remarkBox(remark, "problem")]);
  }

  /**
   * @param {Reading} reading Of the list as the work has it now.
   * @returns {void}
   */
  show(reading) {
    const list = work[this.slot];
    const [file, name] = [list.file?.id ?? "", list.file?.name ?? ""];
    const shown = { file, list: JSON.stringify(list), reading: JSON.stringify(reading) };
    const before = this.#shown;
    this.#shown = shown;
    if (shown.list === before.list && shown.reading === before.reading) return;
    // The first file is shown whole, so that the user sees what can be set.
    if (!before.file && work.goal === "fewest") this.part(".how").toggleAttribute("open", true);
    if (reading.refit) this.#dropped = reading.refit.dropped;
    this.#headers = reading.table.is_of_file ? reading.table.columns.map(({ name }) => name) : [];
    this.element.ariaBusy = "false";
    this.#summarise(
      reading.chosen === null ? name : `${name}, train ${reading.chosen}`,
      facts(reading),
    );
    this.part(".reading").hidden = false;
    this.#showMenus(reading);
    this.#showTrains(reading);
    const hadKeyboard = this.element.contains(document.activeElement);
    showTable(this.part(".table"), reading, (name) => this.#control(name)?.dataset.role ?? name);
    showLeftOut(this.part(".rows-left-out"), reading, (advice) => this.follow(advice));
    this.#showRemarks(reading);
    if (hadKeyboard && !this.element.contains(document.activeElement)) this.part(".table").focus();
  }

  /**
   * Sets a control as a message advises.
   * @param {Button} advice
   * @returns {void}
   */
  follow({ control, value }) {
    const given = work[this.slot].settings[control];
    const isList = control === "keep_rows" || control === "skip_rows";
    edit(() => this.#choose(control, isList && given ? `${given}, ${value}` : value));
  }

  get #trainMenu() {
    return within(this.element, ".batch select", HTMLSelectElement);
  }

  /**
   * @param {string} selector
   * @returns {Element[]}
   */
  #all(selector) {
    return [...this.element.querySelectorAll(selector)];
  }

  /**
   * @param {string} name
   * @returns {Control | undefined}
   */
  #control(name) {
    return this.#controls.find((control) => control.name === name);
  }

  /**
   * @param {Control} control
   * @returns {void}
   */
  #set(control) {
    const value = isSwitch(control) && !control.checked ? "" : control.value;
    edit(() => this.#choose(control.name, value), control.type === "text" ? control : null);
  }

  /**
   * @param {string} name
   * @param {string} value
   * @returns {void}
   */
  #choose(name, value) {
    const list = work[this.slot];
    /** @type {(name: string) => boolean} */
    const isColumn = (name) => !!this.#control(name)?.dataset.role;
    // A column has one role.
    const isRival = (/** @type {string} */ other) =>
      isColumn(name) && isColumn(other) && list.settings[other] === value && value !== "none";
    const others = Object.entries(list.settings).filter(([it]) => it !== name && !isRival(it));
    list.settings = Object.fromEntries(value ? [...others, [name, value]] : others);
    // Another sheet is like another file, which the other choices may or may not fit.
    list.earlier = name === "sheet" ? (list.earlier ?? { name: "", headers: this.#headers }) : null;
    this.#dropped = [];
  }

  /**
   * @returns {Earlier | null} The table on which the choices were made.
   */
  earlier() {
    const { file, earlier } = work[this.slot];
    return earlier ?? (file && { name: file.name, headers: this.#headers });
  }

  /** @returns {string | null} The train of its file after the one that is taken. */
  nextTrain() {
    const { options, selectedIndex } = this.#trainMenu;
    return options[selectedIndex + 1]?.value || null;
  }

  /** @returns {void} */
  #empty() {
    this.#shown = { file: "", list: "", reading: "" };
    this.#headers = [];
    this.#dropped = [];
    this.part(".reading").hidden = true;
    this.part(".problems").replaceChildren();
    this.#trainMenu.replaceChildren();
  }

  /**
   * @param {string} title
   * @param {string} text
   * @returns {void}
   */
  #summarise(title, text) {
    const words = title ? [make("b", {}, title), `: ${text}`] : [text];
    this.part(".summary").replaceChildren(...words);
  }

  /**
   * @param {Reading} reading
   * @returns {void}
   */
  #showRemarks({ notes, train, problem }) {
    const dropped = this.#dropped.map((label) => `“${label}”`).join(", ");
    const own = [
      dropped && `what you had set under ${dropped} was not kept, as it may not fit this table`,
      train?.rules && `the file has rules of its own: ${train.rules}`,
    ];
    /** @type {(advice: Button) => void} */
    const follow = (advice) => this.follow(advice);
    const all = [...notes, ...own.flatMap((text) => (text ? [plain(text)] : []))];
    this.part(".notes").replaceChildren(...all.map((note) => remarkBox(note, "note", follow)));
    refill(this.part(".problems"), [problem !== null && remarkBox(problem, "problem", follow)]);
    pointTo(this.element, problem);
  }

  /**
   * @param {Reading} reading
   * @returns {void}
   */
  #showMenus({ sheets, sheet, table }) {
    const { settings } = work[this.slot];
    const sheetMenu = within(this.element, "[name=sheet]", HTMLSelectElement);
    const sheetOptions = sheets.map((name) => new Option(name, name));
    fill(sheetMenu, settings.sheet ?? "", [automatic(sheet, "Choose a sheet"), ...sheetOptions]);
    sheetMenu.parentElement?.toggleAttribute("hidden", sheets.length < 2 && !settings.sheet);

    const columns = table.is_of_file ? table.columns : [];
    const names = columns.map(({ name }, index) => name || `Column ${index + 1}`);
    for (const menu of this.#controls.filter((control) => control.dataset.role)) {
      const found = names[columns.findIndex((column) => column.control === menu.name)] ?? null;
      const isNeeded = menu.name === "destination_column";
      fill(menu, settings[menu.name] ?? "", [
        automatic(found, isNeeded && columns.length > 0 ? "Choose a column" : "Automatic"),
        ...names.map((name, index) => new Option(name, `#${index + 1}`)),
        ...(isNeeded ? [] : [new Option("None", "none")]),
      ]);
    }
  }

  /**
   * @param {Reading} reading
   * @returns {void}
   */
  #showTrains({ trains, chosen }) {
    const options = trains.map(({ name, cars }) => {
      const size = cars === null ? "has a problem" : counted(cars, "car");
      return new Option(`${name} (${size})`, name);
    });
    const all = new Option(`All ${trains.length} trains, one after another`, ALL_TRAINS);
    this.#trainMenu.replaceChildren(...options, all);
    this.#trainMenu.value = chosen ?? ALL_TRAINS;
    // The train that was asked for is not there.
    if (chosen === null && !work[this.slot].combine) this.#trainMenu.selectedIndex = -1;
    this.part(".batch").hidden = trains.length < 2;
  }
}

/**
 * @param {Reading} reading
 * @returns {string}
 */
function facts({ train, problem, left_out_rows }) {
  if (!train) return problem ? "not read yet" : "no cars";
  const tracks = train.tracks > 0 ? ` on ${counted(train.tracks, "track")}` : "";
  const leftOut = left_out_rows > 0 ? `, ${counted(left_out_rows, "row")} left out` : "";
  return `${counted(train.cars, "car")}${tracks}, ${counted(train.destinations, "destination")}${leftOut}`;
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
 * Gives `menu` its `options`, of which the first is the automatic one.
 * @param {Control} menu
 * @param {string} chosen It gets an option if it has none, so that it can be taken back.
 * @param {HTMLOptionElement[]} options
 * @returns {void}
 */
function fill(menu, chosen, options) {
  if (chosen && options[0]) options[0].text = "Automatic";
  const isGone = !options.some((option) => option.value === chosen);
  menu.replaceChildren(...options, ...(isGone ? [new Option(chosen, chosen)] : []));
  menu.value = chosen;
}

/**
 * @param {Control} control
 * @returns {control is HTMLInputElement & { type: "checkbox" }}
 */
function isSwitch(control) {
  return control.type === "checkbox";
}

/**
 * @param {Control} control
 * @param {string} value
 * @returns {void}
 */
function setValue(control, value) {
  if (isSwitch(control)) control.checked = value !== "";
  else control.value = value;
}
