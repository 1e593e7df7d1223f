/** What the panel and the comparison are made of. */

import { button } from "./controls.js";
import { make } from "./dom.js";
import { redraw, reveal } from "./selection.js";

/** @import { Child } from "./dom.js" */
/** @import { Change } from "./types.js" */

/** Entries of a list, until all are asked for. */
const FIRST_LISTED = 400;
let listsAll = false;

/**
 * @param {string} key What it stays while its title changes.
 * @param {string} title
 * @param {...Child} content
 */
export function section(key, title, ...content) {
  const heading = make("h2", {}, make("bdi", {}, title));
  return make("section", { "data-key": key, "aria-label": title }, heading, ...content);
}

/** @param {string} text */
export function remark(text) {
  return make("p", { class: "quiet" }, text);
}

/**
 * @template Entry
 * @param {Entry[]} entries
 * @param {(entry: Entry, at: number) => Child} draw
 */
export function list(entries, draw) {
  const shown = listsAll ? entries : entries.slice(0, FIRST_LISTED);
  const showAll = () => {
    listsAll = true;
    redraw();
  };
  return make(
    "ul",
    {},
    ...shown.map((entry, at) => make("li", {}, draw(entry, at))),
    shown.length < entries.length && make("li", {}, button(`Show all ${entries.length}`, showAll)),
  );
}

/** @param {[string, Child][]} pairs Those without a value are left out. */
export function facts(pairs) {
  const known = pairs.filter(([, value]) => value);
  return make(
    "dl",
    {},
    ...known.flatMap(([name, value]) => [make("dt", {}, name), make("dd", {}, value)]),
  );
}

/**
 * @param {string} id
 * @param {string} text
 */
export function link(id, text) {
  return make("button", { class: "link", click: () => reveal(id, true) }, make("bdi", {}, text));
}

/**
 * @param {Change[]} changes
 * @param {boolean} [areLinked] To their tasks on the chart.
 */
export function changeList(changes, areLinked = true) {
  return list(changes, ({ task, name, before, after }) => {
    const text = [task, name].filter(Boolean).join(" ");
    const what = task !== null && areLinked ? link(task, text) : make("bdi", {}, text);
    return make("div", { class: "move" }, what, make("span", {}, `${before} → ${after}`));
  });
}
