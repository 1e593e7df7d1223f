/** A task that has been lifted, by the pointer or the keyboard: where it may go, and where it is aimed. */

import { heightOf, loadOf, piecesOf, timeOf } from "./chart.js";
import { all, byId, closest, fill, icon, make } from "./dom.js";
import { piecesWith, select, titleOf } from "./selection.js";
import { act, ask, complain, state } from "./server.js";

/** @import { Board, Place, Target, Task } from "./types.js" */

/** @type {Carry | null} */
export let carried = null;

/**
 * @param {string} id
 * @param {string | undefined} held The lane from which it is taken.
 */
export function lift(id, held) {
  const task = state.board?.tasks.find((each) => each.id === id);
  if (state.progress) return complain(`${state.progress.title} is running; stop it first`);
  if (!state.board || !task) return;
  carried = new Carry(state.board, task, held);
  select({ task: id });
}

export function putBack() {
  carried = null;
  unmark();
  byId("hint").hidden = true;
}

function unmark() {
  for (const mark of all(".verdict, .caret, .preview")) mark.remove();
  for (const marked of all(".open, .closed, .aimed, .lifted")) {
    marked.classList.remove("open", "closed", "aimed", "lifted");
  }
}

export async function drop() {
  const carry = carried;
  const place = await carry?.settled();
  if (carry !== carried) return;
  putBack();
  if (carry && place) await act("move", { task: carry.task.id, place });
}

/** What the user points at. Without a lane or a position, the task takes those that suit it. */
/** @typedef {{station: number, is_new: boolean, lane?: string, position?: number}} Aim */

/**
 * @param {Element | null} element A gap, a station, or anything in one.
 * @returns {Aim | null}
 */
export function aimOf(element) {
  const holder = closest(element, ".station, .gap");
  const lane = closest(element, "[data-lane]")?.dataset.lane;
  return holder && { station: Number(holder.dataset.at), is_new: holder.matches(".gap"), lane };
}

/** Along the line, all that gets a tick or a cross. */
export function slots() {
  return all(".gap, .station:not(.crew), .crew .bar");
}

class Carry {
  /**
   * @param {Board} board
   * @param {Task} task
   * @param {string | undefined} held
   */
  constructor(board, task, held) {
    this.board = board;
    this.task = task;
    this.held = held ?? null;
    /** @type {Aim | null} */
    this.aim = null;
    /** @type {Target[]} */
    this.targets = [];
    /** @type {Map<string, string | null | undefined>} Of single positions, once they are asked for. */
    this.faults = new Map();
    this.loading = this.#load();
    this.#mark();
  }

  /** After the page has been drawn anew, as when a time was typed just before the lift. */
  resume() {
    const { board, progress } = state;
    if (!board || progress) return putBack();
    if (board !== this.board) {
      this.board = board;
      this.targets = [];
      this.faults = new Map();
      this.loading = this.#load();
    }
    this.#mark();
  }

  /** The index of its station, or -1. */
  get home() {
    return this.board.stations.findIndex((station) =>
      piecesOf(station).some((piece) => piece.id === this.task.id),
    );
  }

  /** @param {Aim | null} aim */
  point(aim) {
    this.aim = aim;
    for (const mark of all(".caret, .preview")) mark.remove();
    for (const aimed of all(".aimed")) aimed.classList.remove("aimed");
    const place = this.place();
    if (place) this.#show(place);
    const hint = byId("hint");
    const title = make("strong", {}, make("bdi", {}, titleOf(this.task)));
    fill(hint, title, place && this.#verdict(place));
    hint.hidden = false;
  }

  /**
   * In another station, a position snaps to those that precedence allows.
   * @returns {Place | null}
   */
  place() {
    if (!this.aim) return null;
    const { station, is_new, lane, position } = this.aim;
    const own = this.#targetsAt(this.aim);
    const target = own.find((each) => !each.fault) ?? own[0];
    const snaps =
      position !== undefined && target && station !== this.home && target.first <= target.last;
    const snapped = snaps ? Math.min(Math.max(position, target.first), target.last) : position;
    const chosen = target?.lane ?? lane ?? null;
    return { station, is_new, lane: chosen, position: snapped ?? null, held: this.held };
  }

  /** The place of a drop. Only a choice of lanes or a position has to wait for the checker's verdicts. */
  async settled() {
    const hasLanes = !this.aim?.lane && Object.keys(this.board.lane_names).length > 1;
    while (!this.targets.length && (hasLanes || this.aim?.position !== undefined)) {
      const loading = this.loading;
      await loading;
      if (loading === this.loading) break;
    }
    return this.place();
  }

  /**
   * The other tasks of a station's lane.
   * @param {number} station
   * @param {string | null} lane
   */
  others(station, lane) {
    const pieces = piecesOf(this.board.stations[station]);
    return pieces.filter((piece) => piece.lane === lane && piece.id !== this.task.id);
  }

  /** @param {Aim | Place} place */
  element({ station, is_new, lane }) {
    const [holder] = all(`.${is_new ? "gap" : "station"}[data-at="${station}"]`);
    return all(`.bar[data-lane="${lane}"]`, holder)[0] ?? holder;
  }

  async #load() {
    const board = this.board;
    const query = { task: this.task.id, ...(this.held && { held: this.held }) };
    const found = await ask("targets", query).catch(complain);
    if (!found || board !== this.board) return;
    this.targets = found;
    if (carried === this) this.#mark();
  }

