/** One task on the chart, with a sign for each of its states. */

import { icon, make, numeral } from "./dom.js";
import { titleOf } from "./selection.js";

/** @import { Board, Change, Clash, Task } from "./types.js" */

/** @typedef {{task: Task, move?: Change, faults: string[], rule?: number}} Look All that decides how it is drawn. */

/** The heights in rem at which a piece has room for small text, a line, and then further lines. */
const ROOM = [0.6, 0.95, 2.5, 3.5, 4.8];

/** @param {number} height In rem. */
export function roomIn(height) {
  return ROOM.filter((least) => height >= least).length;
}

/** In em. An id up to this width is always shown whole. */
const WIDEST_ID = 17;
const pen = new OffscreenCanvas(1, 1).getContext("2d");
if (pen) pen.font = `bold 100px ${getComputedStyle(document.body).fontFamily}`;
/** @type {Map<string, number>} */
const widths = new Map();

/** @param {string} id Its width in em, in the page's font, where all digits are equally wide. */
export function widthOf(id) {
  const shape = id.replace(/\d/g, "0");
  const width = widths.get(shape) ?? (pen?.measureText(shape).width ?? Infinity) / 100 + 0.2;
  widths.set(shape, width);
  return Math.min(WIDEST_ID, width);
}

/**
 * @param {Board} board
 * @param {Clash[]} conflict
 * @returns {(id: string) => Look}
 */
export function taskLooks(board, conflict) {
  /** @type {Map<string, Look>} */
  const looks = new Map(board.tasks.map((task) => [task.id, { task, faults: [] }]));
  /** @param {string} id */
  const lookOf = (id) => {
    const look = looks.get(id);
    if (!look) throw new Error(`the board has no task ${id}`);
    return look;
  };
  for (const move of board.changes.entries) if (move.task !== null) lookOf(move.task).move = move;
  for (const { text, tasks } of board.violations)
    for (const id of tasks) lookOf(id).faults.push(text);
  for (const [at, { tasks }] of conflict.entries())
    for (const id of tasks) lookOf(id).rule ??= at + 1;
  return lookOf;
}

/**
 * A stack's pieces share its height by these factors, which must add up to at least 1 to fill it.
 * @param {number} time
 * @param {number} whole
 */
export function growth(time, whole) {
  return (1000 * time) / whole;
}

/**
 * @param {Look} look
 * @param {string} [lane]
 * @param {number} [time] A task without a station has none, and is not marked as missing.
 * @param {number} [whole] The time of its whole stack.
 * @param {number} [room]
 */
export function drawPiece({ task, move, faults, rule }, lane, time, whole = 1, room = 2) {
  const broken = time === undefined ? [] : faults;
  const figure = time === undefined ? "" : numeral(time, 4);
  const states = {
    moved: move,
    pinned: task.pinned,
    broken: broken.length,
    clashing: rule,
    returning: lane === "return",
    tall: room > 2,
  };
  const classes = Object.entries(states).flatMap(([name, holds]) => (holds ? [name] : []));
  const lines = room > 3 && classes.length > 3 ? room - 1 : room; // Many signs take a line.
  const origin = move && (move.before === "new" ? "new" : `moved from station ${move.before}`);
  const about = [
    titleOf(task),
    figure && `time ${figure}`,
    origin,
    task.pinned && "pinned",
    ...broken,
  ];
  const title = about.filter(Boolean).join("\n");
  const face = make(
    "span",
    { class: "face" },
    make(
      "span",
      { class: "words" },
      make("b", { dir: "auto" }, task.id),
      " ",
      make("bdi", {}, task.name),
    ),
    states.returning && make("span", {}, "↩"),
    make("small", {}, figure),
    rule && make("span", { class: "rule-number" }, String(rule)),
    broken.length && icon("alert"),
    task.pinned && icon("pin"),
    move && make("span", { class: "tag" }, move.before === "new" ? "new" : `← ${move.before}`),
  );
  const properties = {
    "data-task": task.id,
    "data-key": `task ${task.id}`,
    "data-lane": lane,
    title,
    "aria-label": title,
  };
  return make(
    "button",
    {
      class: ["task", `room-${lines}`, `class-${task.value_class ?? ""}`, ...classes].join(" "),
      tabindex: -1,
      "--id": `${widthOf(task.id)}em`,
      "--time": growth(time ?? 0, whole),
      ...properties,
    },
    face,
  );
}
