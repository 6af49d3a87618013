// Users' text reaches the page only through these functions, and only as text.

/** What is false, null or undefined is left out. @typedef {Node | string | false | null | undefined} Child */

/** @param {Child[]} children */
const present = (children) => children.filter((child) => typeof child === "string" || child instanceof Node);

/** @param {string} id @returns {HTMLElement} */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element #${id}.`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {string | Partial<HTMLElementTagNameMap[T]>} properties or just its classes
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[T]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), typeof properties === "string" ? { className: properties } : properties);
  made.append(...present(children));
  return made;
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...Child} children @returns {SVGElement} */
export function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...present(children));
  return made;
}

/** @type {WeakMap<Element, string>} */
const filledWith = new WeakMap();

/**
 * Replaces an element's content if it would change. Polling then neither moves the
 * focus, closes what was unfolded, nor makes a screen reader repeat itself.
 * @param {Element} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  const fragment = document.createDocumentFragment();
  fragment.append(...present(children));
  const content = new XMLSerializer().serializeToString(fragment);
  if (filledWith.get(parent) === content) return;
  filledWith.set(parent, content);
  parent.replaceChildren(fragment);
}

/** @param {string} title @param {...Child} children */
export const card = (title, ...children) => element("section", "card", element("h2", {}, title), ...children);

/** @param {...Child} children */
export const note = (...children) => element("p", "note", ...children);

/** @param {string} href @param {string} text @param {string} [kind] further classes */
export const linkButton = (href, text, kind = "") => element("a", { href, className: `button ${kind}` }, text);

/** @param {string} text @param {() => void} onclick */
export const button = (text, onclick) => element("button", { type: "button", onclick }, text);

/** @param {string[]} heads @param {Child[][]} rows whose first cells name them */
export function table(heads, rows) {
  const head = element("tr", {}, ...heads.map((text) => element("th", { scope: "col" }, text)));
  const body = rows.map(([name, ...cells]) => element("tr", {}, element("th", { scope: "row" }, name), ...cells.map((cell) => element("td", {}, cell))));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
}

/** Terms with their values. One without a value is left out. @param {[string, Child][]} rows @param {string} [kind] */
export const facts = (rows, kind = "facts") =>
  element("dl", kind, ...rows.filter(([, value]) => value).map(([term, value]) => element("div", {}, element("dt", {}, term), element("dd", {}, value))));

/** @typedef {"good" | "warn" | "bad" | "plain"} Tone */

// A mark beside each colour, for glare and for colour-blind readers.
const marks = { good: "✓", warn: "!", bad: "✕", plain: "" };

/** @param {Tone} tone */
const mark = (tone) => marks[tone] && element("span", { className: "mark", ariaHidden: "true" }, marks[tone]);

/** @param {Tone} tone @param {string} text */
export const badge = (tone, text) => element("span", `badge ${tone}`, mark(tone), text);

/** @param {Tone} tone @param {string} title @param {...Child} more */
export const banner = (tone, title, ...more) =>
  element("div", `banner ${tone}`, mark(tone), element("div", {}, element("strong", {}, title), ...more.map((child) => child && element("div", {}, child))));
