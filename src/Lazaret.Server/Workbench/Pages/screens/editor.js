// The screen of a town or an institution: the form, and beside it the preview and the text.
import { actionMenu, button, card, fileButton } from "../form/controls.js";
import { idOf, Slot } from "../form/slot.js";
import { catalogue, Refusal, report } from "../lib/api.js";
import { focusOn, h, redraw } from "../lib/dom.js";
import { issueBox, issueList } from "../lib/issues.js";
import { at } from "../lib/values.js";
import { labelOf } from "../lib/words.js";
import { arms } from "../scenario/arms.js";
import { basics } from "../scenario/basics.js";
import { curves } from "../scenario/curves.js";
import { policyKeys } from "../scenario/policies.js";
import { allSettings } from "../scenario/settings.js";
import { goToLine, source } from "../scenario/source.js";
import { loadExample, replaceDraft, toolbar } from "./toolbar.js";
/** @import { Session } from "../lib/session.js" */
/** @import { Issue, Path } from "../lib/types.js" */

const institutions = ["school-measles", "care-home"];

/** @param {Session} session */
export function editor(session) {
  const top = Slot.top(session);
  return [
    toolbar(session, "Run in full", starts(session)),
    h("div", { class: "workspace" },
      h("fieldset", { class: "form", disabled: !session.isToml, inert: !session.isToml, "aria-label": "The scenario" },
        session.question === "institution" && kinds(session),
        basics(top.shownIn("basic")),
        arms(top),
        card("All other settings", "Whatever you leave empty keeps its default.", allSettings(top, ["arms", ...policyKeys]))),
      h("div", { class: "side" },
        curves(session, issueList(session.issues.map(issue => located(session, issue)))),
        source(session))),
  ];
}

/** @param {Session} session */
function starts(session) {
  const { name, summary } = catalogue.examples;
  const town = { name: "town", help: "A small town under three policies, quick enough to try ideas on." };
  const examples = [town, ...name.map((own, i) => ({ name: own, help: summary[i] }))]
    .filter(example => institutions.includes(example.name) === (session.question === "institution"))
    .map(example => ({ label: labelOf(example.name), help: example.help, act: () => loadExample(session, example.name) }));
  return [
    actionMenu("examples", "Start from an example…", examples),
    fileButton("Open a file…", file => open(session, file).catch(report), { accept: ".toml" }),
  ];
}

/** @param {Session} session @param {File} file */
async function open(session, file) {
  if (file.size > catalogue.most_scenario_megabytes * 1e6) {
    throw new Refusal(`A scenario in the workbench may have at most ${catalogue.most_scenario_megabytes} MB.`);
  }
  const toml = (await file.text()).replace(/\r\n?/g, "\n");
  replaceDraft(session, { name: file.name.replace(/\.toml$/i, ""), toml }, file.name);
}

/** @param {Session} session */
function kinds(session) {
  const kind = at(session.values.institution, "kind");
  return h("div", { class: "kinds", role: "group", "aria-label": "The kind of place" },
    [["school", "A school"], ["care-home", "A care home"]].map(([own, label], i) =>
      button(label, () => own === kind || loadExample(session, institutions[i]), { "aria-pressed": own === kind })));
}

/** @param {Session} session @param {Issue} issue */
function located(session, issue) {
  const { path, line } = issue;
  const key = path?.findLast(step => typeof step === "string");
  return issueBox({ ...issue, place: issue.place ?? (key ? labelOf(`${key}`) : null) }, h("div", { class: "row" },
    path && session.isToml && button("Go to the field", () => showField(session, path), { class: "link" }),
    line && button(`Go to line ${line}`, () => goToLine(line), { class: "link" })));
}

/** Opens the folds on the way, and goes as far along it as there is a form. @param {Session} session @param {Path} path */
function showField(session, path) {
  const ids = path.map((_, i) => idOf(path.slice(0, i + 1)));
  const nearest = () =>
    [...ids.flatMap(id => [`${id}:fold`, id]), idOf(path, "basic")].findLast(id => document.getElementById(id));
  if (!document.getElementById(idOf(path, "basic"))) {
    const owner = path[0] === "arms" ? path.slice(0, 2) : [];
    const isPolicy = policyKeys.includes(`${path[owner.length]}`);
    ids.slice(isPolicy ? owner.length : 0).forEach(id => session.opened.add(id));
    if (!isPolicy && path.length === owner.length + 1) {
      session.opened.add(`${idOf(owner)}:general`);
    }
  }
  redraw(() => focusOn(nearest() ?? "toml"));
}
