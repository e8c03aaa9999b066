// The card of the outbound trains: which destinations each takes, and in which order.

import { bind, button, counted, find, make, refill, signButton } from "./dom.js";

/** @typedef {import("./yard.js").Yard} Yard */

const alphabet = new Intl.Collator(undefined, { numeric: true });

export class OutboundCard {
  /**
   * The train whose destinations are being chosen.
   * @type {OutboundForm | null}
   */
  #choosing = null;
  #yard;
  #changed;

  /**
   * @param {Yard} yard
   * @param {() => void} changed Called after each change to `yard`.
   */
  constructor(yard, changed) {
    this.#yard = yard;
    this.#changed = changed;
  }

  /**
   * @param {string[]} heirs The ids of where the keyboard goes if its control is gone.
   * @returns {void}
   */
  show(heirs = []) {
    const yard = this.#yard;
    const add = () => {
      this.#choosing = yard.addTrain();
    };
    const addButton = button(
      "Add an outbound train",
      this.#edit(add, [`name-${yard.outbound.length}`]),
    );
    const trains = yard.outbound.map((train, index) => this.#train(train, index));
    refill(find("outbound", HTMLElement), [this.#strays(), ...trains, addButton], heirs);
  }

  /**
   * @param {() => void} change
   * @param {string[]} heirs
   * @returns {() => void}
   */
  #edit(change, heirs = []) {
    return () => {
      change();
      this.show([...heirs, "name-0"]);
      this.#changed();
    };
  }

  /** @returns {HTMLElement | false} */
  #strays() {
    const strays = this.#yard.strays().sort(alphabet.compare);
    const startOver = this.#edit(() => this.#yard.makeOneTrain());
    return (
      strays.length > 0 &&
      make(
        "div",
        { className: "remark problem" },
        make("p", {}, make("b", {}, "In no train yet: "), strays.join(", ")),
        button("Start over with one train", startOver, { className: "link" }),
      )
    );
  }

  /**
   * @param {OutboundForm} train
   * @param {number} index
   * @returns {HTMLElement}
   */
  #train(train, index) {
    const yard = this.#yard;
    const title = `Outbound train ${index + 1}`;
    const ariaLabel = `Name of ${title.toLowerCase()}`;
    const name = make("input", { id: `name-${index}`, placeholder: title, ariaLabel });
    const remove = this.#edit(() => yard.removeTrain(train));
    return make(
      "div",
      { className: "train", role: "group", ariaLabel: title },
      make(
        "div",
        { className: "train-head" },
        bind(name, train, "name", this.#changed),
        make("span", { className: "quiet" }, this.#cars([...train.order, ...train.destinations])),
        yard.outbound.length > 1 && signButton("×", `Remove ${title.toLowerCase()}`, remove),
      ),
      ...(train === this.#choosing
        ? [this.#chooser(train, index)]
        : [...this.#order(train, index), ...this.#free(train, index)]),
      !yard.takesAll && this.#chooseButton(train, index),
    );
  }

  /**
   * The destinations that leave in a given order.
   * @param {OutboundForm} train
   * @param {number} index
   * @returns {HTMLElement[]}
   */
  #order(train, index) {
    const { order } = train;
    const rows = order.map((name, place) => {
      /** @type {(action: string) => string} */
      const id = (action) => `${action}-${index}-${name}`;
      /** @type {(by: number) => () => void} */
      const shift = (by) =>
        this.#edit(
          () => order.splice(place + by, 0, ...order.splice(place, 1)),
          [id("earlier"), id("later")],
        );
      const release = this.#edit(() => this.#yard.move(name, train), [id("free")]);
      const [isFirst, isLast] = [place === 0, place === order.length - 1];
      return make(
        "li",
        {},
        make("span", { className: "name" }, name, " ", make("small", {}, this.#cars([name]))),
        signButton("↑", `Move ${name} earlier`, shift(-1), {
          id: id("earlier"),
          disabled: isFirst,
        }),
        signButton("↓", `Move ${name} later`, shift(1), { id: id("later"), disabled: isLast }),
        signButton("×", `Take ${name} out of the order`, release),
      );
    });
    if (rows.length === 0) return [];
    return [make("h3", {}, "In this order"), make("ol", { className: "order" }, ...rows)];
  }

  /**
   * The destinations that may stand anywhere.
   * @param {OutboundForm} train
   * @param {number} index
   * @returns {HTMLElement[]}
   */
  #free(train, index) {
    const names = train.destinations.toSorted(alphabet.compare);
    /** @type {(name: string | undefined) => string} */
    const id = (name) => `free-${index}-${name}`;
    const chips = names.map((name, place) => {
      const neighbours = [id(names[place + 1]), id(names[place - 1]), `earlier-${index}-${name}`];
      const put = this.#edit(() => this.#yard.move(name, train, "order"), neighbours);
      return button(name, put, {
        id: id(name),
        className: this.#yard.today.has(name) ? "chip" : "chip absent",
        ariaLabel: `Put ${name} next in the order`,
        title: this.#cars([name]),
      });
    });
    if (chips.length === 0) return [];
    return [
      make("h3", {}, "Anywhere in the train ", make("small", {}, "Press one to put it in order")),
      make("div", { className: "chips" }, ...chips),
    ];
  }

  /**
   * A box to tick for each destination. A tick takes it from any other train.
   * @param {OutboundForm} train
   * @param {number} index
   * @returns {HTMLElement}
   */
  #chooser(train, index) {
    const own = new Set([...train.order, ...train.destinations]);
    const names = [...new Set([...this.#yard.today.keys(), ...own])].sort(alphabet.compare);
    const boxes = names.map((name) => {
      const checked = own.has(name);
      const toggle = () => this.#yard.move(name, checked ? null : train);
      const onchange = this.#edit(toggle, [`choose-${index}`]);
      const box = make("input", { type: "checkbox", id: `take-${name}`, checked, onchange });
      return make("label", { className: "tick" }, box, name);
    });
    return make(
      "div",
      {},
      make("h3", {}, "Destinations ", make("small", {}, "A tick moves one to this train")),
      make("div", { className: "chooser" }, ...boxes),
    );
  }

  /**
   * @param {OutboundForm} train
   * @param {number} index
   * @returns {HTMLElement}
   */
  #chooseButton(train, index) {
    const isOpen = train === this.#choosing;
    const toggle = () => {
      this.#choosing = isOpen ? null : train;
      this.show();
    };
    const properties = { id: `choose-${index}`, className: isOpen ? "" : "link" };
    return button(isOpen ? "Done" : "Choose destinations", toggle, properties);
  }

  /**
   * @param {string[]} names
   * @returns {string} How many cars go to them.
   */
  #cars(names) {
    const cars = names.reduce((sum, name) => sum + (this.#yard.today.get(name) ?? 0), 0);
    return cars === 0 ? "no cars" : counted(cars, "car");
  }
}
