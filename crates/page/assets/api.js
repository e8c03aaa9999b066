// Requests to the server.

import { Problem } from "./remarks.js";
import { bytesOf } from "./store.js";

/** The status for an answer that the server no longer has. */
const GONE = 410;

/** @returns {Problem} */
function unreachable() {
  return new Problem("The program does not answer. Is tmp serve still running?", true);
}

/**
 * @param {string} path
 * @param {RequestInit} options
 * @returns {Promise<Response>}
 */
export async function request(path, options = {}) {
  const response = await fetch(path, options).catch(() => {
    throw unreachable();
  });
  if (!response.ok) throw new Problem(await response.json(), response.status === GONE);
  return response;
}

/**
 * Sends a line of JSON with `form` and the size of each of `files`, and then their bytes.
 * @param {string} path
 * @param {object} form
 * @param {(Upload | null)[]} files
 * @param {AbortSignal | null} signal
 * @returns {Promise<Response>}
 */
export async function post(path, form, files = [], signal = null) {
  // The work may change while its files are fetched.
  const copy = structuredClone(form);
  const given = files.filter((file) => file !== null);
  const blobs = await Promise.all(given.map(bytesOf));
  const sizes = given.map(({ id }, index) => [id, blobs[index]?.size]);
  const body = new Blob([JSON.stringify({ form: copy, sizes }), "\n", ...blobs]);
  return request(path, { method: "POST", body, signal });
}

/**
 * The events of a run, as they come.
 * @param {Response} response
 * @returns {AsyncGenerator<RunEvent>}
 */
export async function* events(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  while (reader) {
    const { done, value } = await reader.read().catch(() => {
      throw unreachable();
    });
    if (done) return;
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines.map((line) => JSON.parse(line));
  }
}

/** Requests of which only the latest counts. */
export class Latest {
  #controller = new AbortController();

  /**
   * Cancels the one under way.
   * @returns {AbortSignal} The signal for the next.
   */
  renew() {
    this.#controller.abort();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }
}
