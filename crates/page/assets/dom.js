// Finding and making elements. Strings become text, never markup.

/**
 * The element of the page with `id`.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${kind.name} called ${id}`);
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
 * @param {string} text
 * @param {() => void} onclick
 * @param {Partial<HTMLButtonElement>} properties
 * @returns {HTMLButtonElement}
 */
export function button(text, onclick, properties = {}) {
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
 * Makes `input` show and edit `owner[key]`.
 * @template {string} K
 * @param {HTMLInputElement} input
 * @param {Record<NoInfer<K>, string>} owner
 * @param {K} key
 * @param {() => void} changed
 * @returns {HTMLInputElement}
 */
export function bind(input, owner, key, changed) {
  input.value = owner[key];
  input.oninput = () => {
    owner[key] = input.value;
    changed();
  };
  return input;
}
