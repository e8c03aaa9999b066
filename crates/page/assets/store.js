// The bytes of the user's files. The work only names them, and the browser keeps them.

import { Problem } from "./remarks.js";

const MOST_FILE_BYTES = Number(document.body.dataset.mostFileBytes);
/** The files that are kept over a reload, for the work and the undoing of all tabs. */
const MOST_KEPT_FILES = 40;

/** @type {Map<string, Blob>} By id. */
const inMemory = new Map();

/**
 * Keeps a copy of `file`, which stays readable when the user saves the original again.
 * @param {File} file
 * @returns {Promise<Upload>} With a fault if there is no copy.
 */
export async function keep(file) {
  const upload = { name: file.name, id: crypto.randomUUID(), fault: "", isExample: false };
  if (file.size > MOST_FILE_BYTES) {
    return { ...upload, fault: `the page takes files of up to ${MOST_FILE_BYTES >> 20} MiB` };
  }
  const bytes = await file.arrayBuffer().catch(() => null);
  if (!bytes) return { ...upload, fault: "this is not a file that can be read" };
  inMemory.set(upload.id, new Blob([bytes]));
  await withCache(async (cache) => {
    await cache.put(upload.id, new Response(bytes));
    for (const old of (await cache.keys()).slice(0, -MOST_KEPT_FILES)) await cache.delete(old);
  });
  return upload;
}

/**
 * @param {Upload} upload
 * @returns {Promise<Blob>}
 */
export async function bytesOf({ name, id, fault }) {
  if (fault) throw new Problem(`${name}: ${fault}`);
  const bytes =
    inMemory.get(id) ?? (await withCache(async (cache) => (await cache.match(id))?.blob()));
  if (!bytes) throw new Problem(`${name}: the browser has not kept this file; open it again`);
  inMemory.set(id, bytes);
  return bytes;
}

/**
 * The page works on where the browser's storage is forbidden or full.
 * @template T
 * @param {(cache: Cache) => Promise<T>} access
 * @returns {Promise<T | undefined>}
 */
async function withCache(access) {
  try {
    return await access(await caches.open("files"));
  } catch {
    return undefined;
  }
}
