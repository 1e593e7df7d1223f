/** Selecting and dragging with a mouse, a pen or a finger. */

import { aimOf, carried, drop, lift, moveHint, putBack } from "./carry.js";
import { byId, closest } from "./dom.js";
import { select } from "./selection.js";

/** @import { Aim } from "./carry.js" */

const DRAG_PIXELS = 5;
/** Within so many pixels of the chart's edge, a drag scrolls it. */
const EDGE_PIXELS = 45;

/** @type {{id: string, lane?: string, x: number, y: number, isDragging: boolean} | null} */
let press = null;

export function listenToThePointer() {
  byId("work").addEventListener("pointerdown", (event) => {
    const { task: id, lane } = closest(event.target, ".task")?.dataset ?? {};
    if (carried) putBack();
    if (id !== undefined && event.button === 0)
      press = { id, lane, x: event.clientX, y: event.clientY, isDragging: false };
    else if (closest(event.target, ".plot") && !closest(event.target, "button")) select({});
  });
  addEventListener("pointermove", (event) => {
    if (!press) return;
    if (!press.isDragging) {
      if (Math.hypot(event.clientX - press.x, event.clientY - press.y) < DRAG_PIXELS) return;
      press.isDragging = true;
      lift(press.id, press.lane);
      requestAnimationFrame(scrollAtTheEdge);
    }
    [press.x, press.y] = [event.clientX, event.clientY];
    follow();
  });
  addEventListener("pointerup", () => {
    if (press?.isDragging) drop();
    else if (press) select({ task: press.id });
    press = null;
  });
  addEventListener("pointercancel", () => {
    press = null;
    putBack();
  });
}

function follow() {
  if (!press || !carried) return;
  carried.point(aimAt(press.x, press.y));
  moveHint(press.x, press.y);
}

function scrollAtTheEdge() {
  if (!press || !carried) return;
  const chart = byId("chart");
  const left = chart.querySelector(".axis")?.getBoundingClientRect().right ?? 0;
  const right = chart.getBoundingClientRect().right;
  const pull =
    Math.min(0, press.x - left - EDGE_PIXELS / 3) + Math.max(0, press.x - right + EDGE_PIXELS);
  const before = chart.scrollLeft;
  chart.scrollLeft += pull / 2;
  if (chart.scrollLeft !== before) follow();
  requestAnimationFrame(scrollAtTheEdge);
}

/**
 * @param {number} x
 * @param {number} y
 * @returns {Aim | null}
 */
function aimAt(x, y) {
  const under = document.elementFromPoint(x, y);
  const aim = aimOf(under);
  const piece = closest(under, ".task");
  if (!aim?.lane || !piece || !carried) return aim;
  const others = carried.others(aim.station, aim.lane);
  const position = others.findIndex((each) => each.id === piece.dataset.task);
  const { top, bottom } = piece.getBoundingClientRect();
  return position < 0 ? null : { ...aim, position: position + Number(y < (top + bottom) / 2) };
}
