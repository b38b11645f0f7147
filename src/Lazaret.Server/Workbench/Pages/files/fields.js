// Fields for the options of a forecast or a scoring, and the readers' notices with the menus that settle them.
import { dateBox, field, menu, textBox } from "../form/controls.js";
import { catalogue } from "../lib/api.js";
import { focusOn, h } from "../lib/dom.js";
import { issueBox, issueList, optionOf } from "../lib/issues.js";
import { options } from "../lib/options.js";
import { labelOf, numberFrom, textOf } from "../lib/words.js";
/** @import { Choice } from "../form/controls.js" */
/** @import { Session } from "../lib/session.js" */
/** @import { Issue } from "../lib/types.js" */

/** The options that say how to read a file. */
export const readingOptions =
  ["where", "column", "date-column", "counts", "period", "date-order", "step-seconds", "record-seconds"];

/** @param {Session} session @param {string} option @param {string[]} values @param {Record<string, string[]>} [offered] */
export function setOption(session, option, values, offered = {}) {
  const { options: chosen, menus } = session.draft;
  session.update({ options: { ...chosen, [option]: values.filter(Boolean) }, menus: { ...menus, ...offered } }, option);
}

/** @param {Session} session @param {string} option @param {string[]} [names] Its choices, if the catalogue lacks them. */
export function optionField(session, option, names) {
  const issues = session.issues.filter(issue => optionOf(issue) === option);
  return control(session, option, { id: `option-${option}`, issues, names: names ?? choicesOf(session, option) });
}

/** A menu for each column by which rows have been chosen. @param {Session} session */
export function rowMenus(session) {
  return (session.draft.options.where ?? []).map(filter =>
    rowMenu(session, "option", session.draft.menus[`where ${columnOf(filter)}`] ?? [filter]));
}

/** @param {Session} session */
export function notices(session) {
  return issueList(session.issues.map((issue, i) => {
    const wanted =
      new Set([...issue.choices, ...issue.fixes].map(fix => fix.option).filter(option => readingOptions.includes(option)));
    const menus = [...wanted].map(option => settle(session, issue, option, `issue-${i}`));
    const isQuestion = issue.is_error && menus.some(Boolean);
    const onchange = (/** @type {{ target: HTMLElement }} */ { target }) => {
      // The notice is about to go, so the choice and the focus move to the menu that stays.
      session.opened.add("reading");
      focusOn(target.id.replace(`issue-${i}`, "option"));
    };
    return issueBox(isQuestion ? { ...issue, is_error: false } : issue, h("div", { class: "fields", onchange }, menus));
  }));
}

/** @param {string} filter Such as `canton=BE`. */
const columnOf = filter => filter.split("=")[0];

/** @param {Session} session @param {string} option @returns {string[] | undefined} */
function choicesOf(session, option) {
  const columns = session.preview.good?.tables?.columns?.column ?? session.draft.menus[option] ?? [];
  return option.endsWith("column") ? columns : catalogue.choices[option];
}

/** @param {Session} session @param {Issue} issue @param {string} option @param {string} id */
function settle(session, issue, option, id) {
  const offered =
    [...new Set([...issue.choices, ...issue.fixes].flatMap(fix => fix.option === option && fix.value ? [fix.value] : []))];
  if (option === "where") {
    return issue.choices.length > 0 && rowMenu(session, id, offered, issue.text);
  }
  const names = issue.choices.some(fix => fix.option === option) ? offered : choicesOf(session, option);
  return control(session, option, { id: `${id}-${option}`, issues: [], names, usual: issue.is_error ? "Choose…" : undefined });
}

/**
 * @param {Session} session @param {string} id @param {string[]} filters All of one column.
 * @param {string} [notice] It may give names for codes, as in "8416 (Tübingen)".
 */
function rowMenu(session, id, filters, notice = "") {
  const column = columnOf(filters[0]);
  const chosen = session.draft.options.where ?? [];
  const named = new Map([...notice.matchAll(/(\d+) \([^)]+\)/g)].map(([both, code]) => [code, both]));
  /** @type {Choice[]} */
  const choices = filters.map(filter => {
    const value = filter.slice(column.length + 1);
    return [filter, value === "*" ? "All, added up" : named.get(value) ?? value];
  });
  return field({ id: `${id}-where-${encodeURIComponent(column)}`, label: `Rows to read, by ${column}` }, props =>
    menu(props, [["", "Choose…"], ...choices], chosen.find(filter => columnOf(filter) === column) ?? "", filter =>
      setOption(session, "where", [...chosen.filter(other => columnOf(other) !== column), filter],
        { [`where ${column}`]: filters })));
}

/**
 * @param {Session} session @param {string} option
 * @param {{ id: string, issues: Issue[], names?: string[], usual?: string }} how
 */
function control(session, option, { id, issues, names, usual = options[option].usual }) {
  const value = session.draft.options[option]?.[0] ?? "";
  const isColumn = option.endsWith("column");
  const set = (/** @type {string} */ text) => setOption(session, option, [text], isColumn && names ? { [option]: names } : {});
  return field({ ...options[option], id, issues }, props => {
    if (names) {
      /** @type {Choice[]} */
      const choices = names.filter(name => name !== "" && name !== options[option].implied)
        .map(name => [name, isColumn ? name : labelOf(name)]);
      return menu(props, [["", usual ?? "As the file suggests"], ...choices], value, set);
    }
    return option === "as-of" ? dateBox(props, value, set)
      : textBox({ ...props, class: "figure", inputmode: "decimal", placeholder: usual }, textOf(numberFrom(value)),
        text => set(`${numberFrom(text)}`));
  });
}
