// The screen that forecasts a file of counts.
import { dropZone } from "../files/drop.js";
import { optionField, readingOptions, rowMenus } from "../files/fields.js";
import { readingCard } from "../files/reading.js";
import { button, card, fold } from "../form/controls.js";
import { Slot } from "../form/slot.js";
import { chart, colorOf } from "../lib/chart.js";
import { dateOf, longDate, millisecondsPerDay } from "../lib/days.js";
import { h } from "../lib/dom.js";
import { amount, count } from "../lib/words.js";
import { loadExample, toolbar } from "./toolbar.js";
/** @import { Session } from "../lib/session.js" */
/** @import { Preview, Tables } from "../lib/types.js" */

/** @type {Record<string, string>} */
const meanings =
  { new: "new cases", cumulative: "running totals", prevalence: "a prevalence", "line-list": "one case in each row" };

/** @param {Session} session */
export function forecast(session) {
  const fields = (/** @type {string[]} */ ...names) => names.map(option => optionField(session, option));
  const diseases = Slot.top(session).child("disease").shape.choices;
  const more = { title: "More", gist: h("i", null, "an earlier date, a threshold") };
  const waiting = "Your counts will appear here as a chart, to check before you forecast. The example's are simulated.";
  const menus = () => [rowMenus(session), fields("column", "counts", "period", "date-column", "date-order")];
  return [
    toolbar(session, "Forecast", button("Try an example", () => loadExample(session, "admissions"))),
    h("div", { class: "workspace files" },
      card("Your counts", "CSV, Excel or Parquet, zipped or not. The file stays on this computer.",
        dropZone(session, "cases", [...readingOptions, "as-of"])),
      readingCard(session, waiting, series, menus),
      card("What they are", "",
        h("div", { class: "fields" },
          optionField(session, "disease", diseases),
          fields("outcome", "population", "weeks", "season")),
        h("div", { class: "folds" },
          fold(session.opened, "more", more, () => h("div", { class: "fields" }, fields("as-of", "threshold")))))),
  ];
}

/** @param {Preview} preview */
function series({ tables }) {
  const { counts, reading } = tables ?? {};
  if (!counts || !reading) {
    return null;
  }
  const isPrevalence = reading.counts[0] === "prevalence";
  const total = counts.count.reduce((/** @type {number} */ sum, one) => sum + (one ?? 0), 0);
  const isWeekly = counts.days.filter(days => days === 7).length > counts.days.length / 2;
  const title = isPrevalence ? "People on the day" : isWeekly ? "New in the week" : "New in each report";
  return h("div", null,
    h("p", { class: "gist" },
      `${count(counts.date.length, isWeekly ? "weekly count" : "count")} from ${longDate(counts.date[0])} to `,
      `${longDate(counts.date.at(-1) ?? "")}${isPrevalence ? "" : `, ${amount(total)} in all`}.`),
    chart("The counts as they were read", [counts],
      () => ({ data: [bars(counts)], layout: { hovermode: "closest", yaxis: { title: { text: title } } } })),
    h("p", { class: "help" },
      `Read from ${reading.source[0]} as ${meanings[reading.counts[0]]}. Each bar covers the days of its count.`));
}

/** @param {Tables["counts"]} counts */
function bars({ date, days, count: y }) {
  return {
    type: "bar",
    x: date.map((last, i) => dateOf(last, 1 - days[i])),
    y,
    offset: 0,
    width: days.map(length => length * millisecondsPerDay * (date.length > 150 ? 1 : 0.9)),
    customdata: date.map(longDate),
    hovertemplate: "%{y:,} up to %{customdata}<extra></extra>",
    marker: { color: colorOf(0) },
  };
}
