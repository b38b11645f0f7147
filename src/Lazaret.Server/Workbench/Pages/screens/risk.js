// The screen that scores people from their contacts and tests.
import { dropZone } from "../files/drop.js";
import { optionField, setOption } from "../files/fields.js";
import { readingCard } from "../files/reading.js";
import { button, card, field, menu } from "../form/controls.js";
import { Slot } from "../form/slot.js";
import { chart, colorOf } from "../lib/chart.js";
import { millisecondsPerDay } from "../lib/days.js";
import { h } from "../lib/dom.js";
import { amount, count, labelOf } from "../lib/words.js";
import { loadExample, toolbar } from "./toolbar.js";
/** @import { Choice } from "../form/controls.js" */
/** @import { Session } from "../lib/session.js" */
/** @import { Preview, Tables } from "../lib/types.js" */

const timeOptions = ["date-order", "step-seconds", "record-seconds"];

/** @param {Session} session */
export function risk(session) {
  const fields = (/** @type {string[]} */ names) => names.map(option => optionField(session, option));
  const waiting = "Your contacts and tests will appear here as charts, to check before you score. The example is a made-up ward.";
  return [
    toolbar(session, "Score everyone", button("Try an example", () => loadExample(session, "ward"))),
    h("div", { class: "workspace files" },
      card("Your files", "These are personal data. They stay on this computer, in the working directory.",
        dropZone(session, "contacts", timeOptions),
        dropZone(session, "observations"),
        dropZone(session, "people")),
      readingCard(session, waiting, charts, () => fields(timeOptions)),
      card("How to score", "", h("div", { class: "fields" }, disease(session), fields(["method", "as-of"])))),
  ];
}

/** @param {Session} session */
function disease(session) {
  /** @type {Choice[]} */
  const choices = (Slot.top(session).child("disease").shape.choices ?? []).map(name => [`disease=${name}`, labelOf(name)]);
  return field({ id: "option-disease", label: "Disease", help: "It says when, and for how long, a case is infectious." }, props =>
    menu(props, [["", "A respiratory infection (default)"], ...choices], session.draft.options.set?.[0] ?? "",
      set => setOption(session, "set", [set])));
}

/** Files whose times are plain numbers have days, and no dates. @param {{ day: number[], date: (string | null)[] }} table */
const daysOf = table => table.date[0] === null ? table.day : table.date;

/** @param {Preview} preview */
function charts({ tables, notes }) {
  const { contacts, observations } = tables ?? {};
  return h("div", { class: "pair" },
    contacts?.day.length ? contactChart(contacts) : null,
    observations?.day.length ? observationChart(observations) : null,
    notes.map(note => h("p", { class: "help" }, note)));
}

/** @param {{ day: number[], date: (string | null)[] }} table @param {string} title @param {number} [dtick] */
function layoutOf(table, title, dtick) {
  const isShort = (table.day.at(-1) ?? 0) - table.day[0] < 9;
  const xaxis = table.date[0] === null
    ? { title: { text: "Day" }, dtick: isShort ? 1 : undefined }
    : { type: "date", dtick: isShort ? millisecondsPerDay : undefined, tickformat: isShort ? "%-d %b" : undefined };
  return { barmode: "stack", xaxis, yaxis: { title: { text: title }, nticks: 5, dtick } };
}

/** @param {Tables["contacts"]} contacts */
function contactChart(contacts) {
  const hours = contacts.hours.reduce((sum, one) => sum + one, 0);
  const most = contacts.people.reduce((one, other) => Math.max(one, other));
  const bars =
    { type: "bar", name: "Hours", x: daysOf(contacts), y: contacts.hours, yhoverformat: ",.1~f", marker: { color: colorOf(0) } };
  return h("div", null,
    h("p", { class: "gist" },
      `${amount(hours)} hours of contact on ${count(contacts.day.length, "day")}, among up to ${amount(most)} people a day.`),
    chart("Hours of contact on each day", [contacts], () => ({ data: [bars], layout: layoutOf(contacts, "Hours of contact") })));
}

/** @param {Tables["observations"]} observations */
function observationChart(observations) {
  const kinds = [...new Set(observations.kind)];
  const days = daysOf(observations);
  const data = kinds.map((kind, i) => {
    const rows = [...observations.kind.keys()].filter(row => observations.kind[row] === kind);
    return { type: "bar", name: labelOf(kind), x: rows.map(row => days[row]), y: rows.map(row => observations.count[row]),
      marker: { color: colorOf(i + 1) } };
  });
  const total = observations.count.reduce((sum, one) => sum + one, 0);
  const layout = layoutOf(observations, "Observations", total < 10 ? 1 : undefined);
  return h("div", null,
    h("p", { class: "gist" }, `${count(total, "observation")}: `,
      kinds.map((kind, i) => h("span", { class: "kind" }, h("i", { class: "swatch", style: `--arm: ${colorOf(i + 1)}` }), kind))),
    chart("Observations on each day, by kind", [observations], () => ({ data, layout })));
}
