// The answer: asking for it, its progress, and printing and saving it.

import { events, Latest, post, request } from "./api.js";
import { Comparison } from "./comparison.js";
import { find, onMenu, refill } from "./dom.js";
import { print, save } from "./files.js";
import { tell } from "./notice.js";
import { Problem, pointTo, remarkBox } from "./remarks.js";
import { Views } from "./views.js";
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
/** @type {Record<string, string>} Those that are not the name of their format. */
const EXTENSIONS = { text: "txt", ras: "ras.json" };
const TICK_MILLISECONDS = 250;

const problemPlace = find("answer-problem", HTMLElement);
const stopButton = find("stop", HTMLButtonElement);
const printButton = find("print", HTMLButtonElement);
const downloads = find("downloads", HTMLDetailsElement);

export class Answer {
  #latest = new Latest();
  #views = new Views(
    (error) => this.fail(Problem.of(error)),
    () => this.#enter(this.#state),
  );
  /** @type {State} */
  #state = "idle";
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
   * @param {(inventory: File) => Promise<void>} goOn
   */
  constructor(askAgain, follow, goOn) {
    this.#follow = follow;
    find("again", HTMLElement).onclick = askAgain;
    stopButton.onclick = () => this.#attempt(() => post(`${this.#run}/stop`, {}));
    printButton.onclick = () => this.print();
    onMenu(downloads, ({ value }) => this.#attempt(() => this.#download(value)));
    onMenu(find("inventory", HTMLDetailsElement), ({ name, value }) =>
      this.#attempt(async () => {
        const inventory = await this.#inventory(value || String(this.#views.step));
        await (name === "save" ? save(inventory, inventory.name) : goOn(inventory));
      }),
    );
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
    return `${this.#run}/${this.#views.plan}`;
  }

  /**
   * Cancels the run, and takes down what it has claimed.
   * @returns {void}
   */
  outdate() {
    this.#latest.renew();
    this.#views.outdate();
    find("plan-problem", HTMLElement).replaceChildren();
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
    this.#views.clear();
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
    this.#comparison.own = null;
    this.#views.begin({ run: this.#run, question, files });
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
      if (signal.aborted) return;
      const problem = Problem.of(error);
      this.fail(problem);
      if (!problem.isPassing) this.#views.begin({ run: this.#run, question, files });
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
      case "own":
        this.#comparison.own = event.answer;
        this.#views.set("own", event.answer.steps);
        break;
      case "own-faults":
        refill(
          find("plan-problem", HTMLElement),
          event.faults.map((it) => remarkBox(it, "problem")),
        );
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
    const isEarly = !isFinal && summary.steps === 0;
    setOutcome(isEarly ? "No plan yet" : summary.headline, isFinal ? summary.status : "searching");
    // The reason belongs in the bar, which is always in sight.
    this.#complain(isImpossible ? summary.verdict : null);
    find("verdict", HTMLElement).textContent = isImpossible ? "" : verdict;
    this.#comparison.show(summary);
    this.#views.set("best", summary.steps);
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
    this.#views.set("best", 0);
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
    const isOwn = this.#views.plan === "own";
    const isFinal = (state === "comparing" || state === "done") && !!this.#best?.steps;
    const canBeKept = isOwn || isFinal;
    this.#state = state;
    printButton.textContent = isOwn ? "Print my plan" : "Print the switch list";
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
    task().catch((error) => {
      const problem = Problem.of(error);
      if (run !== this.#run) return;
      if (problem.isPassing) this.fail(problem);
      else tell(`Problem: ${problem.message}`, "problem");
    });
  }

  /**
   * @param {string} after The number of a step, or "departure".
   * @returns {Promise<File>}
   */
  async #inventory(after) {
    const bytes = await (await request(`${this.#path}/inventory/${after}`)).blob();
    const moment = after === "departure" ? after : `step-${after}`;
    return new File([bytes], `inventory-after-${moment}.csv`);
  }

  /**
   * @param {string} format
   * @returns {Promise<void>}
   */
  async #download(format) {
    const { file, train } = work.inbound.file ? work.inbound : work.standing;
    const kind = work.goal === "hump" ? "schedule" : "plan";
    const stem = [
      file?.name.replace(/\.\w+$/, ""),
      train,
      this.#views.plan === "own" && "my",
      kind,
    ];
    const name = `${stem.filter(Boolean).join("-")}.${EXTENSIONS[format] ?? format}`;
    await save(await (await request(`${this.#path}/as/${format}`)).blob(), name);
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
