// The operator's page.
import { drawInfectious, drawTests } from "./charts.js";
import { Session, byId, element, localTime, onSubmit, percent, unlessUnscored } from "./page.js";

/** @typedef {{ person: string, risk: number, reasons: string[] }} Score */

/**
 * @typedef {object} Scoring
 * @property {string} as_of
 * @property {string} scored_at
 * @property {number} people
 * @property {number} known_cases
 * @property {number} expected_infectious
 * @property {boolean} records_changed
 * @property {{ detail: string }[]} warnings
 * @property {import("./charts.js").Day[]} timeline
 * @property {Score[]} to_test
 * @property {Score[]} cases
 */

const MOST_SHOWN = 1000, NAMED_IN_FINDING = 3;

// A ward's screen is shared, so the token ends with the tab.
const session = new Session(sessionStorage, "operator", show);
let shown = 10;

/** @type {import("./charts.js").Day[]} */
let timeline = [];

async function show() {
  /** @type {Scoring | null} */
  const scoring = await session.ask(`v1/scorings/latest?highest=${shown}`).catch(unlessUnscored);
  byId("scores").hidden = !scoring;
  byId("finding").textContent = scoring ? findingOf(scoring) : "Nobody has been scored yet. Send some records, then score.";
  byId("figures").replaceChildren(...scoring ? figuresOf(scoring) : []);
  byId("cautions").replaceChildren(...cautionsOf(scoring).map(text => element("p", "", text)));
  timeline = scoring?.timeline ?? [];
  if (scoring) {
    byId("subtitle").textContent = `As of ${scoring.as_of} · scored at ${localTime(new Date(scoring.scored_at))}`;
    byId("to-test").replaceChildren(...scoring.to_test.map(rowOf));
    byId("cases").replaceChildren(...scoring.cases.map(rowOf));
    byId("known").hidden = scoring.cases.length === 0;
    byId("more").hidden = shown === MOST_SHOWN || Math.max(scoring.to_test.length, scoring.cases.length) < shown;
  }
}

/** @param {Scoring} scoring */
function findingOf({ to_test: toTest }) {
  const named = toTest.filter(score => score.risk >= 0.01).slice(0, NAMED_IN_FINDING);
  const list = new Intl.ListFormat("en-GB").format(named.map(score => `${score.person} (${percent(score.risk)})`));
  return named.length > 0 ? `Test ${list} first.` : "Apart from known cases, nobody's risk reaches 1%.";
}

/** @param {Scoring} scoring */
function figuresOf(scoring) {
  /** @param {string} label @param {number} value @param {string} note */
  const figure = (label, value, note) => element(
    "div", "", element("span", "", label), element("b", "", value.toLocaleString("en")), element("small", "", note));
  const tests = scoring.timeline.reduce((sum, day) => sum + day.tests, 0);
  return [
    figure("People", scoring.people, "scored"),
    figure("Known cases", scoring.known_cases, "in the records kept"),
    figure("Infectious", Math.round(10 * scoring.expected_infectious) / 10, "expected, at the day's end"),
    figure("Tests", tests, `in ${scoring.timeline.length} ${scoring.timeline.length === 1 ? "day" : "days"}`),
  ];
}

/** @param {Scoring | null} scoring */
const cautionsOf = scoring => [
  "A score is a model's estimate, not a diagnosis.",
  ...scoring?.records_changed ? ["Records have changed since this scoring."] : [],
  ...scoring?.warnings.map(warning => warning.detail) ?? [],
];

/** @param {Score} score */
const rowOf = score => element(
  "tr",
  "",
  element("td", "", score.person),
  element("td", "number", percent(score.risk)),
  element("td", "", element("ul", "", ...score.reasons.map(reason => element("li", "", reason)))));

addEventListener("resize", () => {
  const isEstimated = timeline[0]?.infectious !== undefined;
  byId("infectious").hidden = !isEstimated;
  if (isEstimated) {
    drawInfectious(byId("infectious"), timeline);
  }
  if (timeline.length > 0) {
    drawTests(byId("tests"), timeline);
  }
});

byId("more").addEventListener("click", () => {
  shown = Math.min(MOST_SHOWN, shown * 5);
  session.refresh();
});

onSubmit("score", async fields => {
  await session.ask("v1/scorings", { as_of: `${fields.get("asOf")}`.trim() || null });
  await session.refresh();
  return "";
});

onSubmit("result", async (fields, form) => {
  const receipt = await session.ask("v1/observations", [Object.fromEntries(fields)]);
  form.reset();
  await session.refresh();
  return receipt.stored > 0 ? `Saved for ${fields.get("person")}. It counts from the next scoring.` : "This person was erased.";
});

onSubmit("invite", async fields => {
  const { token } = await session.ask("v1/tokens", { role: "person", person: fields.get("person") });
  return new URL(`me#token=${token}`, location.href).href;
});

session.start();
