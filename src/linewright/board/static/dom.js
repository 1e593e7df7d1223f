/**
 * Building elements, and bringing those on the page up to date in place, so that no focus, click or
 * typing is lost. Text only ever enters the page as text nodes and attribute values.
 */

/** @typedef {Node | string | null | undefined | false | 0} Child */
/** @typedef {(event: any) => unknown} Listener */
/** @typedef {Record<string, string | number | boolean | null | undefined | Listener>} Properties */

const SVG = "http://www.w3.org/2000/svg";
/** Attributes that the user's own actions set. */
const USERS = ["open", "aria-invalid"];

/** @type {WeakMap<EventTarget, Record<string, Listener>>} */
const listeners = new WeakMap();
/** @type {WeakMap<Element, string>} */
const versions = new WeakMap();
/** @type {WeakSet<Element>} Fields with a value that the server has not taken yet. */
export const unsent = new WeakSet();

/**
 * Keys that start with `--` are CSS variables, functions are listeners, and the rest are attributes.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Properties} [properties]
 * @param {...Child} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  /** @type {Record<string, Listener>} */
  const own = {};
  for (const [name, value] of Object.entries(properties)) {
    if (typeof value === "function") own[name] = value;
    else if (name.startsWith("--")) element.style.setProperty(name, String(value));
    else if (value !== false && value != null)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  listen(element, own);
  element.append(...present(children));
  return element;
}

/**
 * @param {Element} element
 * @param {Record<string, Listener>} own They replace those that it had.
 */
function listen(element, own) {
  listeners.set(element, own);
  for (const type of Object.keys(own)) element.addEventListener(type, dispatch);
}

/** @param {Event} event */
function dispatch(event) {
  if (event.currentTarget) listeners.get(event.currentTarget)?.[event.type]?.(event);
}

/** @param {Child[]} children */
function present(children) {
  return children.flatMap((child) => (child ? [child] : []));
}

/** @param {string} name A symbol of `index.html`. */
export function icon(name) {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("class", `icon ${name}`);
  svg.appendChild(document.createElementNS(SVG, "use")).setAttribute("href", `#icon-${name}`);
  return svg;
}

/**
 * @template {HTMLElement} [Kind=HTMLElement]
 * @param {string} id
 * @param {new () => Kind} [kind]
 * @returns {Kind}
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return /** @type {Kind} */ (element);
}

/**
 * @param {string} selector
 * @param {ParentNode} [within]
 */
export function all(selector, within = document) {
  return [...within.querySelectorAll(selector)].filter((each) => each instanceof HTMLElement);
}

/**
 * @param {EventTarget | null} target
 * @param {string} selector
 */
export function closest(target, selector) {
  const found = target instanceof Element ? target.closest(selector) : null;
  return found instanceof HTMLElement ? found : null;
}

/**
 * Give an element this content. A child with the same tag and `data-key` as before is kept.
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  const wanted = present(children).map((each) => (each instanceof Node ? each : new Text(each)));
  const wantedKeys = wanted.map(keyOf);
  let old = element.firstChild;
  for (const [at, fresh] of wanted.entries()) {
    while (old && !wantedKeys.includes(keyOf(old), at)) old = removed(old);
    if (old && keyOf(old) === wantedKeys[at]) {
      update(old, fresh);
      old = old.nextSibling;
    } else element.insertBefore(fresh, old);
  }
  while (old) old = removed(old);
}

/** @param {Node} node */
function keyOf(node) {
  return `${node.nodeName} ${node instanceof Element ? node.getAttribute("data-key") : ""}`;
}

/**
 * @param {ChildNode} node
 * @returns {ChildNode | null} The next one.
 */
function removed(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

/**
 * @param {Node} old
 * @param {Node} fresh
 */
function update(old, fresh) {
  if (!(old instanceof Element && fresh instanceof Element)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (USERS.includes(name) || value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    else if (name === "style" && old instanceof HTMLElement) old.style.cssText = value;
    else old.setAttribute(name, value);
  }
  listen(old, listeners.get(fresh) ?? {});
  const value = "value" in fresh && fresh.value;
  fill(old, ...fresh.childNodes);
  if (old instanceof HTMLInputElement && old.type === "checkbox") old.checked = old.defaultChecked;
  else if (old instanceof HTMLInputElement || old instanceof HTMLSelectElement) {
    if (!unsent.has(old) && old.type !== "file" && old.value !== value) old.value = String(value);
  }
}

/**
 * As `fill`, but a child is only made if its version is new. On a long line, few are.
 * @param {HTMLElement} element
 * @param {{version: string, make: () => Element}[]} parts
 */
export function reconcile(element, parts) {
  for (const [at, part] of parts.entries()) {
    const old = element.children[at];
    if (old && versions.get(old) === part.version) continue;
    if (old) update(old, part.make());
    else element.append(part.make());
    versions.set(element.children[at], part.version);
  }
  while (element.children.length > parts.length) element.lastElementChild?.remove();
}

/**
 * If a change takes away the focused element, the focus goes to its twin, or else to the fallback.
 * @param {() => void} change
 * @param {() => HTMLElement | undefined} fallback
 */
export function keepingFocus(change, fallback) {
  const focused = closest(document.activeElement, "body *");
  change();
  if (!focused || (focused === document.activeElement && focused.checkVisibility())) return;
  const twins = all(`[data-key="${CSS.escape(focused.dataset.key ?? "")}"]`);
  (twins.find((each) => each.checkVisibility()) ?? fallback())?.focus({ preventScroll: true });
}

/**
 * Only decimals are rounded away.
 * @param {number} value
 * @param {number} [digits]
 */
export function numeral(value, digits = 5) {
  return String(
    Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)),
  );
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
