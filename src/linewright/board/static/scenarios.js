/** Keeping the board under a name, and setting two or three side by side. */

import { button, checkbox } from "./controls.js";
import { byId, fill, make, numeral, unsent } from "./dom.js";
import { changeList, list, remark, section } from "./sections.js";
import { redraw } from "./selection.js";
import { act, ask, complain, state } from "./server.js";

/** @import { Board, Compared, Comparison } from "./types.js" */

/** The board as it is has no name. */
const NOW = "";
const MAX_COMPARED = 3;
const MAX_NUMBERED = 24;

/** @type {string[]} The latest come last. */
let ticked = [];

/**
 * @param {string} name
 * @param {boolean} isTicked
 */
function tick(name, isTicked) {
  const others = ticked.filter((each) => each !== name);
  ticked = isTicked ? [...others, name].slice(-MAX_COMPARED) : others;
  redraw();
}

/** @param {Board} board */
export function scenarios(board) {
  const names = [...board.scenarios.map((each) => each.name), NOW];
  const chosen = names.filter((name) => ticked.includes(name));
  const off = !!state.progress;
  const rows = list([...board.scenarios, null], (each) => {
    const name = each?.name ?? NOW;
    const forget = () => confirm(`Delete “${name}” for good?`) && act("delete_scenario", { name });
    return make(
      "div",
      { class: "move" },
      checkbox(name || "The board now", chosen.includes(name), (isOn) => tick(name, isOn)),
      each &&
        make(
          "span",
          { class: "row" },
          button(each.is_shown ? "Shown" : "Show", () => act("open_scenario", { name }), {
            "data-key": `show ${name}`,
            off: off || each.is_shown,
          }),
          button("Delete", forget, { off }),
        ),
    );
  });
  const field = make("input", {
    id: "scenario",
    autocomplete: "off",
    input: ({ target }) => unsent.add(target),
    keydown: ({ key }) => key === "Enter" && keep(names),
  });
  return [
    section(
      "keep",
      "Keep the board as a scenario",
      make(
        "div",
        { class: "row fields" },
        make("label", {}, "Name", field),
        button("Keep", () => keep(names), { class: "primary", off }),
      ),
      remark("It keeps the plan, the takt, the times, the pins and any simulation."),
    ),
    board.scenarios.length &&
      section(
        "scenarios",
        "Tick two or three",
        rows,
        button("Compare", () => compare(chosen).catch(complain), { off: chosen.length < 2 }),
      ),
  ];
}

/** @param {string[]} names Those that are taken. */
async function keep(names) {
  const field = byId("scenario", HTMLInputElement);
  const name = field.value.trim();
  if (name && names.includes(name) && !confirm(`Replace the scenario “${name}”?`)) return;
  if (!(await act("keep_scenario", { name }))) return;
  if (field.value.trim() === name) field.value = "";
  tick(name, true);
}

/** @param {string[]} names */
async function compare(names) {
  /** @type {Comparison} */
  const { columns, pairs } = await ask(
    "comparison",
    names.map((name) => ["name", name]),
  );
  const loads = columns.flatMap((each) => each.stations.flatMap((station) => station.bars));
  const top = Math.max(
    ...columns.map((each) => each.takt),
    ...loads.map((bar) => bar.loads[0] / bar.copies),
  );
  /**
   * @param {string} heading
   * @param {(column: Compared) => Node | string} cell
   */
  const row = (heading, cell) =>
    make("tr", {}, make("th", {}, heading), ...columns.map((each) => make("td", {}, cell(each))));
  const figures = new Set(columns.flatMap((each) => Object.keys(each.figures)));
  const dialog = byId("comparison", HTMLDialogElement);
  fill(
    dialog,
    make(
      "div",
      { class: "row spread" },
      make("h2", {}, "Scenarios side by side"),
      button("Close", () => dialog.close()),
    ),
    make(
      "table",
      {},
      row("", (each) => make("h3", {}, make("bdi", {}, each.name))),
      row("loads and takt", (each) => sketch(each, 1.08 * top)),
      ...[...figures].map((name) => row(name, (each) => each.figures[name] ?? "–")),
    ),
    make(
      "div",
      { class: "pairs" },
      ...pairs.map(({ title, summary, entries, edits }) =>
        section(title, title, ...[summary, ...edits].map(remark), changeList(entries, false)),
      ),
    ),
  );
  dialog.showModal();
}

/**
 * @param {Compared} scenario
 * @param {number} top
 */
function sketch({ stations, takt }, top) {
  const share = (/** @type {number} */ time) => `${(100 * time) / top}%`;
  const columns = stations.map(({ number, bars }) =>
    make(
      "div",
      { "data-number": stations.length <= MAX_NUMBERED && number },
      ...bars.map(({ loads: [load], copies }) =>
        make("div", {
          "--height": share(load / copies),
          title: `Station ${number}: ${numeral(load / copies)}`,
        }),
      ),
    ),
  );
  return make("div", { class: "sketch", "--at": share(takt) }, ...columns);
}
