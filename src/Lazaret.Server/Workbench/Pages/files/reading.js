// The card that shows how a question's files were read.
import { fold } from "../form/controls.js";
import { h } from "../lib/dom.js";
import { notices } from "./fields.js";
/** @import { Child } from "../lib/dom.js" */
/** @import { Session } from "../lib/session.js" */
/** @import { Preview } from "../lib/types.js" */

/**
 * @param {Session} session
 * @param {string} waiting What it says until there is a file.
 * @param {(preview: Preview) => Child} charts
 * @param {() => Child} menus The options that say how to read the files.
 */
export function readingCard(session, waiting, charts, menus) {
  const { preview, draft, opened } = session;
  const hasFile = Object.keys(draft.files).length > 0;
  const head = { title: "Read it another way", gist: h("i", null, "if the chart is not what you expect") };
  return h("section", { id: "preview", class: "card reading", "aria-busy": !preview.isCurrent || !session.isSaved },
    h("h2", null, "How it was read", h("span", { class: "spinner" })),
    (hasFile || session.refusals.length > 0) && notices(session),
    h("div", null, hasFile && !preview.hasError && preview.good && charts(preview.good)),
    hasFile
      ? h("div", { class: "folds" }, fold(opened, "reading", head, () => h("div", { class: "fields" }, menus())))
      : h("p", { class: "waiting" }, waiting));
}
