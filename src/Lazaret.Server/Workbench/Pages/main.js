// Shows the screen that the address names, within the frame that all screens share.
import { button } from "./form/controls.js";
import { ask, report, status } from "./lib/api.js";
import { h, mount, redraw } from "./lib/dom.js";
import { resumeFollowing, running } from "./lib/running.js";
import { sessionOf } from "./lib/session.js";
import { editor } from "./screens/editor.js";
import { forecast } from "./screens/forecast.js";
import { home, questions } from "./screens/home.js";
import { progressScreen } from "./screens/progress.js";
import { risk } from "./screens/risk.js";
import { runList, runScreen } from "./screens/runs.js";
/** @import { Child } from "./lib/dom.js" */
/** @import { Session } from "./lib/session.js" */
/** @import { Question } from "./lib/types.js" */
/** @typedef {{ title: string, view: () => Child, session?: Session }} Screen */

const cutOff = "The workbench has stopped. Start “lazaret ui” again and open its new address: all that was saved is there.";
const forms = { town: editor, institution: editor, forecast, risk };

/** @type {Screen & { hash: string }} */
let screen = { hash: "", title: "Lazaret", view: () => null };

/** @param {string} hash @returns {Promise<Screen>} */
async function screenOf(hash) {
  const [, name = "", run] = hash.split("/");
  if (Object.hasOwn(forms, name)) {
    const question = /** @type {Question} */ (name);
    const session = await sessionOf(question);
    return { title: questions[question].title, view: () => forms[question](session), session };
  }
  if (name === "running") {
    return { title: "Running", view: progressScreen };
  }
  if (name === "runs" && run) {
    const details = await ask("GET", `runs/${run}`);
    return { title: details.run.name, view: () => runScreen(details) };
  }
  const [runs, begun] = await Promise.all([ask("GET", "runs"), ask("GET", "drafts")]);
  return name === "runs" ? { title: "Runs", view: () => runList(runs) } : { title: "Workbench", view: () => home(begun, runs) };
}

async function navigate() {
  const { hash } = location;
  const next = await screenOf(hash);
  if (hash === location.hash) {
    // What was said of one question does not follow the user to the lists.
    if (!next.session) {
      Object.assign(status, { problem: "", remark: "" });
    }
    screen = { ...next, hash };
    document.title = `${next.title} · Lazaret`;
    redraw(() => {
      scrollTo(0, 0);
      document.getElementById("title")?.focus();
    });
    await next.session?.refresh();
  }
}

function bar() {
  const { progress } = running;
  const link = (/** @type {string} */ href, /** @type {Child} */ label) =>
    h("a", { href, "aria-current": (screen.hash || "#/") === href ? "page" : null }, label);
  return h("header", null,
    h("a", { class: "brand", href: "#/" }, "Lazaret", h("span", null, " workbench")),
    h("nav", { "aria-label": "Workbench" },
      progress?.state === "running" && link("#/running", `Running: ${Math.round(100 * progress.stage.share)}%`),
      link("#/", "Questions"),
      link("#/runs", "Runs")));
}

function messages() {
  const dismiss = (/** @type {"problem" | "remark"} */ which) => button("Close", () => {
    status[which] = "";
    redraw();
  }, { class: "link" });
  const retry = () => ask("GET", "running").then(() => screen.session?.save()).catch(report);
  return h("div", { class: "messages" },
    h("div", { role: "alert" }, status.isCutOff
      ? h("p", { class: "problem" }, cutOff, button("Try again", retry, { class: "link" }))
      : status.problem && h("p", { class: "problem" }, status.problem, dismiss("problem"))),
    h("div", { role: "status" }, status.remark && h("p", null, status.remark, dismiss("remark"))));
}

// Without a server an edit could not be kept, so none is taken.
mount(/** @type {HTMLElement} */ (document.getElementById("app")), () =>
  [bar(), h("main", { key: screen.hash, inert: status.isCutOff }, screen.view()), messages()]);

addEventListener("hashchange", () => navigate().catch(report));
addEventListener("focus", () => screen.session?.refresh().catch(report));
// A file that misses its place would otherwise replace the page.
["dragover", "drop"].forEach(type => addEventListener(type, event => event.preventDefault()));
resumeFollowing().then(navigate).catch(report);
