/** The selected task or station, and a task's predecessors and followers on the chart. */

import { all, byId } from "./dom.js";

/** @import { Board, Task } from "./types.js" */

/** @type {{task?: string, station?: number}} */
export let selection = {};

/** @param {typeof selection} chosen */
export function select(chosen) {
  selection = chosen;
  document.dispatchEvent(new Event("selection"));
}

/** After a change that is the page's own, such as another tab of the panel. */
export function redraw() {
  document.dispatchEvent(new Event("redraw"));
}

/**
 * Select a task, and bring it into view.
 * @param {string} id
 * @param {boolean} [focus]
 */
export function reveal(id, focus = false) {
  select({ task: id });
  const [piece] = piecesWith(id);
  piece?.scrollIntoView({ block: "nearest", inline: "nearest" });
  if (focus) piece?.focus({ preventScroll: true });
}

/** @param {number | undefined} number */
export function revealStation(number) {
  select({ station: number });
  all(".station.selected")[0]?.scrollIntoView({ block: "nearest", inline: "center" });
}

/**
 * @param {string} id
 * @param {ParentNode} [within]
 */
export function piecesWith(id, within) {
  return all(`.task[data-task="${CSS.escape(id)}"]`, within);
}

/** @param {Task} task */
export function titleOf(task) {
  return task.name ? `${task.id} ${task.name}` : task.id;
}

/**
 * The direct neighbours of each task, in both directions.
 * @param {Board} board
 */
export function neighbours(board) {
  const before = new Map(board.tasks.map((task) => [task.id, task.predecessors]));
  const after = new Map(board.tasks.map((task) => [task.id, /** @type {string[]} */ ([])]));
  for (const task of board.tasks) for (const id of task.predecessors) after.get(id)?.push(task.id);
  return { before, after };
}

/** @param {Board} board */
export function highlight(board) {
  const { task, station } = selection;
  const links = neighbours(board);
  const [before, after] = [links.before, links.after].map((next) => reached(next, task));
  const direct = new Set(
    task === undefined ? [] : [links.before, links.after].flatMap((next) => next.get(task) ?? []),
  );
  const pieces = all(".task");
  const tabStop = pieces.find((piece) => piece.dataset.task === task) ?? pieces[0];
  for (const piece of pieces) {
    const id = piece.dataset.task ?? "";
    piece.classList.toggle("selected", id === task);
    piece.classList.toggle("before", before.has(id));
    piece.classList.toggle("after", after.has(id));
    piece.classList.toggle("direct", direct.has(id));
    const tabIndex = piece === tabStop ? 0 : -1;
    if (piece.tabIndex !== tabIndex) piece.tabIndex = tabIndex;
  }
  for (const column of all(".station")) {
    column.classList.toggle(
      "selected",
      board.stations[Number(column.dataset.at)].number === station,
    );
  }
  byId("work").classList.toggle("has-selection", tabStop?.dataset.task === task);
}

/**
 * @param {Map<string, string[]>} next
 * @param {string | undefined} start
 */
function reached(next, start) {
  const found = new Set(start === undefined ? [] : next.get(start));
  for (const id of found) for (const other of next.get(id) ?? []) found.add(other);
  return found;
}
