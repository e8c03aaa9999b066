// The user's tracks and outbound trains, apart from how they are shown.

/** Enough to show what pulls are for, and few enough to type over. */
const FIRST_TRACKS = 3;

export class Yard {
  /** Whether the question is the least work on `tracks`, and not the fewest tracks like `each`. */
  isOwn = false;
  each = blankTrack();
  tracks = Array.from({ length: FIRST_TRACKS }, blankTrack);
  pulls = "";
  outbound = [blankTrain()];
  /** Whether one train takes whatever comes. If not, a new destination waits for the user. */
  takesAll = true;
  /**
   * The cars for each of today's destinations.
   * @type {Map<string, number>}
   */
  today = new Map();

  /**
   * Takes over a yard file.
   * @param {YardForm} form
   * @returns {void}
   */
  load({ tracks, outbound }) {
    Object.assign(this, { isOwn: true, tracks, outbound, takesAll: false });
    if (outbound.length === 0) this.makeOneTrain();
  }

  /**
   * Takes note of today's cars, and of how they spell their destinations.
   * @param {Train} train
   * @returns {void}
   */
  receive({ destinations, spellings }) {
    this.today = new Map(destinations);
    const labels = new Map(spellings);
    /** @type {(names: string[]) => string[]} */
    const respell = (names) => [...new Set(names.map((name) => labels.get(name) ?? name))];
    for (const train of this.outbound) {
      train.order = respell(train.order);
      const free = this.takesAll ? [...this.today.keys()] : respell(train.destinations);
      train.destinations = free.filter((name) => !train.order.includes(name));
    }
  }

  /** @returns {YardForm} */
  form() {
    const isPlain = this.takesAll && this.outbound.every(({ name, order }) => !name && !order[0]);
    return { tracks: this.tracks, outbound: isPlain ? [] : this.outbound };
  }

  /** @returns {GoalForm} */
  goal() {
    if (this.isOwn) return { kind: "least-work", pulls: this.pulls };
    return { kind: "fewest-tracks", track: this.each };
  }

  /** @returns {boolean} */
  needsLengths() {
    return (this.isOwn ? this.tracks : [this.each]).some((track) => track.length.trim());
  }

  /** @returns {string[]} Every destination that an outbound train takes. */
  names() {
    return this.outbound.flatMap((train) => [...train.order, ...train.destinations]);
  }

  /** @returns {string[]} Today's destinations that no outbound train takes. */
  strays() {
    const taken = new Set(this.names());
    return [...this.today.keys()].filter((name) => !taken.has(name));
  }

  /**
   * Adds a track like the last. A name that ends in a number counts on.
   * @returns {void}
   */
  addTrack() {
    const last = this.tracks.at(-1) ?? blankTrack();
    const name = last.name.replace(/\d+$/, (digits) =>
      String(Number(digits) + 1).padStart(digits.length, "0"),
    );
    const isTaken = this.tracks.some((track) => track.name === name);
    this.tracks.push({ ...last, name: isTaken ? "" : name });
  }

  /**
   * Makes the yard that a row of the comparison stands for.
   * @param {number} count
   * @returns {void}
   */
  useTracks(count) {
    if (!this.isOwn) {
      // As with `tmp shunt --tracks`, the first track holds the whole train.
      this.tracks = [blankTrack(), { ...this.each }];
      Object.assign(this, { isOwn: true, pulls: "" });
    }
    while (this.tracks.length < count) this.addTrack();
    this.tracks.length = count;
  }

  /** @returns {OutboundForm} The new one. */
  addTrain() {
    const train = blankTrain();
    this.outbound.push(train);
    this.takesAll = false;
    return train;
  }

  /**
   * If only one other train is left, that takes the cars of `train`.
   * @param {OutboundForm} train
   * @returns {void}
   */
  removeTrain(train) {
    this.outbound = this.outbound.filter((other) => other !== train);
    const [only, second] = this.outbound;
    if (only && !second) only.destinations.push(...this.strays());
  }

  /** @returns {void} */
  makeOneTrain() {
    this.outbound = [{ ...blankTrain(), destinations: [...this.today.keys()] }];
    this.takesAll = true;
  }

  /**
   * Takes the destination `name` from wherever it is, and puts it at the end of a list of `train`.
   * @param {string} name
   * @param {OutboundForm | null} train
   * @param {"order" | "destinations"} list
   * @returns {void}
   */
  move(name, train, list = "destinations") {
    for (const other of this.outbound) {
      other.order = other.order.filter((each) => each !== name);
      other.destinations = other.destinations.filter((each) => each !== name);
    }
    train?.[list].push(name);
  }
}

/** @returns {TrackForm} */
function blankTrack() {
  return { name: "", capacity: "", length: "" };
}

/** @returns {OutboundForm} */
function blankTrain() {
  return { name: "", order: [], destinations: [] };
}
