// The card of the tracks.

import { bind, find, make, refill, signButton } from "./dom.js";

/** @typedef {import("./yard.js").Yard} Yard */

/**
 * @param {Yard} yard
 * @param {() => void} changed Called after each change to `yard`.
 * @returns {void}
 */
export function showTracks(yard, changed) {
  /** @type {(change: () => void) => () => void} */
  const edit = (change) => () => {
    change();
    showTracks(yard, changed);
    changed();
  };
  for (const [id, isOwn] of Object.entries({ "fewest-tracks": false, "least-work": true })) {
    const radio = find(id, HTMLInputElement);
    radio.checked = yard.isOwn === isOwn;
    radio.onchange = edit(() => Object.assign(yard, { isOwn }));
  }
  find("each-track", HTMLElement).hidden = yard.isOwn;
  find("own-tracks", HTMLElement).hidden = !yard.isOwn;
  find("save-yard", HTMLElement).hidden = !yard.isOwn;
  bind(find("each-capacity", HTMLInputElement), yard.each, "capacity", changed);
  bind(find("each-length", HTMLInputElement), yard.each, "length", changed);
  bind(find("pulls", HTMLInputElement), yard, "pulls", changed);
  find("add-track", HTMLButtonElement).onclick = edit(() => yard.addTrack());

  const rows = yard.tracks.map((track, index) => {
    const number = index + 1;
    /** @type {(key: keyof TrackForm, label: string, more: Partial<HTMLInputElement>) => Node} */
    const cell = (key, label, more) => {
      const input = make("input", { ariaLabel: `${label} ${number}`, ...more });
      return make("td", {}, bind(input, track, key, changed));
    };
    const remove = edit(() => yard.tracks.splice(index, 1));
    const disabled = yard.tracks.length === 1;
    const id = `remove-track-${number}`;
    return make(
      "tr",
      {},
      cell("name", "Name of track", { placeholder: String(number) }),
      cell("capacity", "Most cars on track", { placeholder: "No limit", inputMode: "numeric" }),
      cell("length", "Length of track", { placeholder: "No limit", inputMode: "decimal" }),
      make("td", {}, signButton("×", `Remove track ${number}`, remove, { id, disabled })),
    );
  });
  refill(find("tracks", HTMLElement), rows, ["add-track"]);
}
