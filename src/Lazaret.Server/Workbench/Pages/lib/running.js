// The one full run: starts it, follows it, and leads to its report.
import { ask, remark, report, status } from "./api.js";
import { focusOn, redraw } from "./dom.js";
import { sessionOf } from "./session.js";
/** @import { Session } from "./session.js" */
/** @import { Progress } from "./types.js" */

const millisecondsBetweenLooks = 250;

/** @type {{ progress: Progress | null, isStarting: boolean }} */
export const running = { progress: null, isStarting: false };

/** @param {Session} session */
export async function startRun(session) {
  if (running.isStarting) {
    return;
  }
  running.isStarting = true;
  redraw();
  try {
    await session.save();
    /** @type {{ progress: Progress }} */
    const { progress } = await ask("POST", `running/${session.question}`, session.draft);
    if (progress.name === null) {
      await conclude(progress);
    } else {
      location.hash = "#/running";
      follow(progress).catch(report);
    }
  } finally {
    running.isStarting = false;
    redraw();
  }
}

export const cancelRun = () => ask("DELETE", "running").catch(report);

/** Takes up a run that began before the page was loaded. */
export async function resumeFollowing() {
  /** @type {{ progress: Progress | null }} */
  const { progress } = await ask("GET", "running");
  if (progress && (progress.state === "running" || location.hash === "#/running")) {
    follow(progress).catch(report);
  }
}

/** @param {Progress} progress */
async function follow(progress) {
  running.progress = progress;
  while (running.progress?.state === "running") {
    redraw();
    await new Promise(resolve => setTimeout(resolve, millisecondsBetweenLooks));
    running.progress = (await ask("GET", "running")).progress;
  }
  redraw();
  await conclude(running.progress ?? progress);
}

/** @param {Progress} progress */
async function conclude({ state, name, question, issues }) {
  const isWatched = location.hash === "#/running";
  if (state === "failed") {
    (await sessionOf(question)).refusals = issues.filter(issue => issue.is_error);
  }
  if (isWatched) {
    location.replace(state === "done" ? `#/runs/${encodeURIComponent(name ?? "")}` : `#/${question}`);
  }
  if (state === "failed") {
    status.problem = "It could not be run. The reason is marked in red.";
    focusOn("issues");
  } else if (state === "cancelled" || !isWatched) {
    remark(state === "done" ? `“${name}” has finished, and is under Runs.` : "The run was cancelled. Nothing of it was kept.");
  }
}
