/** The controls above the chart, the figures, and the progress and outcome of the solver. */

import { shown } from "./chart.js";
import { button, checkbox, labelledMenu, message, settingEntry, strip } from "./controls.js";
import { byId, closest, counted, fill, make } from "./dom.js";
import { redraw, reveal, selection, titleOf } from "./selection.js";
import { act, ask, begin, complain, download, refresh, state } from "./server.js";

/** @import { Board, Progress } from "./types.js" */

const POLL_MILLISECONDS = 200;

let isPolling = false;

export function listenToTheToolbar() {
  for (const action of ["stop", "leave"]) byId(action).addEventListener("click", () => act(action));
  addEventListener("click", ({ target }) => {
    const kind = closest(target, "[data-kind]")?.dataset.kind;
    if (kind) download(kind);
    if (!closest(target, "summary")) byId("downloads", HTMLDetailsElement).open = false;
  });
  const find = byId("find", HTMLInputElement);
  find.addEventListener(
    "keydown",
    ({ key }) => key === "Enter" && findNext(find.value.trim().toLowerCase()),
  );
}

/** @param {Board} board */
export function drawToolbar(board) {
  const isBusy = !!state.progress;
  byId("unsaved").hidden = board.is_saved;
  fill(
    byId("steps"),
    button("Undo", () => act("undo"), {
      sign: "undo",
      off: isBusy || !board.undo,
      title: board.undo,
    }),
    button("Redo", () => act("redo"), {
      sign: "redo",
      off: isBusy || !board.redo,
      title: board.redo,
    }),
  );
  fill(byId("settings"), ...board.settings.map((each) => settingEntry(each, isBusy)));
  const goals = board.goals.map(([goal, text, title], at) => {
    const solve = () => begin("solve", { goal, seconds: byId("seconds", HTMLSelectElement).value });
    return button(text, solve, { class: !at && "primary", title, off: isBusy });
  });
  fill(byId("goals"), ...goals);
  const insert = (/** @type {boolean} */ isOn) =>
    act("set_field", { field: "insert_stations", text: String(isOn) });
  const title = "A new station may stand anywhere. Later ones get new numbers, but nothing moves.";
  fill(byId("inserting"), checkbox("Insert stations", board.inserts, insert, { title }));
  fill(
    byId("figures"),
    ...Object.entries(board.figures).map(([name, value]) =>
      make("div", {}, make("dt", {}, name), make("dd", {}, value)),
    ),
  );
  drawLegend(board);
  byId("progress").hidden = !isBusy;
  byId("status").hidden = isBusy;
  if (state.progress) follow(state.progress);
  fill(byId("status"), !isBusy && status(board));
}

/** @param {Board} board */
function drawLegend({ models, classes, stations }) {
  const show = (/** @type {Partial<typeof shown>} */ choice) => {
    Object.assign(shown, choice);
    redraw();
  };
  const isMixed = models.length > 1;
  const keys = Object.entries(classes);
  if (!isMixed || shown.times > models.length) shown.times = 0;
  const numbered = models.map((name, at) => `${at + 1} ${name}`);
  const bars = stations.flatMap((station) => station.bars);
  /** @type {(kind: string, text: string) => HTMLElement} */
  const key = (kind, text) => make("span", { class: "key" }, make("i", { class: kind }), text);
  fill(
    byId("legend"),
    isMixed &&
      labelledMenu(
        "Show",
        ["Mean of the models", ...numbered].map((name, at) => [String(at), name]),
        String(shown.times),
        (at) => show({ times: Number(at) }),
      ),
    isMixed && make("span", {}, `Thin bars: ${numbered.join(", ")}`),
    keys.length && checkbox("Colour by value class", shown.classes, (classes) => show({ classes })),
    ...(shown.classes ? keys : []).map(([name, text]) => key(`class-${name}`, text)),
    bars.some((bar) => bar.lane) && key("wait", "waiting for a colleague"),
    bars.some((bar) => bar.setup) && key("setup", "setups"),
    bars.some((bar) => bar.peaks[0] > 1.001 * bar.loads[0]) &&
      key("peak", "a piece with all options"),
  );
}

/** @param {Board} board */
function status({ violations, stations }) {
  const { outcome } = state;
  if (outcome) return strip(outcome.tone, outcome.title, message(outcome.text));
  if (!stations.length)
    return strip("warn", "No plan yet", "Press Find a plan, or drag tasks to a new station.");
  if (!violations.length) return strip("good", "Every rule holds");
  const first = make("span", { class: "cut" }, violations[0].text);
  return strip("bad", counted(violations.length, "violation"), first);
}

/** @param {Progress | null} news */
async function follow(news) {
  if (isPolling) return;
  isPolling = true;
  try {
    for (; news; news = (await ask("progress")).progress) {
      const { title, text, seconds, limit } = news;
      fill(
        byId("news"),
        make("strong", {}, title),
        make("span", {}, text),
        make("progress", { value: limit && seconds / limit }),
        make("span", { class: "quiet" }, `${seconds.toFixed(1)}${limit ? ` of ${limit}` : ""} s`),
      );
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    }
    refresh();
  } catch (error) {
    complain(error);
  } finally {
    isPolling = false;
  }
}

/**
 * A task with this very id comes first. Each further Enter finds the next match.
 * @param {string} text
 */
function findNext(text) {
  const tasks = state.board?.tasks ?? [];
  const matches = tasks
    .filter((task) => titleOf(task).toLowerCase().includes(text))
    .map((task) => task.id);
  matches.sort(
    (one, other) => Number(other.toLowerCase() === text) - Number(one.toLowerCase() === text),
  );
  if (matches.length) reveal(matches[(matches.indexOf(selection.task ?? "") + 1) % matches.length]);
  else complain("no task has that in its id or name");
}
