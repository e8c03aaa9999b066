// Shows the server's picture. Laying out thousands of cars at once would freeze the page for
// seconds, so the parts of a tall one are put in only as they come near the screen.

import { find, make } from "./dom.js";

/** How far beyond the screen parts are put in, in pixels, so that scrolling meets no gap. */
const REACH = 600;

const picture = find("picture", HTMLElement);
/** @type {{ part: Element, panel: Element, y: number }[]} The parts that are still to come. */
let waiting = [];

addEventListener("scroll", reveal, { passive: true });
addEventListener("resize", reveal);
new ResizeObserver(reveal).observe(document.body);

/**
 * @param {string} markup One `<svg>` element, of panels that are moved into place; or nothing.
 * @returns {void}
 */
export function showPicture(markup) {
  const { content } = make("template", { innerHTML: markup });
  const isTall = Number(content.firstElementChild?.getAttribute("height")) > innerHeight + REACH;
  waiting = isTall ? [...content.querySelectorAll("svg > g")].flatMap(takeApart) : [];
  picture.replaceChildren(content);
  reveal();
}

/**
 * @param {Element} panel
 * @returns {typeof waiting} Those of its parts that tell their place, which it no longer has.
 */
function takeApart(panel) {
  const top = Number(panel.getAttribute("transform")?.match(/([\d.]+)\)/)?.[1] ?? 0);
  return [...panel.children].flatMap((part) => {
    const y = part.getAttribute("y") ?? part.querySelector("[y]")?.getAttribute("y");
    if (!y) return [];
    part.remove();
    return { part, panel, y: top + Number(y) };
  });
}

/** @returns {void} */
function reveal() {
  const svg = picture.querySelector("svg");
  if (!svg || waiting.length === 0) return;
  const { top, height } = svg.getBoundingClientRect();
  const scale = height / svg.viewBox.baseVal.height;
  waiting = waiting.filter(({ part, panel, y }) => {
    const onScreen = top + y * scale;
    const isNear = -REACH < onScreen && onScreen < innerHeight + REACH;
    if (isNear) panel.append(part);
    return !isNear;
  });
}
