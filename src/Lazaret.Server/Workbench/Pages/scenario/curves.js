// The rough preview: each arm's curve, and its totals.
import { button, menu } from "../form/controls.js";
import { report } from "../lib/api.js";
import { chart, colorOf, plain } from "../lib/chart.js";
import { h, redraw } from "../lib/dom.js";
import { startRun } from "../lib/running.js";
import { amount } from "../lib/words.js";
/** @import { Choice } from "../form/controls.js" */
/** @import { Child } from "../lib/dom.js" */
/** @import { Session } from "../lib/session.js" */
/** @import { Tables } from "../lib/types.js" */

/** @type {Choice[]} */
const measures = [
  ["infectious", "Infectious people"],
  ["cumulative_infected", "Infections so far"],
  ["hospitalized", "In hospital"],
  ["dead", "Deaths so far"],
  ["isolated", "Confined at home"],
];

/** Small outbreaks come at any time, so their daily means say less than their totals. @type {Record<string, string>} */
const shownMeasures = { town: "infectious", institution: "cumulative_infected" };

/** @param {Session} session @param {Child} issues */
export function curves(session, issues) {
  const { preview, isSaved } = session;
  const { arms, curves } = preview.good?.tables ?? {};
  const measure = shownMeasures[session.question];
  const isBusy = !preview.isCurrent || !isSaved;
  const label = measures.find(choice => choice[0] === measure)?.[1] ?? "";
  const choose = (/** @type {string} */ chosen) => {
    shownMeasures[session.question] = chosen;
    redraw();
  };
  return h("section", { id: "preview", class: `card preview${preview.hasError ? " stale" : ""}`, "aria-busy": isBusy },
    h("div", { class: "heading" },
      h("h2", null, "Preview", h("span", { class: "tag rough" }, "rough"), h("span", { class: "spinner" })),
      menu({ "aria-label": "What the preview shows" }, measures, measure, choose)),
    issues,
    arms && curves
      ? h("div", { class: "result" },
        chart(`${label} over time, in each arm`, [curves, measure], () => figure(arms.arm, curves, measure)),
        h("div", null, totals(arms.arm, curves), h("p", { class: "help" }, caption(arms.rollouts[0]),
          button("Run it in full", () => startRun(session).catch(report), { class: "link inline" }),
            " before you rely on a difference.")))
      : h("p", { class: "waiting" }, preview.hasError ? "The curves will appear here." : "Simulating the first few epidemics…"));
}

/** @param {number} rollouts */
function caption(rollouts) {
  return rollouts === 1 ? "One simulated epidemic in each arm. "
    : `The mean and spread of ${rollouts} simulated epidemics in each arm. `;
}

/** @param {Tables["curves"]} curves @param {string} arm @param {string} wanted */
function series(curves, arm, wanted) {
  const rows = [...curves.arm.keys()].filter(row => curves.arm[row] === arm && curves.measure[row] === wanted);
  const [mean, low, high] = [curves.mean, curves.low, curves.high].map(column => rows.map(row => column[row]));
  return { x: rows.map(row => curves.date[row]), mean, low, high };
}

/** @param {string[]} names @param {Tables["curves"]} curves @param {string} measure */
function figure(names, curves, measure) {
  const all = names.map(name => series(curves, name, measure));
  const bands = all.map(({ x, low, high }, i) => ({
    x: [...x, ...x.toReversed()],
    y: [...high, ...low.toReversed()],
    mode: "none",
    fill: "toself",
    fillcolor: `${colorOf(i)}22`,
    hoverinfo: "skip",
  }));
  const lines = all.map(({ x, mean }, i) =>
    ({ x, y: mean, name: plain(names[i]), mode: "lines", line: { color: colorOf(i), width: 2 }, yhoverformat: ",.1~f" }));
  return { data: [...bands, ...lines],
    layout: { xaxis: { type: "date", nticks: 6, hoverformat: "%-d %B %Y" }, yaxis: { nticks: 6 } } };
}

/** @param {string[]} names @param {Tables["curves"]} curves */
function totals(names, curves) {
  const last = (/** @type {string} */ arm, /** @type {string} */ wanted) => series(curves, arm, wanted).mean.at(-1) ?? 0;
  const first = last(names[0], "cumulative_infected");
  const rounded = (/** @type {number} */ number) => amount(Number(number.toPrecision(2)));
  const change = (/** @type {number} */ infected) =>
    (infected / first - 1).toLocaleString("en-GB", { style: "percent", signDisplay: "exceptZero" }).replace("-", "−");
  return h("div", { class: "totals" }, h("table", null,
    h("thead", null,
      h("tr", null, h("th", null, "Arm"), ["Infections", "Change", "Deaths"].map(name => h("th", { class: "number" }, name)))),
    h("tbody", null, names.map((name, i) => h("tr", null,
      h("td", null, h("i", { class: "swatch", style: `--arm: ${colorOf(i)}` }), name),
      h("td", { class: "number" }, rounded(last(name, "cumulative_infected"))),
      h("td", { class: "number" }, i > 0 && first > 0 && change(last(name, "cumulative_infected"))),
      h("td", { class: "number" }, rounded(last(name, "dead"))))))));
}
