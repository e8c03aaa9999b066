// The ways in which files come to the page and leave it.

import { Problem, request } from "./api.js";
import { find, make } from "./dom.js";

const MOST_FILE_BYTES = Number(document.body.dataset.mostFileBytes);
/** Long enough for any browser to have begun a download. */
const DOWNLOAD_MILLISECONDS = 60_000;

/**
 * A copy of `file`, which stays readable when the user saves the original again.
 * @param {File} file
 * @returns {Promise<Upload>}
 */
export async function copyOf(file) {
  if (file.size > MOST_FILE_BYTES) {
    throw new Problem(`${file.name}: the page takes files of up to ${MOST_FILE_BYTES >> 20} MiB`);
  }
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Problem(`${file.name}: this is not a file that can be read`);
  });
  return { name: file.name, bytes: new Blob([bytes]) };
}

/**
 * @param {string} name One of the page's own files.
 * @returns {Promise<Upload>}
 */
export async function ownFile(name) {
  return { name, bytes: await (await request(name)).blob() };
}

/**
 * Makes the button `buttonId` open the file input `inputId`.
 * @param {string} buttonId
 * @param {string} inputId
 * @param {(file: File) => void} take
 * @returns {void}
 */
export function onPick(buttonId, inputId, take) {
  const input = find(inputId, HTMLInputElement);
  find(buttonId, HTMLButtonElement).onclick = () => input.click();
  input.onchange = () => {
    const file = input.files?.[0];
    // The same file, once mended, can then be chosen again.
    input.value = "";
    if (file) take(file);
  };
}

/**
 * @param {(files: File[]) => void} take Gets what is dropped anywhere on the page.
 * @returns {void}
 */
export function onDrop(take) {
  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  };
  document.ondragleave = (event) => {
    if (!event.relatedTarget) document.body.classList.remove("dropping");
  };
  document.ondrop = (event) => {
    document.body.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take([...event.dataTransfer.files]);
  };
}

/**
 * @param {(file: File) => void} take Gets what is pasted into the dialog, or outside any field.
 * @returns {void}
 */
export function onPaste(take) {
  const dialog = find("paste-dialog", HTMLDialogElement);
  const cells = find("cells", HTMLTextAreaElement);
  /** @type {(text: string) => void} */
  const takeText = (text) => {
    if (text.trim()) take(new File([text], "pasted cells"));
  };
  find("paste", HTMLButtonElement).onclick = () => {
    dialog.showModal();
    cells.select();
  };
  find("cancel-paste", HTMLButtonElement).onclick = () => dialog.close();
  find("use-cells", HTMLButtonElement).onclick = () => {
    dialog.close();
    takeText(cells.value);
  };
  document.addEventListener("paste", ({ target, clipboardData }) => {
    const isInField = target instanceof Element && target.closest("input, dialog");
    if (isInField || !clipboardData) return;
    // A spreadsheet offers a picture of the cells as well.
    const [text, file] = [clipboardData.getData("text/plain"), clipboardData.files[0]];
    if (text) takeText(text);
    else if (file) take(file);
  });
}

/**
 * @param {Response} response
 * @param {string} name
 * @returns {Promise<void>}
 */
export async function save(response, name) {
  const href = URL.createObjectURL(await response.blob());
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
