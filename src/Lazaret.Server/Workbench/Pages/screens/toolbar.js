// What stands above every question's form: the name of its runs, undo, and the button that runs it.
import { button, textBox } from "../form/controls.js";
import { ask, remark, report } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { running, startRun } from "../lib/running.js";
import { questions } from "./home.js";
/** @import { Child } from "../lib/dom.js" */
/** @import { Session } from "../lib/session.js" */
/** @import { Draft } from "../lib/types.js" */

/** @param {Session} session @param {string} verb @param {Child} starts Other ways to begin. */
export function toolbar(session, verb, starts) {
  return h("div", { class: "toolbar" },
    h("div", { class: "title" },
      h("h1", { id: "title", tabindex: -1 }, questions[session.question].title),
      h("div", { class: "row" },
        h("label", { for: "name" }, "Name"),
        textBox({ id: "name", maxlength: 60 }, session.draft.name, name => session.update({ name }, "name")),
        h("span", { id: "saved", class: "saved" }, session.isSaved ? "Saved" : "Saving…"))),
    h("div", { class: "row" },
      starts,
      button("Undo", () => session.undo(), { disabled: !session.canUndo }),
      button(verb, () => startRun(session).catch(report), { class: "primary", "aria-disabled": running.isStarting })));
}

/** @param {Session} session @param {Partial<Draft>} draft @param {string} origin */
export function replaceDraft(session, draft, origin) {
  session.update(draft);
  session.opened.clear();
  remark(`This is now ${origin}. Undo brings back what you had.`);
}

/** @param {Session} session @param {string} name */
export function loadExample(session, name) {
  ask("POST", `examples/${name}`).then(draft => replaceDraft(session, draft, `the example “${draft.name}”`), report);
}
