/** All that the pointer can do on the chart, by keys. */

import { aimOf, carried, drop, lift, moveHint, putBack, slots } from "./carry.js";
import { all, closest } from "./dom.js";
import { reveal, select } from "./selection.js";
import { act, state } from "./server.js";

/** @import { Aim } from "./carry.js" */
/** @import { Board } from "./types.js" */

/** @type {Record<string, [number, number] | undefined>} Along the line, and up a stack. */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** Where the keys mean something else. */
const ELSEWHERE = "input:not([type=checkbox]), dialog";

export function listenToTheKeyboard() {
  addEventListener("keydown", (event) => {
    if (!state?.board || closest(event.target, ELSEWHERE) || event.altKey) return;
    const isDone = event.ctrlKey || event.metaKey ? withControl(event) : plain(event, state.board);
    if (isDone) event.preventDefault();
  });
}

/** @param {KeyboardEvent} event */
function withControl(event) {
  const key = event.key.toLowerCase();
  if (key !== "z" && key !== "y") return false;
  putBack();
  return act(key === "y" || event.shiftKey ? "redo" : "undo");
}

/**
 * @param {KeyboardEvent} event
 * @param {Board} board
 */
function plain({ key, target }, board) {
  const piece = closest(target, ".task");
  const id = piece?.dataset.task;
  const arrow = ARROWS[key];
  const isAction = key === " " || key === "Enter";
  if (closest(target, "select")) return false;
  if (key === "Tab") putBack();
  if (key === "Escape" && carried) putBack();
  else if (key === "Escape") select({});
  else if (carried && arrow) steer(...arrow);
  else if (carried && isAction) dropAndFollow(carried.task.id);
  else if (!piece || id === undefined) return false;
  else if (arrow) step(piece, ...arrow);
  else if (isAction) liftInPlace(piece, id);
  else if (key.toLowerCase() !== "p") return false;
  else act("pin", { tasks: [id], pinned: !board.tasks.find((task) => task.id === id)?.pinned });
  return true;
}

/** @param {string} id */
async function dropAndFollow(id) {
  await drop();
  reveal(id, true);
}

/**
 * Select the neighbouring task. Those without a station count as a stack before the first.
 * @param {HTMLElement} piece
 * @param {number} along
 * @param {number} up
 */
function step(piece, along, up) {
  const stacks = all("#tray, .stack").map((stack) => all(".task", stack));
  const filled = stacks.filter((stack) => stack.length);
  const at = filled.findIndex((stack) => stack.includes(piece));
  const stack = filled[at + along] ?? [];
  const next = stack[Math.min(filled[at].indexOf(piece) + up, stack.length - 1)];
  if (!next) return;
  select({ task: next.dataset.task });
  next.focus();
}

/**
 * @param {HTMLElement} piece
 * @param {string} id
 */
function liftInPlace(piece, id) {
  lift(id, piece.dataset.lane);
  const aim = aimOf(piece);
  if (!aim) return aimAt({ station: 0, is_new: true });
  const pieces = all(`.station[data-at="${aim.station}"] .task[data-lane="${aim.lane}"]`);
  aimAt({ ...aim, position: pieces.indexOf(piece) });
}

/**
 * Left and right pass through the bars and the gaps between stations; up and down through the positions.
 * @param {number} along
 * @param {number} up
 */
function steer(along, up) {
  const carry = carried;
  const place = carry?.place();
  if (!carry || !place) return;
  const slot = carry.element(place);
  if (along) return aimAt(aimOf(slots()[slots().indexOf(slot) + along] ?? null));
  const { station, is_new } = place;
  const choices = is_new
    ? carry.targets.filter((each) => each.is_new && each.station === station).map((e) => e.lane)
    : carry.board.stations[station].lanes;
  const stops = (slot.dataset.lane ? [slot.dataset.lane] : choices).flatMap((lane) => {
    const length = 1 + (is_new ? 0 : carry.others(station, lane).length);
    return Array.from({ length }, (_, position) => ({ station, is_new, lane, position }));
  });
  const position = carry.aim?.position ?? place.position;
  const now = stops.findLastIndex(
    (each) => each.lane === (place.lane ?? choices[0]) && each.position <= (position ?? Infinity),
  );
  aimAt(stops[now + up]);
}

/** @param {Aim | null | undefined} aim */
function aimAt(aim) {
  if (!carried || !aim) return;
  carried.point(aim);
  const element = carried.element(aim);
  element.scrollIntoView({ block: "nearest", inline: "nearest" });
  const { right, top } = element.getBoundingClientRect();
  moveHint(right, top);
}
