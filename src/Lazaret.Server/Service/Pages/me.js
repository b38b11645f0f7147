// A person's own page.
import { Refusal, Session, byId, localTime, onSubmit, percent, unlessUnscored } from "./page.js";

// It is their own phone, so the token stays until they sign out.
const session = new Session(localStorage, "person", show);

/** @type {{ person?: string, replay_time?: string }} */
let me = {};

async function show() {
  me = await session.ask("v1/me");
  if (me.person === undefined) {
    throw new Refusal(403, "forbidden", "This is not a person's token.");
  }

  /** @type {{ risk: number, as_of: string, level: string, advice: string } | null} */
  const score = await session.ask(`v1/people/${encodeURIComponent(me.person)}/risk`).catch(unlessUnscored);
  byId("subtitle").textContent = score ? `${me.person} · as of ${score.as_of}` : me.person;
  byId("level").textContent = score?.level ?? "";
  byId("level").dataset.level = score?.level ?? "";
  byId("finding").textContent = score
    ? `Your chance of being infectious is estimated at ${percent(score.risk)}.`
    : "You have no score yet.";
  byId("advice").textContent = score?.advice ?? "You will get one after your first contacts or report.";
}

onSubmit("symptoms", async fields => {
  const result = fields.getAll("symptom").join(";") || "none";

  // With only a date, a second report on one day replaces the first.
  const time = me.replay_time ?? localTime(new Date()).slice(0, 10);
  await session.ask("v1/observations", [{ person: me.person, time, kind: "symptoms", result }]);
  return `Thank you. You reported ${result === "none" ? "no symptoms" : "symptoms"}, which counts from the next scoring.`;
});

session.start();
