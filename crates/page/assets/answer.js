// The answer: asking for it, its progress, and printing and saving it.

import { events, Latest, Problem, post, request } from "./api.js";
import { follow, pointTo } from "./cars.js";
import { showComparison } from "./comparison.js";
import { counted, find, refill } from "./dom.js";
import { print, save } from "./files.js";
import { attempt, remarkBox, remarkOn } from "./remarks.js";
import { Steps } from "./steps.js";

/**
 * `outdated` shows the answer to an earlier question, and `searching` one that may yet improve.
 * While `comparing`, the answer is final.
 * @typedef {"idle" | "outdated" | "searching" | "comparing" | "done"} State
 */

const TAB = crypto.randomUUID();
const PROOFS = {
  optimal: "✓ Proved best",
  feasible: "Not proved best",
  infeasible: "✓ Proved",
  unknown: "There may be one",
};

const problemPlace = find("answer-problem", HTMLElement);
const stopButton = find("stop", HTMLButtonElement);
const printButton = find("print", HTMLButtonElement);
const downloads = find("downloads", HTMLDetailsElement);

export class Answer {
  #latest = new Latest();
  #steps = new Steps((error) => this.#complain(remarkOn(error)));
  #number = 0;
  /** What the names of downloads begin with. */
  #stem = "";
  /** @type {Summary | null} */
  #summary = null;
  /** @type {Map<number, Summary>} */
  #alternatives = new Map();
  /** What the search has last reported. */
  #news = "";
  #use;

  /** @param {(tracks: number) => void} use Takes up a row of the comparison. */
  constructor(use) {
    this.#use = use;
    stopButton.onclick = () => attempt(problemPlace, () => this.#stop());
    printButton.onclick = () => attempt(problemPlace, () => print(`${this.#run}/as/html`));
    for (const format of downloads.querySelectorAll("button")) {
      format.onclick = () => attempt(problemPlace, () => this.#download(format.value));
    }
    downloads.onkeydown = ({ key }) => key !== "Escape" || closeDownloads();
    downloads.ontoggle = () => {
      // On a tablet, the bar may be waiting at the foot of the screen.
      const isCutOff = find("formats", HTMLElement).getBoundingClientRect().bottom > innerHeight;
      if (downloads.open && isCutOff) find("overview", HTMLElement).scrollIntoView();
    };
    document.addEventListener("click", (event) => {
      if (!event.composedPath().includes(downloads)) downloads.open = false;
    });
  }

  get #run() {
    return `runs/${TAB}/${this.#number}`;
  }

  /**
   * Cancels the run, and marks its answer as one to an earlier question.
   * @returns {void}
   */
  outdate() {
    this.#latest.renew();
    this.#steps.freeze();
    this.#enter("outdated");
  }

  /**
   * @param {string} headline Why there is no answer.
   * @returns {void}
   */
  clear(headline) {
    this.#latest.renew();
    this.#steps.clear();
    this.#summary = null;
    find("headline", HTMLElement).textContent = headline;
    find("proof", HTMLElement).hidden = true;
    find("verdict", HTMLElement).textContent = "";
    problemPlace.replaceChildren();
    this.#compare();
    this.#enter("idle");
  }

  /**
   * @param {Question} question
   * @param {Blob} file
   * @returns {Promise<void>}
   */
  async ask(question, file) {
    const signal = this.#latest.renew();
    const { name, train } = question.cars;
    this.#number += 1;
    this.#stem = [name.replace(/\.\w+$/, ""), train].filter(Boolean).join("-");
    this.#alternatives.clear();
    this.#news = "";
    const started = performance.now();
    const clock = setInterval(() => signal.aborted || this.#tick(started), 250);
    try {
      let isAnswered = false;
      for await (const event of events(await post(this.#run, question, file, signal))) {
        if (signal.aborted) return;
        isAnswered ||= event.event === "answer" && event.is_final;
        this.#take(event);
      }
      if (signal.aborted) return;
      if (!isAnswered) throw new Problem("The search broke off, which is a bug.");
      this.#enter("done");
    } catch (error) {
      if (signal.aborted) return;
      this.clear("No answer yet");
      this.#complain(remarkOn(error));
    } finally {
      clearInterval(clock);
    }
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
        this.#alternatives.set(event.answer.tracks, event.answer);
        this.#compare();
        break;
      case "tracks":
        this.#news = `Best so far: ${counted(event.best, "track")}; at least ${event.lower_bound} are needed.`;
        break;
      case "work": {
        const found = event.best ? `Best so far: ${inWords(event.best)}` : "Nothing found yet";
        this.#news = `${found}; the lower bound is ${inWords(event.lower_bound)}.`;
        break;
      }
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
    this.#summary = summary;
    this.#news = "";
    problemPlace.replaceChildren();
    pointTo(null);
    find("headline", HTMLElement).textContent = headline(summary);
    const proof = find("proof", HTMLElement);
    proof.hidden = false;
    proof.textContent = isFinal ? PROOFS[summary.status] : "Still searching";
    proof.dataset.status = summary.status;
    find("verdict", HTMLElement).textContent = isFinal
      ? summary.verdict
      : "The search goes on for up to a minute. Stop keeps the best that it has found.";
    this.#compare();
    this.#steps.show(this.#run, summary.steps);
    this.#enter(isFinal ? "comparing" : "searching");
  }

  /** @returns {void} */
  #compare() {
    showComparison(this.#summary, this.#alternatives, this.#use);
  }

  /**
   * @param {Remark} remark
   * @returns {void}
   */
  #complain(remark) {
    refill(problemPlace, [remarkBox(remark, "problem", follow)]);
    pointTo(remark);
  }

  /**
   * @param {State} state
   * @returns {void}
   */
  #enter(state) {
    const canBeKept = (state === "comparing" || state === "done") && !!this.#summary?.steps;
    const hadStop = document.activeElement === stopButton;
    find("answer", HTMLElement).dataset.state = state;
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

  /** @returns {Promise<void>} */
  async #stop() {
    await post(`${this.#run}/stop`, {});
  }

  /**
   * @param {string} format
   * @returns {Promise<void>}
   */
  async #download(format) {
    closeDownloads();
    const kind = this.#summary?.work ? "schedule" : "plan";
    const name = `${this.#stem}-${kind}.${format === "text" ? "txt" : format}`;
    await save(await request(`${this.#run}/as/${format}`), name);
  }
}

/** @returns {void} */
function closeDownloads() {
  downloads.open = false;
  downloads.querySelector("summary")?.focus();
}

/**
 * @param {Work} work
 * @returns {string}
 */
function inWords({ pulls, cars_moved }) {
  return `${counted(pulls, "pull")}, ${counted(cars_moved, "car")} moved`;
}

/**
 * @param {Summary} summary
 * @returns {string}
 */
function headline({ status, work, tracks }) {
  if (status === "infeasible") return "Not possible on these tracks";
  if (status === "unknown") return "No schedule found";
  return work ? inWords(work) : counted(tracks, "track");
}
