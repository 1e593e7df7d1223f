/** Beside the chart, in tabs: the plan's faults and changes, the workers, a simulation, scenarios. */

import { button, checkbox, message, settingEntry } from "./controls.js";
import { aboutStation, aboutTask } from "./details.js";
import { byId, counted, fill, icon, make } from "./dom.js";
import { scenarios } from "./scenarios.js";
import { changeList, facts, list, remark, section } from "./sections.js";
import { redraw, reveal, revealStation, selection } from "./selection.js";
import { act, begin, state } from "./server.js";

/** @import { Child } from "./dom.js" */
/** @import { Board, Message, Outcome, Violation } from "./types.js" */

/** @type {Record<string, (board: Board) => Child[]>} */
const TABS = { Plan: plan, Workers: workers, Simulation: simulation, Scenarios: scenarios };
let tab = "Plan";

/** @param {string} name */
export function showTab(name) {
  if (name !== tab) byId("panel").scrollTop = 0;
  tab = name;
}

/** @param {Board} board */
export function drawPanel(board) {
  const names = Object.keys(TABS).filter((name) => name !== "Workers" || board.workers.length);
  if (!names.includes(tab)) tab = names[0];
  const tabs = names.map((name) => {
    const show = () => {
      showTab(name);
      redraw();
    };
    return button(name, show, { role: "tab", "aria-selected": String(name === tab) });
  });
  fill(byId("tabs"), ...tabs);
  fill(byId("panel"), ...TABS[tab](board));
}

/** @param {Board} board */
function plan(board) {
  const { outcome, command } = state;
  const task = board.tasks.find((each) => each.id === selection.task);
  const station = board.stations.find((each) => each.number === selection.station);
  return [
    task && aboutTask(board, task),
    station && aboutStation(board, station),
    outcome?.conflict.length && conflict(outcome),
    outcome?.changes.length && section("step", outcome.heading, changeList(outcome.changes)),
    board.stations.length && violations(board),
    board.origin && changes(board),
    notes([...(outcome?.notes ?? []), ...board.notes]),
    command &&
      section(
        "file",
        "The file",
        button("See how it was read", () => act("show_reading")),
        make("code", { title: "The same from a terminal" }, command),
      ),
  ];
}

/** @param {Message[]} messages */
function notes(messages) {
  const draw = (/** @type {Message} */ each) => make("p", { class: "quiet" }, message(each));
  return messages.length && section("notes", "Notes", list(messages, draw));
}

/**
 * @param {Pick<Violation, "text" | "tasks"> & Partial<Violation>} about
 * @param {Child} sign
 */
function fault({ text, tasks, station }, sign) {
  const show = () => (tasks.length ? reveal(tasks[0], true) : revealStation(station ?? undefined));
  return make("button", { class: "fault", click: show }, sign, make("span", {}, text));
}

/** @param {Outcome} outcome */
function conflict(outcome) {
  const rules = list(outcome.conflict, (clash, at) =>
    fault(clash, make("span", { class: "rule-number" }, String(at + 1))),
  );
  return section("conflict", "Why there is no plan", make("p", {}, outcome.heading), rules);
}

/** @param {Board} board */
function violations({ violations }) {
  if (!violations.length)
    return section("violations", "No violations", remark("The plan has passed the checker."));
  const faults = list(violations, (each) => fault(each, icon("alert")));
  return section("violations", counted(violations.length, "violation"), faults);
}

/** @param {Board} board */
function changes({ changes: { summary, entries }, origin }) {
  return section(
    "changes",
    `${summary} from ${origin}`,
    entries.length && changeList(entries),
    entries.length && button("Count moves from here", () => act("adopt")),
  );
}

/** @param {Board} board */
function workers(board) {
  const rows = list(board.workers, ({ id, absent, station }) =>
    make(
      "div",
      { class: "move" },
      checkbox(id, absent, (absent) => act("set_absent", { worker: id, absent })),
      station === null
        ? make("span", { class: "quiet" }, absent ? "absent" : "no station")
        : button(`station ${station}`, () => revealStation(station), {
            class: "link",
          }),
    ),
  );
  const advice = remark("Tick those who are absent. Repair then staffs the line without them.");
  return [section("workers", "Absent workers", advice, rows)];
}

/** @param {Board} board */
function simulation({ simulated, forecast, stations }) {
  const isBusy = !!state.progress;
  const off = isBusy || !stations.length;
  return [
    section(
      "trial",
      "Will the line make its output?",
      make("div", { class: "row fields" }, ...simulated.map((each) => settingEntry(each, isBusy))),
      remark(
        "Variation is a time's deviation over its mean, such as 0.2. Buffers are the places between two stations.",
      ),
      button("Simulate", () => begin("simulate"), { class: "primary", off }),
    ),
    forecast && section("forecast", "Simulated", facts(Object.entries(forecast.figures))),
    forecast && notes(forecast.notes),
  ];
}
