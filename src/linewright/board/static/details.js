/** The selected task or station in the panel, with what can be changed about it. */

import { piecesOf } from "./chart.js";
import { button, entry, labelledMenu } from "./controls.js";
import { make } from "./dom.js";
import { facts, link, list, section } from "./sections.js";
import { neighbours, titleOf } from "./selection.js";
import { act } from "./server.js";

/** @import { Board, Choice, Station, Task } from "./types.js" */

/**
 * @param {Board} board
 * @param {string[]} [ids]
 */
function links(board, ids = []) {
  const titles = new Map(board.tasks.map((task) => [task.id, titleOf(task)]));
  return ids.length ? list(ids, (id) => link(id, titles.get(id) ?? id)) : "none";
}

/**
 * @param {string} what
 * @param {boolean} isPinned
 * @param {{tasks: string[], station?: number}} pins
 */
function pinButton(what, isPinned, pins) {
  const click = () => act("pin", { ...pins, pinned: !isPinned });
  const text = `${isPinned ? "Unpin" : "Pin"} ${what}`.trim();
  return button(text, click, { sign: "pin", "data-key": `pin ${what}` });
}

/**
 * @param {Board} board
 * @param {Task} task
 */
export function aboutTask(board, task) {
  const own = (/** @type {Station} */ station) =>
    piecesOf(station).filter((piece) => piece.id === task.id);
  const station = board.stations.find((each) => own(each).length);
  const lanes = station ? own(station).map((piece) => board.lane_names[piece.lane]) : [];
  const { before, after } = neighbours(board);
  const name = board.unit ? `Time (${board.unit})` : "Time";
  const times = task.times.map(([whose, value], at) =>
    entry(whose ? `${name} for ${whose}` : name, { value }, (text) =>
      act("set_time", { task: task.id, entry: at, text }),
    ),
  );
  return section(
    `about task ${task.id}`,
    titleOf(task),
    make(
      "div",
      { class: "row fields" },
      ...times,
      station && pinButton("", task.pinned, { tasks: [task.id] }),
    ),
    facts([
      [
        "station",
        station ? [station.number, lanes.join(" and ")].filter(Boolean).join(", ") : "none yet",
      ],
      ...Object.entries(task.facts),
      ["predecessors", links(board, before.get(task.id))],
      ["followers", links(board, after.get(task.id))],
    ]),
  );
}

/**
 * @param {Board} board
 * @param {Station} station
 */
export function aboutStation(board, station) {
  const at = board.stations.indexOf(station);
  const ids = [...new Set(piecesOf(station).map((piece) => piece.id))];
  const areTasksPinned = board.tasks.every((task) => task.pinned || !ids.includes(task.id));
  const isAllPinned = areTasksPinned && station.pinned === station.can_pin;
  const staff = station.can_pin && station.choices[0]?.label.toLowerCase();
  return section(
    `about station ${station.number}`,
    `Station ${station.number}`,
    make(
      "div",
      { class: "row fields" },
      ...station.choices.map((choice) => staffMenu(at, choice)),
      staff && pinButton(staff, station.pinned, { tasks: [], station: at }),
      pinButton("all", isAllPinned, { tasks: ids, station: at }),
    ),
    facts([...Object.entries(station.facts), ["tasks", links(board, ids)]]),
  );
}

/**
 * @param {number} station
 * @param {Choice} choice
 */
function staffMenu(station, { name, label, options, value }) {
  const chosen = value === null ? null : String(value);
  return labelledMenu(
    label,
    options.map((each) => [String(each), String(each)]),
    chosen,
    (text) => act("staff", { station, name, value: options.find((each) => String(each) === text) }),
    chosen ?? "none",
  );
}