  /** @param {Aim | Place | null} place */
  #targetsAt(place) {
    return this.targets.filter(
      ({ station, is_new, lane }) =>
        station === place?.station && is_new === place.is_new && lane === (place.lane ?? lane),
    );
  }

  #mark() {
    unmark();
    for (const piece of piecesWith(this.task.id)) piece.classList.add("lifted");
    for (const slot of this.targets.length ? slots() : []) {
      const isOpen = this.#targetsAt(aimOf(slot)).some((each) => !each.fault);
      slot.classList.add(isOpen ? "open" : "closed");
      slot.append(make("span", { class: "verdict" }, icon(isOpen ? "yes" : "no")));
    }
    if (this.aim) this.point(this.aim);
  }

  /**
   * A target's fault is that of its usual position. Any other is put to the checker when it is aimed at.
   * @param {Place} place
   * @param {Target} target
   */
  #faultAt(place, target) {
    if (place.position === null || place.position === target.last) return target.fault;
    const [key, faults] = [JSON.stringify(place), this.faults];
    if (!faults.has(key)) {
      faults.set(key, undefined);
      ask("fault", { task: this.task.id, place: key }).then((fault) => {
        faults.set(key, fault);
        if (carried === this) this.point(this.aim);
      }, complain);
    }
    return faults.get(key);
  }

  /** @param {Place} place */
  #verdict(place) {
    const [target] = this.#targetsAt(place);
    const fault = target && this.#faultAt(place, target);
    if (fault === undefined) return null;
    const where = [
      place.is_new ? "a new station here" : `station ${this.board.stations[place.station].number}`,
      this.board.lane_names[target.lane],
    ];
    const text = fault ?? `may go to ${where.filter(Boolean).join(", ")}`;
    return make("p", {}, icon(fault ? "no" : "yes"), text);
  }

  /** @param {Place} place */
  #show(place) {
    const element = this.element(place);
    element.classList.add("aimed");
    if (place.is_new) return;
    const { bars, lanes } = this.board.stations[place.station];
    const lane = place.lane ?? lanes[0];
    all(`.lane[data-lane="${lane}"]`, element)[0]?.classList.add("aimed");
    const bar = bars.find((each) => each.lane === lane) ?? bars[0];
    const earlier = lanes.slice(0, bar.lane ? 0 : lanes.indexOf(lane));
    const position = place.position ?? this.#targetsAt(place)[0]?.last;
    const below = [
      ...earlier.flatMap((each) => this.others(place.station, each)),
      ...this.others(place.station, lane).slice(0, position),
    ].at(-1);
    const [stack] = all(".stack", element);
    const caret = make("div", { class: "caret" });
    if (below) piecesWith(below.id, stack)[0]?.after(caret);
    else stack.prepend(caret);

    const piece = this.board.stations.flatMap(piecesOf).find((each) => each.id === this.task.id);
    const time = (piece ? timeOf(piece) : Number(this.task.times[0]?.[1] ?? 0)) / bar.copies;
    const preview = { class: "preview", "--at": heightOf(loadOf(bar)), "--height": heightOf(time) };
    if (!bar.pieces.some((each) => each.id === this.task.id)) stack.after(make("div", preview));
  }
}

/**
 * Put the hint beside a point of the window, and inside the window.
 * @param {number} x
 * @param {number} y
 */
export function moveHint(x, y) {
  const hint = byId("hint");
  const margin = 18;
  hint.style.left = `${Math.max(0, Math.min(x + margin, innerWidth - hint.offsetWidth - margin))}px`;
  hint.style.top = `${Math.max(0, Math.min(y + margin, innerHeight - hint.offsetHeight - margin))}px`;
}
