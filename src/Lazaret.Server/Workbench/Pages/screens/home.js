// The first page, which asks for the question.
import { catalogue } from "../lib/api.js";
import { colorOf } from "../lib/chart.js";
import { h } from "../lib/dom.js";
import { runTable } from "./runs.js";
/** @import { Question, Run } from "../lib/types.js" */

/**
 * Each picture is a faint path and a strong one.
 * @type {Record<Question, { title: string, help: string, needs: string, picture: string[] }>}
 */
export const questions = {
  town: {
    title: "Compare policies in a town",
    help: "Closures, masks, testing, tracing or vaccines: what would each change? Move a slider, and the curves follow.",
    needs: "Needs no data",
    picture: ["M4 58C24 58 26 8 38 8S52 58 76 58", "M4 58C34 58 40 38 54 38S66 52 76 55"],
  },
  institution: {
    title: "An outbreak in a school or care home",
    help: "How far would it spread in one place, and what do exclusion or regular tests buy?",
    needs: "Needs no data",
    picture: ["M22 38h6m9 0h6m9 0h6M22 47h6m24 0h6M4 58h72", "M14 58V28L40 10l26 18v30M35 58V47h10v11"],
  },
  forecast: {
    title: "Forecast my counts",
    help: "What do the next weeks hold for your cases, admissions or deaths, and how sure is that?",
    needs: "Needs a file of counts, or the example",
    picture: ["M46 32 74 6M46 32l28 6M46 32l28-14", "M8 58v-5m9 5v-8m9 8V45m9 13V39m10 19V32"],
  },
  risk: {
    title: "Score my contacts",
    help: "Who is most likely to be infectious now, given who met whom and who was tested?",
    needs: "Needs contacts and tests, or the example",
    picture: ["M33 28 19 17m29 11 13-10M34 39 22 50m25-10 11 9M66 21l-2 26",
      "M32 33a8 8 0 1 0 0-.1M10 14a5 5 0 1 0 0-.1M60 15a5 5 0 1 0 0-.1M13 54a5 5 0 1 0 0-.1M58 53a5 5 0 1 0 0-.1"],
  },
};

const mostRecent = 4;

/** @param {Question[]} begun Those that have a draft. @param {Run[]} runs */
export function home(begun, runs) {
  const cards = Object.entries(questions).map(([question, { title, help, needs, picture }], i) =>
    h("a", { class: "question", href: `#/${question}`, style: `--arm: ${colorOf(i)}` },
      h("svg", { viewBox: "0 0 80 64", "aria-hidden": true }, picture.map(d => h("path", { d }))),
      h("div", null,
        h("h2", null, title),
        h("p", null, help),
        h("small", null, begun.some(own => own === question) ? "Continue where you left off" : needs))));
  return [
    h("div", { class: "hero" }, h("div", null,
      h("h1", { id: "title", tabindex: -1 }, "What do you want to know?"),
      h("p", { class: "subtitle" },
        "Choose a question. Each comes with an example, and ends in a report that you can pass on."))),
    h("div", { class: "page" },
      h("div", { class: "questions" }, cards),
      runs.length > 0 && h("section", null, h("h2", null, "Recent runs"), runTable(runs.slice(0, mostRecent))),
      h("p", { class: "folder" }, "Nothing leaves this computer. Your drafts, files and results are kept in ",
        h("code", null, catalogue.folder), ".")),
  ];
}
