// The answer: asking for it, its progress, and printing and saving it.

import { events, Latest, post, request } from "./api.js";
import { Comparison } from "./comparison.js";
import { find, onMenu, refill } from "./dom.js";
import { print, save } from "./files.js";
import { tell } from "./notice.js";
import { Problem, pointTo, remarkBox } from "./remarks.js";
import { Steps } from "./steps.js";
import { work } from "./work.js";

/**
 * `outdated` waits for the answer to a new question, and `searching` shows one that may yet
 * improve. While `comparing`, the answer is final.
 * @typedef {"idle" | "outdated" | "searching" | "comparing" | "done"} State
 */

const TAB = crypto.randomUUID();
const PROOFS = {
  optimal: "✓ Proved best",
  feasible: "Not proved best",
  infeasible: "✓ Proved",
  unknown: "There may be one",
};
const TICK_MILLISECONDS = 250;

const problemPlace = find("answer-problem", HTMLElement);
const stopButton = find("stop", HTMLButtonElement);
const printButton = find("print", HTMLButtonElement);
const downloads = find("downloads", HTMLDetailsElement);

export class Answer {
  #latest = new Latest();
  #steps = new Steps((error) => this.fail(Problem.of(error)));
  #comparison = new Comparison();
  #number = 0;
  /** @type {Summary | null} */
  #best = null;
  /** What the search has last reported. */
  #news = "";
  #follow;

  /**
   * @param {() => void} askAgain
   * @param {(advice: Button) => void} follow What the buttons of a message do.
   */
  constructor(askAgain, follow) {
    this.#follow = follow;
    find("again", HTMLElement).onclick = askAgain;
    stopButton.onclick = () => this.#attempt(() => post(`${this.#run}/stop`, {}));
    printButton.onclick = () => this.print();
    onMenu(downloads, ({ value }) => this.#attempt(() => this.#download(value)));
    downloads.ontoggle = () => {
      // On a tablet, the bar may be waiting at the foot of the screen.
      const isCutOff = find("formats", HTMLElement).getBoundingClientRect().bottom > innerHeight;
      if (downloads.open && isCutOff) find("overview", HTMLElement).scrollIntoView();
    };
  }

  get #run() {
    return `runs/${TAB}/${this.#number}`;
  }

