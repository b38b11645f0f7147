// The screen of a run under way.
import { button } from "../form/controls.js";
import { h } from "../lib/dom.js";
import { issueBox, issueList } from "../lib/issues.js";
import { cancelRun, running } from "../lib/running.js";

export function progressScreen() {
  const { progress } = running;
  if (!progress) {
    return h("div", { class: "page" },
      h("p", { class: "waiting" }, "Nothing is running. ", h("a", { href: "#/runs" }, "See the finished runs"), "."));
  }
  const { title, share, status } = progress.stage;
  return h("div", { class: "page" }, h("section", { class: "card progress" },
    h("h1", { id: "title", tabindex: -1 }, `Running “${progress.name}”`),
    h("p", { class: "gist" }, h("span", { role: "status" }, title), status && `: ${status}`),
    h("progress", { key: share > 0 ? "known" : "unknown", max: 1, value: share > 0 ? share : undefined, "aria-label": title }),
    h("p", { class: "help" }, "The report opens when it is done. You can go on editing meanwhile, or close this page."),
    issueList(progress.issues.map(issue => issueBox(issue))),
    h("div", { class: "row" },
      button("Cancel the run", cancelRun),
      h("a", { class: "button link", href: `#/${progress.question}` }, "Back to the form"))));
}
