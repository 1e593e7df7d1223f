/** Fields, lists and buttons that send what the user chose, and the messages that hold some. */

import { icon, make, unsent } from "./dom.js";
import { act } from "./server.js";

/** @import { Child, Properties } from "./dom.js" */
/** @import { Message, Setting } from "./types.js" */

/**
 * @param {string} text
 * @param {() => unknown} click
 * @param {Properties} [properties] One that is off keeps the focus, as a disabled one would not.
 */
export function button(text, click, { off, sign, ...properties } = {}) {
  return make(
    "button",
    {
      "data-key": text,
      "aria-disabled": !!off && "true",
      click: () => off || click(),
      ...properties,
    },
    !!sign && icon(String(sign)),
    make("bdi", {}, text),
  );
}

/**
 * A text that the server refuses stays in its field, marked, until it is mended or Esc is pressed.
 * @param {string} label
 * @param {Properties} properties
 * @param {(text: string) => Promise<boolean>} send
 */
export function entry(label, properties, send) {
  /** @param {HTMLInputElement} input */
  const settle = (input) => {
    unsent.delete(input);
    input.removeAttribute("aria-invalid");
    if (input.value !== input.defaultValue) input.value = input.defaultValue;
  };
  const input = make("input", {
    autocomplete: "off",
    "data-key": label,
    ...properties,
    input: ({ target }) => unsent.add(target),
    keydown: ({ target, key }) => key === "Escape" && settle(target),
    blur: ({ target }) => target.value === target.defaultValue && settle(target),
    change: async ({ target }) => {
      const text = target.value;
      const isTaken = await send(text);
      if (target.value !== text) return;
      if (isTaken) settle(target);
      else target.setAttribute("aria-invalid", "true");
    },
  });
  return make("label", { "data-key": `label ${label}` }, label, input);
}

/**
 * @param {Setting} setting
 * @param {boolean} isBusy
 */
export function settingEntry({ field, label, value, hint }, isBusy) {
  const properties = { name: field, value, placeholder: hint, readonly: isBusy };
  return entry(label, properties, (text) => act("set_field", { field, text }));
}

let isStepping = false;

/**
 * Keys step through a closed list without choosing. Enter chooses, and so does leaving the list.
 * @param {string} label
 * @param {[string, string][]} entries Each one's value and text.
 * @param {string | null} chosen
 * @param {(value: string) => unknown} send
 * @param {string} [none] What is shown if the chosen one is not among them.
 */
export function menu(label, entries, chosen, send, none = "none") {
  /** @param {HTMLSelectElement} select */
  const choose = (select) => unsent.delete(select) && select.value !== chosen && send(select.value);
  /** @param {KeyboardEvent & {target: HTMLSelectElement}} event */
  const onKey = ({ key, target }) => {
    if (key === "Escape") target.value = chosen ?? "";
    if (key === "Enter" || key === "Escape") return choose(target);
    isStepping = true;
    setTimeout(() => (isStepping = false));
  };
  return make(
    "select",
    {
      "aria-label": label,
      "data-key": label,
      keydown: onKey,
      keypress: onKey,
      blur: ({ target }) => target.selectedIndex >= 0 && choose(target),
      change: ({ target }) => unsent.add(target) && (isStepping || choose(target)),
    },
    !entries.some(([value]) => value === chosen) &&
      make("option", { value: chosen ?? "?", disabled: true, selected: true }, none),
    ...entries.map(([value, text]) => make("option", { value, selected: value === chosen }, text)),
  );
}

/** @param {Parameters<typeof menu>} parts */
export function labelledMenu(...parts) {
  return make("label", { "data-key": `label ${parts[0]}` }, parts[0], menu(...parts));
}

/**
 * @param {string} label
 * @param {boolean} checked
 * @param {(checked: boolean) => unknown} send
 * @param {Properties} [properties]
 */
export function checkbox(label, checked, send, properties = {}) {
  const input = make("input", {
    type: "checkbox",
    checked,
    change: ({ target }) => send(target.checked),
  });
  return make("label", { class: "check", ...properties }, input, make("bdi", {}, label));
}

/** @param {Message} parts A remedy among them is a button that applies it. */
export function message(parts) {
  return make(
    "span",
    {},
    ...parts.map((part) =>
      typeof part === "string"
        ? part
        : button(part.label, () => act("remedy", { flags: part.flags }), { class: "remedy" }),
    ),
  );
}

/**
 * A line of news, in one of the tones `good`, `warn` and `bad`.
 * @param {string} tone
 * @param {string} title
 * @param {...Child} rest
 */
export function strip(tone, title, ...rest) {
  const sign = icon(tone === "good" ? "yes" : "alert");
  return make("div", { class: `strip ${tone}` }, sign, make("strong", {}, title), ...rest);
}
