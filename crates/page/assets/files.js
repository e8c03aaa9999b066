// The ways in which files come to the page and leave it.

import { request } from "./api.js";
import { find, make } from "./dom.js";

/** Long enough for any browser to have begun a download. */
const DOWNLOAD_MILLISECONDS = 60_000;

/**
 * Lets the user choose files.
 * @param {(files: File[]) => void} take
 * @returns {void}
 */
export function choose(take) {
  const input = find("chosen-files", HTMLInputElement);
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    // The same file, once mended, can then be chosen again.
    input.value = "";
    if (files.length > 0) take(files);
  };
  input.click();
}

/**
 * @param {(files: File[], target: Element | null) => void} take Gets what is dropped anywhere on
 *   the page, and the card on which it was.
 * @returns {void}
 */
export function onDrop(take) {
  /** @type {(event: DragEvent) => Element | null} */
  const cardOf = ({ target }) =>
    target instanceof Element ? target.closest(".cars, .own-plan") : null;
  /** @type {(element: Element | null) => void} */
  const mark = (element) => {
    document.querySelector(".dropping")?.classList.remove("dropping");
    element?.classList.add("dropping");
  };
  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    mark(cardOf(event) ?? find("main", HTMLElement));
  };
  document.ondragleave = (event) => {
    if (!event.relatedTarget) mark(null);
  };
  document.ondrop = (event) => {
    mark(null);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take([...event.dataTransfer.files], cardOf(event));
  };
}

/**
 * @param {(file: File, text: string) => void} take Gets what is pasted outside any field, and its
 *   text if it is cells.
 * @returns {void}
 */
export function onPaste(take) {
  document.addEventListener("paste", ({ target, clipboardData }) => {
    const isInField = target instanceof Element && target.closest("input:not([type]), dialog");
    if (isInField || !clipboardData) return;
    // A spreadsheet offers a picture of the cells as well.
    const [text, file] = [clipboardData.getData("text/plain"), clipboardData.files[0]];
    if (text.trim()) take(pasted(text), text);
    else if (file) take(file, "");
  });
}

/**
 * Asks for cells in a dialog.
 * @param {(files: File[]) => void} take
 * @param {string} text What the dialog holds at first, if not what it held last.
 * @returns {void}
 */
export function askForCells(take, text = "") {
  const dialog = find("paste-dialog", HTMLDialogElement);
  const cells = find("cells", HTMLTextAreaElement);
  if (text) cells.value = text;
  dialog.returnValue = "";
  dialog.onclose = () => {
    if (dialog.returnValue && cells.value.trim()) take([pasted(cells.value)]);
  };
  dialog.showModal();
  cells.select();
}

/**
 * @param {string} text
 * @returns {File}
 */
function pasted(text) {
  return new File([text], "pasted cells");
}

/**
 * @param {Blob} bytes
 * @param {string} name
 * @returns {void}
 */
export function save(bytes, name) {
  const href = URL.createObjectURL(bytes);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/**
 * Prints the server's document at `path`.
 * @param {string} path
 * @returns {Promise<void>}
 */
export async function print(path) {
  // A frame does not tell of a refusal, and would print it.
  await (await request(path)).blob();
  document.getElementById("printed")?.remove();
  const frame = make("iframe", { id: "printed", src: path, tabIndex: -1, ariaHidden: "true" });
  frame.onload = () => frame.contentWindow?.print();
  document.body.append(frame);
}
