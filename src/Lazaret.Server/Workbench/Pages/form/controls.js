// The parts that all forms are made of.
import { h, redraw, withValue } from "../lib/dom.js";
import { sentences } from "../lib/issues.js";
/** @import { Child, Props } from "../lib/dom.js" */
/** @import { Issue } from "../lib/types.js" */
/** @typedef {[value: string, label: string]} Choice */

/** Text in which `code` stands between backticks. @param {string} text */
export const prose = text => text.split("`").map((part, i) => i % 2 ? h("code", null, part) : part);

/** @param {Issue[]} issues */
export const mistakes = issues => issues.map(issue => h("p", { class: issue.is_error ? "mistake" : "doubt" }, sentences(issue)));

/**
 * A control with its label, unit, help and mistakes.
 * @param {{ id: string, label: string, help?: string, unit?: string, issues?: Issue[], isWide?: boolean }} about
 * @param {(props: Props) => Child} control Is given the attributes that tie it to the rest.
 */
export function field({ id, label, help = "", unit = "", issues = [], isWide = false }, control) {
  const isWrong = issues.some(issue => issue.is_error);
  return h("div", { key: id, class: `field${isWide ? " wide" : ""}${isWrong ? " wrong" : ""}` },
    h("label", { for: id, id: `${id}:label` }, label),
    h("div", { class: "control" },
      control({ id, "aria-describedby": `${id}:help`, "aria-invalid": isWrong }),
      unit && h("span", { class: "unit" }, unit)),
    h("div", { id: `${id}:help` }, mistakes(issues), h("p", { class: "help" }, prose(help))));
}

/** @param {Props} props @param {string} value @param {(text: string) => void} use */
export const textBox = (props, value, use) =>
  h("input", { type: "text", autocomplete: "off", spellcheck: "false", ...props, value, oninput: withValue(use) });

/** @param {Props} props @param {string} value @param {(date: string) => void} use */
export const dateBox = (props, value, use) => h("input", {
  type: "date",
  max: "9999-12-31",
  ...props,
  value,
  // A year passes through 0002 and 0020 while it is typed.
  oninput: withValue(date => date.startsWith("0") || use(date)),
});

/**
 * A value that is none of the choices is shown all the same.
 * @param {Props} props @param {Choice[]} choices @param {string} value @param {(value: string) => void} use
 */
export function menu(props, choices, value, use) {
  const all = choices.some(choice => choice[0] === value) ? choices : [...choices, [value, value]];
  return h("select", { ...props, value, onchange: withValue(use) },
    all.map(([own, label]) => h("option", { value: own }, label)));
}

/** @param {string} label @param {() => void} act @param {Props} [props] */
export const button = (label, act, props) =>
  h("button", { type: "button", class: "quiet", ...props, onclick: () => act() }, label);

/**
 * A button that opens a list of things to do. A select would do the first of them as soon as an arrow key passed it.
 * @param {string} id @param {string} label @param {{ label: string, help?: string, act: () => void }[]} actions
 */
export function actionMenu(id, label, actions) {
  const hiding = { popovertarget: id, popovertargetaction: "hide" };
  return [
    h("button", { type: "button", class: "quiet", id: `${id}:open`, popovertarget: id }, label),
    h("div", { id, class: "actions", popover: "auto", role: "dialog", "aria-label": label },
      h("h3", null, label.replace(/^\+ |…$/g, "")),
      h("div", null, actions.map((action, i) =>
        h("button", { type: "button", ...hiding, autofocus: i === 0, onclick: () => setTimeout(action.act) },
          h("b", null, action.label), h("span", null, prose(action.help ?? "")))))),
  ];
}

/** A button that asks for a file. @param {string} label @param {(file: File) => void} use @param {Props} [props] */
export const fileButton = (label, use, props) => h("label", { class: "button quiet" }, label, h("input", {
  type: "file",
  class: "unseen",
  ...props,
  onchange: (/** @type {{ target: HTMLInputElement }} */ { target }) => {
    [...target.files ?? []].forEach(file => use(file));
    target.value = "";
  },
}));

/**
 * A heading that opens to more, which is built only while it is open.
 * @param {Set<string>} opened @param {string} id
 * @param {{ title: string, gist?: Child, isWrong?: boolean, isForced?: boolean, beside?: Child }} head
 * @param {() => Child} body
 */
export function fold(opened, id, { title, gist, isWrong, isForced, beside }, body) {
  const isOpen = isForced || opened.has(id);
  const toggle = () => {
    opened[isOpen ? "delete" : "add"](id);
    redraw();
  };
  return h("div", { key: `${id}:fold`, class: `fold${isOpen ? " open" : ""}${isWrong ? " wrong" : ""}` },
    h("div", { class: "fold-head" },
      h("button", { type: "button", id: `${id}:fold`, "aria-expanded": isOpen, onclick: toggle },
        h("b", null, title), h("span", null, gist), isWrong && h("em", null, "has a mistake")),
      beside),
    isOpen && h("div", { class: "fold-body" }, body()));
}

/** @param {string} title @param {string} lead @param {Child[]} content */
export const card = (title, lead, ...content) =>
  h("section", { class: "card" }, h("h2", null, title), lead && h("p", { class: "lead" }, lead), content);
