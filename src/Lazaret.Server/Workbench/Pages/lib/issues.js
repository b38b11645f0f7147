// Errors and warnings, in the words of the forms.
import { h } from "./dom.js";
import { optionLabel } from "./options.js";
import { labelOf } from "./words.js";
/** @import { Child } from "./dom.js" */
/** @import { Issue } from "./types.js" */

/** The option at which an issue is placed, if it is at one. @param {Issue} issue */
export const optionOf = issue => issue.place?.match(/^⟦([a-z-]+)/)?.[1];

/**
 * Messages serve the command line and scenarios too, and some of their words are of no use beside a menu.
 * @param {Issue} issue
 */
export function sentences(issue) {
  const text = issue.choices.length > 0
    ? issue.text.replace(/ (Choose one, as with|Set [a-z_]+ \(⟦|The columns are:).*$/s, "")
    : issue.text;
  return text
    .replace(/ \('[a-z_]+' in a scenario\)| in 'inspect'/g, "")
    .replace(/(?<=[Ss]et )[a-z_]+ \((⟦.*?⟧)\)/g, "$1")
    .replace(/(?<=[Ss]et )⟦([a-z-]+)=(.*?)⟧/g, (_, option, value) => `“${optionLabel(option)}” to “${labelOf(value)}”`)
    .replace(/⟦([a-z-]+)(?:=(.*?))?⟧/g, (_, option, value) => `“${optionLabel(option)}${value ? `: ${value}` : ""}”`);
}

/** @param {Issue} issue @param {Child[]} more */
export function issueBox(issue, ...more) {
  const option = optionOf(issue);
  const place = option ? optionLabel(option) : issue.place?.replace(/^.*[\\/]/, "").replace(/:(\d+)/, ", line $1");
  return h("div", { class: issue.is_error ? "issue error" : "issue" },
    h("p", null, h("b", null, place ? `${place}: ` : ""), sentences(issue)),
    more);
}

/** Where a screen lists all of them. @param {Child} boxes */
export const issueList = boxes => h("div", { id: "issues", class: "issues", tabindex: -1, "aria-live": "polite" }, boxes);
