// The list of finished runs, and the screen of one.
import { button, fold } from "../form/controls.js";
import { address, ask, remark, report } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { sessionOf } from "../lib/session.js";
import { amount, labelOf } from "../lib/words.js";
/** @import { Run } from "../lib/types.js" */

/** @type {Record<string, string>} */
const kinds = { run: "Policies compared", risk: "Risk scores" };
const mostArmsNamed = 4;

/** @type {Set<string>} */
const opened = new Set();

/** @param {Run} run */
const pathOf = run => `runs/${encodeURIComponent(run.name)}`;

/** @param {Run} run */
const kindOf = run => Object.hasOwn(kinds, run.kind) ? kinds[run.kind] : labelOf(run.kind);

/** @param {Run} run */
const timeOf = run => new Date(run.finished).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** @param {Run[]} runs */
export function runTable(runs) {
  const armsOf = (/** @type {Run} */ { arms }) =>
    arms.slice(0, mostArmsNamed).join(" · ") + (arms.length > mostArmsNamed ? ` and ${arms.length - mostArmsNamed} more` : "");
  return h("div", { class: "table runs" }, h("table", null,
    h("thead", null, h("tr", null, ["Run", "What", "Finished", "Results"].map(name => h("th", null, name)))),
    h("tbody", null, runs.map(run => h("tr", null,
      h("td", null, h("a", { href: `#/${pathOf(run)}` }, run.name)),
      h("td", null, kindOf(run), h("small", null, armsOf(run))),
      h("td", null, timeOf(run)),
      h("td", null,
        h("a", { href: address(`api/${pathOf(run)}/zip`), download: true, "aria-label": `Download ${run.name}` },
          "Download")))))));
}

/** @param {Run[]} runs */
export function runList(runs) {
  return h("div", { class: "page" },
    h("h1", { id: "title", tabindex: -1 }, "Runs"),
    h("p", { class: "lead" }, "Each is an ordinary folder in ", h("code", null, "results"), ", with its tables and its report."),
    runs.length > 0 ? runTable(runs)
      : h("p", { class: "waiting" }, "There are none yet. ", h("a", { href: "#/" }, "Choose a question"), " to make the first."));
}

/** @param {{ run: Run, files: { name: string, bytes: number }[] }} details */
export function runScreen({ run, files }) {
  const base = address(`api/${pathOf(run)}`);
  const hasReport = files.some(file => file.name === "report.html");
  const size = (/** @type {number} */ bytes) => bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${amount(bytes / 1e6)} MB`;
  const link = (/** @type {string} */ name) => `${base}/files/${name.split("/").map(encodeURIComponent).join("/")}`;
  const head = { title: run.command ? "Tables, and the command that repeats this run" : "Tables", isForced: !hasReport };
  return h("div", { class: "run" },
    h("div", { class: "toolbar" },
      h("div", { class: "title" }, h("h1", { id: "title", tabindex: -1 }, run.name),
        h("p", { class: "help" }, `${kindOf(run)} · ${timeOf(run)}`)),
      h("div", { class: "row" },
        run.question && button("Edit a copy", () => editCopy(run).catch(report)),
        hasReport && h("a", { class: "button quiet", href: link("report.html"), download: true }, "Save the report"),
        h("a", { class: "button primary", href: `${base}/zip`, download: true }, "Download everything"))),
    h("div", { class: "folds details" }, fold(opened, pathOf(run), head, () => [
      h("ul", null, files.map(file =>
        h("li", null, h("a", { href: link(file.name), download: true }, file.name), h("small", null, ` ${size(file.bytes)}`)))),
      run.command && command(run.command),
    ])),
    hasReport && h("iframe",
      { key: run.name, title: `The report of ${run.name}`, src: `${base}/report`, sandbox: "allow-scripts allow-downloads" }));
}

/** @param {string} text */
function command(text) {
  const copy = () => navigator.clipboard.writeText(text)
    .then(() => "The command is on the clipboard.",
      () => "The browser did not allow it. Select the command, and copy it yourself.")
    .then(remark);
  return h("div", null,
    h("div", { class: "command" }, h("code", { id: "command" }, text), button("Copy", copy)),
    h("p", { class: "help" }, "In the working directory, this gives the same tables again from the copies in the run's folder."));
}

/** @param {Run} run */
async function editCopy(run) {
  const session = await sessionOf(run.question ?? "town");
  session.update(await ask("GET", `${pathOf(run)}/draft`));
  location.hash = `#/${session.question}`;
  remark(`This is now a copy of “${run.name}”. Undo brings back what you had.`);
}
