// The scenario's text. A transparent box for typing lies over a copy that has the colours, line numbers and marks.
import { button } from "../form/controls.js";
import { h, withValue } from "../lib/dom.js";
/** @import { Session } from "../lib/session.js" */

const token = /("(?:[^"\\]|\\.)*"|'[^']*'|#.*|^\s*\[\[?[\w.-]+\]\]?)/;
const mostColouredLines = 2000;

/** The text as last shown, and the line of it that a form last changed. */
const last = { text: "", line: -1 };

/** @param {Session} session */
export function source(session) {
  const { toml, name } = session.draft;
  const lines = toml.split("\n");
  const isFresh = toml !== last.text;
  if (isFresh) {
    const before = last.text.split("\n");
    const isByForm = document.activeElement?.id !== "toml" && before[0] === lines[0];
    last.line = isByForm ? lines.findIndex((line, i) => line !== before[i]) : -1;
    last.text = toml;
  }
  const wrong = session.issues.filter(issue => issue.is_error).map(issue => issue.line);
  const doubtful = session.issues.map(issue => issue.line);
  /** @param {number} i */
  const markOf = i =>
    wrong.includes(i + 1) ? "wrong" : doubtful.includes(i + 1) ? "doubtful" : i === last.line ? "changed" : null;
  return h("section", { class: "card source" },
    h("div", { class: "heading" },
      h("h2", null, h("label", { for: "toml" }, "The scenario as text")),
      button("Save as a file", () => download(`${name || "scenario"}.toml`, toml), { class: "link" })),
    h("div", { class: "scroller" }, h("div", { class: "sheet" },
      h("div", { class: "lines", "aria-hidden": true }, lines.map((line, i) => h("div", {
        class: markOf(i),
        after: isFresh && i === last.line ? reveal : undefined,
      }, i < mostColouredLines ? coloured(line) : line))),
      h("textarea", {
        id: "toml",
        spellcheck: "false",
        autocapitalize: "off",
        autocorrect: "off",
        "aria-invalid": wrong.length > 0,
        "aria-describedby": "issues",
        value: toml,
        oninput: withValue(text => session.update({ toml: text }, "toml")),
      }))));
}

/** Puts the cursor at the end of a line, counted from 1. @param {number} line */
export function goToLine(line) {
  const box = /** @type {HTMLTextAreaElement} */ (document.getElementById("toml"));
  const end = box.value.split("\n").slice(0, line).join("\n").length;
  box.focus({ preventScroll: true });
  box.setSelectionRange(end, end);
  box.previousElementSibling?.children[line - 1]?.scrollIntoView({ block: "nearest" });
}

/** @param {string} line */
const coloured = line => line.split(token).map((part, i) =>
  i % 2 === 0 ? part : h("span", { class: part[0] === "#" ? "comment" : /^["']/.test(part) ? "text" : "header" }, part));

/** Scrolls the text alone, and never the page. @param {HTMLElement} line */
function reveal(line) {
  line.closest(".scroller")?.scrollTo({ top: line.offsetTop - 60, behavior: "smooth" });
}

/** @param {string} name @param {string} text */
function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/toml" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
