// Finding and making elements. Strings become text, never markup.

/**
 * The element of the page with `id`.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  return within(document, `#${id}`, kind);
}

/**
 * @template {HTMLElement} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T}
 */
export function within(parent, selector, kind) {
  const element = parent.querySelector(selector);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${kind.name} at ${selector}`);
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {...(Node | string | false)} children `false` stands for none.
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== false));
  return element;
}

/**
 * A button of a list that is drawn anew. It ignores the second half of a double click, which was
 * meant for the button that stood in its place.
 * @param {string} text
 * @param {() => void} act
 * @param {Partial<HTMLButtonElement>} properties
 * @returns {HTMLButtonElement}
 */
export function button(text, act, properties = {}) {
  /** @type {(event: MouseEvent) => void} */
  const onclick = (event) => {
    if (event.detail < 2) act();
  };
  return make("button", { type: "button", onclick, ...properties }, text);
}

/**
 * A button that shows only `sign`, and is read out as `label`.
 * @param {string} sign
 * @param {string} label
 * @param {() => void} onclick
 * @param {Partial<HTMLButtonElement>} properties
 * @returns {HTMLButtonElement}
 */
export function signButton(sign, label, onclick, properties = {}) {
  return button(sign, onclick, {
    className: "sign",
    ariaLabel: label,
    title: label,
    ...properties,
  });
}

/**
 * Replaces what `parent` holds. If the keyboard was in there, it stays on the control with the
 * same id, or else goes to the first of `others` that there is.
 * @param {HTMLElement} parent
 * @param {(Node | false)[]} children
 * @param {string[]} others
 * @returns {void}
 */
export function refill(parent, children, others = []) {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  parent.replaceChildren(...children.filter((child) => child !== false));
  if (!focused) return;
  const heirs = [focused.id, ...others].map((id) => document.getElementById(id));
  heirs.find((heir) => heir?.matches(":not(:disabled)"))?.focus();
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Makes `details` a menu, which closes after a choice, on Escape and on a click elsewhere.
 * @param {HTMLDetailsElement} details
 * @param {(choice: HTMLButtonElement) => void} choose
 * @returns {void}
 */
export function onMenu(details, choose) {
  const close = () => {
    details.open = false;
    details.querySelector("summary")?.focus();
  };
  for (const choice of details.querySelectorAll("button")) {
    choice.onclick = () => {
      close();
      choose(choice);
    };
  }
  details.onkeydown = ({ key }) => key !== "Escape" || close();
  document.addEventListener("click", (event) => {
    if (!event.composedPath().includes(details)) details.open = false;
  });
}

/** Compares names as a person sorts them: track 9 comes before track 10. */
export const byName = new Intl.Collator(undefined, { numeric: true }).compare;
