/** The page shows one of three screens, and brings it up to date with each state from the server. */

import { carried } from "./carry.js";
import { drawChart } from "./chart.js";
import { button, strip } from "./controls.js";
import { all, byId, fill, keepingFocus, make } from "./dom.js";
import { listenToTheKeyboard } from "./keyboard.js";
import { drawPanel, showTab } from "./panel.js";
import { listenToThePointer } from "./pointer.js";
import { highlight, selection } from "./selection.js";
import { act, replaceBoard, start, state } from "./server.js";
import { drawStart, drawUpload, listenForFiles } from "./start.js";
import { drawToolbar, listenToTheToolbar } from "./toolbar.js";

const MAX_OFFERS = 4;
/** Where the focus goes when its element does, in order of preference. */
const HOMES = ["#panel .primary", "#goals .primary", "#open", "#file"];

/** @param {() => void} change */
function drawn(change) {
  const homes = () => HOMES.flatMap((each) => all(each));
  keepingFocus(change, () => homes().find((each) => each.checkVisibility()));
}

function draw() {
  const { board, upload, behind } = state;
  const screen = board ? "board" : upload ? "upload" : "start";
  for (const id of ["board", "upload", "start"]) byId(id).hidden = id !== screen;
  byId("file-actions").hidden = !board;
  fill(byId("behind"), behind && button(`Back to ${behind}`, () => act("come_back")));
  byId("title").textContent = board?.title ?? "";
  document.title = board ? `${board.title} – Linewright` : "Linewright";
  drawBanners();
  if (board) {
    if (state.outcome?.conflict.length && board !== lastBoard) showTab("Plan");
    lastBoard = board;
    drawToolbar(board);
    drawChart(board, state.outcome);
    drawSelection();
  } else {
    showTab("Plan");
    if (upload) drawUpload(upload);
    else drawStart();
  }
  carried?.resume();
}

/** @type {typeof state.board} */
let lastBoard = null;

function drawSelection() {
  if (!state.board) return;
  highlight(state.board);
  drawPanel(state.board);
}

function drawBanners() {
  const offers = state.offers.slice(0, MAX_OFFERS).map(({ id, file, time }) => {
    const when = new Date(1000 * time).toLocaleString([], {
      dateStyle: "medium",
      timeStyle: "short",
    });
    const discard = () => confirm("Discard this work for good?") && act("discard", { offer: id });
    return strip(
      "warn",
      "Unsaved work",
      make("span", {}, "on ", make("bdi", {}, file), `, from ${when}`),
      button("Restore", () => replaceBoard("restore", { offer: id }), { class: "primary" }),
      button("Discard", discard),
    );
  });
  const warning = state.warning && strip("bad", "Warning", make("span", {}, state.warning));
  fill(byId("banners"), warning, ...offers);
}

document.addEventListener("selection", () => {
  if (!carried && Object.values(selection).length) showTab("Plan");
  drawn(drawSelection);
});
document.addEventListener("redraw", () => drawn(draw));
listenForFiles();
listenToTheToolbar();
listenToThePointer();
listenToTheKeyboard();
start(() => drawn(draw));
