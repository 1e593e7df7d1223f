/** Before a line is open: taking a file, and correcting how it was read. */

import { button, entry, labelledMenu, menu, message, strip } from "./controls.js";
import { byId, fill, make } from "./dom.js";
import { act, replaceBoard, state, upload } from "./server.js";

/** @import { Column, Upload } from "./types.js" */

const MORE_FILES = { current: "today's plan", precedence: "a precedence file" };
/** @type {[string, string][]} */
const KINDS = [
  ["", "as the file suggests"],
  ["line", "one-sided"],
  ["two-sided", "two-sided"],
  ["multi-manned", "multi-manned"],
];

export function listenForFiles() {
  byId("file").addEventListener("change", (event) => take(event, "line"));
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    const file = event.dataTransfer?.files[0];
    if (file) upload(file, "line");
  });
  byId("upload-leave").addEventListener("click", () => act("leave"));
}

/**
 * @param {Event} event
 * @param {string} role
 */
async function take({ target }, role) {
  if (!(target instanceof HTMLInputElement && target.files?.length)) return;
  await upload(target.files[0], role);
  target.value = "";
}

export function drawStart() {
  const buttons = state.examples.map((name) => {
    const words = name.replace(/^line-/, "").replaceAll("-", " ");
    return button(words, () => replaceBoard("open_example", { name }));
  });
  fill(byId("examples"), ...buttons);
}

/** @param {Upload} read */
export function drawUpload(read) {
  const { tone, title, text } = read.status;
  byId("upload-name").textContent = read.files.line;
  byId("upload-command").textContent = read.command;
  fill(byId("upload-status"), strip(tone, title, message(text)));
  const open = { id: "open", class: "primary" };
  fill(
    byId("opening"),
    read.is_plan
      ? state.behind && button("Put this plan on the board", () => act("place_upload"), open)
      : !read.is_other && button("Open on the board", () => replaceBoard("open_upload"), open),
  );
  fill(byId("reading"), ...(read.entries.length ? controls(read) : []));
  const choices = read.choices.map(({ label, flag }) =>
    button(label, () => act("take_back", { flag }), { sign: "no", title: "Take this back" }),
  );
  fill(byId("choices"), choices.length && make("strong", {}, "Your choices:"), ...choices);
  fill(byId("columns"), read.columns.length && table(read));
  const rows = read.parts.map((cells) => make("tr", {}, ...cells.map((e) => make("td", {}, e))));
  fill(
    byId("parts"),
    rows.length && make("h3", {}, "What is read, and what is left out"),
    rows.length && make("table", {}, ...rows),
    read.notes.length && make("h3", {}, "Notes"),
    read.notes.length && make("ul", {}, ...read.notes.map((note) => make("li", {}, message(note)))),
  );
}

/** @param {Upload} read */
function controls(read) {
  /** @type {(name: string, value: string) => Promise<boolean>} */
  const choose = (name, value) => act("choose", { flags: [[name, value]] });
  return [
    read.sheets.length > 1 &&
      labelledMenu(
        "Sheet",
        read.sheets.map((name) => [name, name]),
        read.sheet,
        (sheet) => act("choose_sheet", { sheet }),
        "choose one",
      ),
    ...read.entries.map(({ name, key, label, value, hint }) =>
      entry(label, { value, placeholder: hint }, (text) =>
        choose(name, key ? `${key}=${text.trim()}` : text.trim()),
      ),
    ),
    labelledMenu("Kind of line", KINDS, read.problem, (kind) => choose("problem", kind)),
    ...Object.entries(MORE_FILES).map(([role, words]) => furtherFile(read, role, words)),
  ];
}

/**
 * @param {Upload} read
 * @param {string} role
 * @param {string} words
 */
function furtherFile(read, role, words) {
  const name = read.files[role];
  if (name) return button(`Remove ${name}`, () => act("remove", { role }));
  const input = make("input", { type: "file", class: "unseen", change: (e) => take(e, role) });
  return make("label", { class: "button", "data-key": role }, input, `Add ${words}`);
}

/** @param {Upload} read */
function table({ columns, fields }) {
  /** @param {Column} column */
  const look = (column) => ({ class: column.field === "" && "unused" });
  const headers = columns.map((column) => {
    const choose = (/** @type {string} */ field) =>
      act("choose_column", { column: column.at, field });
    return make(
      "th",
      look(column),
      menu(`Column ${column.letter}`, fields, column.field, choose, "As its header"),
      make("small", {}, column.letter),
      make("bdi", {}, column.header),
    );
  });
  const rows = columns[0].cells.map((_, at) =>
    columns.map((column) => make("td", look(column), column.cells[at])),
  );
  const reasons = columns.map((column) => make("td", { class: "reason" }, column.reason));
  return make("table", {}, ...[headers, ...rows, reasons].map((cells) => make("tr", {}, ...cells)));
}
