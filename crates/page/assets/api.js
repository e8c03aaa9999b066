// Requests to the server.

/** A fault with words for the user. */
export class Problem extends Error {
  /** @param {Remark | string} remark */
  constructor(remark) {
    const whole = typeof remark === "string" ? { text: remark, controls: [], buttons: [] } : remark;
    super(whole.text);
    /** @type {Remark} */
    this.remark = whole;
  }
}

const UNREACHABLE = "The program does not answer. Is tmp serve still running?";

/**
 * @param {string} path
 * @param {RequestInit} options
 * @returns {Promise<Response>}
 */
export async function request(path, options = {}) {
  const response = await fetch(path, options).catch(() => {
    throw new Problem(UNREACHABLE);
  });
  if (!response.ok) throw new Problem(await response.json());
  return response;
}

/**
 * Sends `form` as a line of JSON, and then `file`.
 * @param {string} path
 * @param {object} form
 * @param {Blob | null} file
 * @param {AbortSignal | null} signal
 * @returns {Promise<Response>}
 */
export function post(path, form, file = null, signal = null) {
  const body = new Blob([JSON.stringify(form), "\n", file ?? ""]);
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
      throw new Problem(UNREACHABLE);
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