  /** The address of the answer that is shown. */
  get #path() {
    return `${this.#run}/best`;
  }

  /**
   * Cancels the run, and takes down what it has claimed.
   * @returns {void}
   */
  outdate() {
    this.#latest.renew();
    this.#steps.freeze();
    this.#best = null;
    this.#complain(null);
    setOutcome("Searching…", "");
    this.#enter("outdated");
  }

  /**
   * @param {string} headline Why there is no answer.
   * @returns {void}
   */
  clear(headline) {
    this.outdate();
    this.#steps.clear();
    this.#comparison.show(null);
    setOutcome(headline, "");
    find("verdict", HTMLElement).textContent = "";
    this.#enter("idle");
  }

  /**
   * Shows `problem` in place of the answer.
   * @param {Problem} problem
   * @returns {void}
   */
  fail(problem) {
    this.clear("No answer yet");
    this.#complain(problem.remark);
    find("again", HTMLElement).hidden = !problem.isPassing;
  }

  /**
   * @param {Question} question
   * @param {(Upload | null)[]} files
   * @returns {Promise<void>}
   */
  async ask(question, files) {
    const signal = this.#latest.renew();
    this.#number += 1;
    this.#news = "";
    const started = performance.now();
    const clock = setInterval(() => signal.aborted || this.#tick(started), TICK_MILLISECONDS);
    try {
      let isAnswered = false;
      for await (const event of events(await post(this.#run, question, files, signal))) {
        if (signal.aborted) return;
        isAnswered ||= event.event === "answer" && event.is_final;
        this.#take(event);
      }
      if (signal.aborted) return;
      if (!isAnswered) throw new Problem("The search broke off, which is a bug.", true);
      this.#enter("done");
    } catch (error) {
      if (!signal.aborted) this.fail(Problem.of(error));
    } finally {
      clearInterval(clock);
    }
  }

  /**
   * Prints the whole switch list, as the screen shows only one step of it.
   * @returns {void}
   */
  print() {
    if (printButton.disabled) tell("There is no switch list to print yet.", "problem");
    else this.#attempt(() => print(`${this.#path}/as/html`));
  }

  /**
   * @param {RunEvent} event
   * @returns {void}
   */
  #take(event) {
    switch (event.event) {
      case "waiting":
        this.#news = "Waiting for the searches in other tabs.";
        break;
      case "answer":
        this.#show(event.answer, event.is_final);
        break;
      case "alternative":
        this.#comparison.add(event.tracks, event.answer);
        break;
      case "progress":
        this.#news = event.bound;
        if (event.better) this.#showBetter(event.better);
        break;
      case "problem":
        throw new Problem(event.problem);
    }
  }

  /**
   * @param {Summary} summary
   * @param {boolean} isFinal
   * @returns {void}
   */
  #show(summary, isFinal) {
    const isImpossible = summary.status === "infeasible";
    const verdict = isFinal
      ? summary.verdict.text
      : "The search goes on for up to a minute. Stop keeps the best that it has found.";
    this.#best = summary;
    this.#news = "";
    setOutcome(summary.headline, isFinal ? summary.status : "searching");
    // The reason belongs in the bar, which is always in sight.
    this.#complain(isImpossible ? summary.verdict : null);
    find("verdict", HTMLElement).textContent = isImpossible ? "" : verdict;
    this.#comparison.show(summary);
    this.#steps.show(this.#path, summary.steps);
    this.#enter(isFinal ? "comparing" : "searching");
  }

  /**
   * The search has beaten the answer that is shown, but has its steps only once it ends.
   * @param {string} headline
   * @returns {void}
   */
  #showBetter(headline) {
    setOutcome(headline, "searching");
    find("verdict", HTMLElement).textContent =
      "The search has found this one since its first answer. Stop shows its steps.";
    this.#comparison.show(null);
    this.#steps.clear();
  }

  /**
   * @param {Remark | null} remark
   * @returns {void}
   */
  #complain(remark) {
    refill(problemPlace, [remark !== null && remarkBox(remark, "problem", this.#follow)]);
    pointTo(find("work", HTMLElement), remark);
    if (remark) pointTo(find("lists", HTMLElement), remark);
    find("again", HTMLElement).hidden = true;
  }

  /**
   * @param {State} state
   * @returns {void}
   */
  #enter(state) {
    const canBeKept = (state === "comparing" || state === "done") && !!this.#best?.steps;
    const hadStop = document.activeElement === stopButton;
    find("answer", HTMLElement).dataset.state = state;
    find("overview", HTMLElement).inert = state === "outdated";
    stopButton.hidden = state !== "searching";
    find("progress", HTMLElement).hidden = state !== "searching";
    find("progress-text", HTMLElement).textContent = "";
    printButton.disabled = !canBeKept;
    downloads.inert = !canBeKept;
    downloads.open &&= canBeKept;
    if (hadStop && stopButton.hidden) find("result", HTMLElement).focus();
  }

  /**
   * @param {number} started
   * @returns {void}
   */
  #tick(started) {
    const seconds = Math.floor((performance.now() - started) / 1000);
    find("progress-text", HTMLElement).textContent = `${seconds} s. ${this.#news}`;
    if (this.#news) find("progress", HTMLElement).hidden = false;
  }

  /**
   * @param {() => Promise<unknown>} task Something to do with the answer, which may be gone.
   * @returns {void}
   */
  #attempt(task) {
    const run = this.#run;
    task().catch((error) => run === this.#run && this.fail(Problem.of(error)));
  }

  /**
   * @param {string} format
   * @returns {Promise<void>}
   */
  async #download(format) {
    const { file, train } = work.inbound.file ? work.inbound : work.standing;
    const stem = [
      file?.name.replace(/\.\w+$/, ""),
      train,
      work.goal === "hump" ? "schedule" : "plan",
    ];
    const name = `${stem.filter(Boolean).join("-")}.${format === "text" ? "txt" : format}`;
    await save(await request(`${this.#path}/as/${format}`), name);
  }
}

/**
 * @param {string} headline
 * @param {Summary["status"] | "searching" | ""} status
 * @returns {void}
 */
function setOutcome(headline, status) {
  const proof = find("proof", HTMLElement);
  find("headline", HTMLElement).textContent = headline;
  proof.hidden = !status;
  proof.dataset.status = status;
  proof.textContent = status && (status === "searching" ? "Still searching" : PROOFS[status]);
}
