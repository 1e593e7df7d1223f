/** Talking to the server, which holds all of the state but for the selection. */

import { all, byId, make } from "./dom.js";

/** @import { State } from "./types.js" */

const TOAST_MILLISECONDS = 7000;
const AT_RISK = "The open line has work that is neither saved nor kept. Give it up?";
const GONE =
  "The board's server does not answer. Start `linewright board` again, and it will offer your work.";

/** @type {State} */
export let state;
/** @type {() => void} */
let render = () => {};
/** Changes are sent one after the other, each on the revision that the last one left. */
let queue = Promise.resolve(true);
let shownRevision = -1;
let toastTimer = 0;

/** @param {() => void} listener */
export function start(listener) {
  render = listener;
  return refresh();
}

export function refresh() {
  return update(() => request("state"));
}

/**
 * @param {string} action
 * @param {object} [parameters]
 */
export function act(action, parameters = {}) {
  return update(() => post(action, parameters));
}

/**
 * Solve or simulate, unless a field shows something other than what would be used.
 * @param {string} action
 * @param {object} [parameters]
 */
export function begin(action, parameters = {}) {
  return update(() => {
    const [field] = all("#board [aria-invalid]");
    if (!(field instanceof HTMLInputElement)) return post(action, parameters);
    field.focus();
    throw new Error(
      `“${field.value}” will not do for “${field.dataset.key}”. Correct it, or press Esc.`,
    );
  });
}

/**
 * An action that closes the open line. Its unsaved work is offered again, unless that was warned of.
 * @param {string} action
 * @param {object} [parameters]
 */
export function replaceBoard(action, parameters) {
  if (!state.warning || confirm(AT_RISK)) act(action, parameters);
}

/**
 * @param {string} action
 * @param {object} parameters
 */
function post(action, parameters) {
  return request("act", JSON.stringify({ action, revision: state.revision, ...parameters }));
}

/**
 * @param {File} file
 * @param {string} role
 */
export function upload(file, role) {
  if (file.size > state.largest_file) {
    return complain(`${file.name} is larger than the limit of ${state.largest_file >> 20} MB`);
  }
  return update(() => request(`upload?${new URLSearchParams({ role, name: file.name })}`, file));
}

/** @param {string} kind */
export function download(kind) {
  return update(async () => {
    const response = await request(`download?${new URLSearchParams({ kind })}`, "");
    const name = decodeURIComponent(
      response.headers.get("Content-Disposition")?.split("''")[1] ?? kind,
    );
    make("a", { href: URL.createObjectURL(await response.blob()), download: name }).click();
    return request("state");
  });
}

/**
 * A question that changes nothing. It is put once all changes have been made.
 * @param {string} path
 * @param {Record<string, string> | string[][]} [query]
 */
export async function ask(path, query) {
  await queue;
  return (await request(`${path}?${new URLSearchParams(query)}`)).json();
}

/** @param {unknown} error */
export function complain(error) {
  const toast = byId("toast");
  const text = error instanceof Error ? error.message : String(error);
  toast.textContent = text.charAt(0).toUpperCase() + text.slice(1);
  toast.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (toast.hidden = true), TOAST_MILLISECONDS);
}

/**
 * Resolves to whether it was done. After a refusal, the page goes back to what the server has.
 * @param {() => Promise<Response>} send
 */
function update(send) {
  queue = queue
    .then(async () => {
      let isDone = false;
      try {
        state = await (await send()).json();
        isDone = true;
        if (state.revision !== shownRevision) byId("toast").hidden = true;
      } catch (error) {
        complain(error);
        state = await request("state").then(
          (response) => response.json(),
          () => state,
        );
      }
      shownRevision = state?.revision;
      if (state) render();
      return isDone;
    })
    .catch((error) => {
      reportError(error);
      return false;
    });
  return queue;
}

/**
 * @param {string} path
 * @param {BodyInit} [body]
 */
async function request(path, body) {
  const response = await fetch(path, body === undefined ? {} : { method: "POST", body }).catch(
    () => null,
  );
  if (!response || response.status === 403) throw new Error(GONE);
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}
