/** @typedef {Node | string | false | null | undefined} Child */

/**
 * An element, as in `h("a.rule", { href }, name)`. A string among the children is always text.
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T | `${T}.${string}`} selector
 * @param {Record<string, string | number | boolean | undefined | ((event: never) => unknown)>} attributes
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[T]}
 */
export function h(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const made = document.createElement(/** @type {T} */ (tag));
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function")
      made.addEventListener(name.slice("on".length), /** @type {EventListener} */ (value));
    else if (value !== undefined && value !== false) made.setAttribute(name, value === true ? "" : String(value));
  }
  made.classList.add(...classes);
  return fill(made, ...children);
}

/**
 * Replaces an element's children.
 * @template {Element} E
 * @param {E} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.filter((it) => typeof it === "string" || it instanceof Node));
  return parent;
}

/**
 * Scrolls a pane, and not the page, so that an element in it can be seen.
 * @param {Element} pane
 * @param {Element | null | undefined} it
 */
export function reveal(pane, it) {
  if (!it) return;
  const [outer, inner] = [pane.getBoundingClientRect(), it.getClientRects()[0] ?? it.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom - 8)
    pane.scrollTop += inner.top - outer.top - outer.height / 3;
  if (inner.left < outer.left || inner.left > outer.right - 40) pane.scrollLeft += inner.left - outer.left - 40;
}

/**
 * Makes a list one stop for the Tab key. The up and down keys move among its `.stop`s.
 * @param {HTMLElement} list
 */
export function roving(list) {
  list.tabIndex = 0;
  list.addEventListener("keydown", (event) => {
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!by) return;
    const stops = /** @type {HTMLElement[]} */ ([...list.querySelectorAll(".stop")]);
    const at = stops.findIndex((it) => it === document.activeElement);
    (at < 0 ? (stops.find((it) => it.matches(".now")) ?? stops[0]) : stops[at + by])?.focus();
    event.preventDefault();
  });
  return list;
}

/**
 * How many items at the start of a list meet a condition that no later one meets.
 * @template T
 * @param {T[]} list
 * @param {(it: T) => boolean} holds
 */
export function partition(list, holds) {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(list[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
