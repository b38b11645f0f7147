// Plain words for keys, choices and numbers. What has no entry here is worded from its own name, so a new key needs none.
import { isTable } from "./values.js";
/** @import { Value } from "./types.js" */

const names = new Map(Object.entries({
  r0: "Basic reproduction number, R₀",
  typical_r0: "Typical R₀",
  by: "Reduction",
  from: "First day",
  to: "Last day",
  seed: "Random seed",
  seeds: "First cases and imports",
  imports_per_100k_per_week: "Cases from outside",
  qalys: "Quality-adjusted life years",
  min_age: "Youngest age",
  max_age: "Oldest age",
  max_people: "Most people inside",
  min_contact_minutes: "Shortest contact",
  ilm: "Individual-level model",
  "sars-cov-2": "SARS-CoV-2",
  "covid-19": "COVID-19, as in the 2020 papers",
  "close-sites": "Close places",
  "reduce-visits": "Go out less",
  "reduce-transmission": "Masks and hygiene",
  "cap-occupancy": "Limit crowds",
  "limit-contacts": "Limit contacts on a network",
  shield: "Shield the old",
  tracing: "Contact tracing",
  responses: "Sending home",
  prior_vaccination: "Earlier vaccination",
  positives: "Positive tests",
  admissions: "Hospital admissions",
  occupancy: "Patients in hospital",
  new: "New cases in each period",
  cumulative: "Running totals",
  prevalence: "Prevalence",
  "line-list": "One case in each row",
  "day-first": "Day first: 01/02 is 1 February",
  "month-first": "Month first: 01/02 is 2 January",
  "week-ending": "The week that ends on its date",
  "week-starting": "The week that starts on its date",
  "iso-week": "ISO week, Monday to Sunday",
  "mmwr-week": "MMWR week, Sunday to Saturday",
  "since-last-report": "All days since the last report",
  "ensemble-kalman": "Ensemble Kalman filter",
}));

const unitEnding = /(?<!^every)_((?:per_100k_)?per_(?:hour|day|week)|days|hours|minutes|seconds|years|km)$/;

/** @param {string} name A key or a choice. */
export function labelOf(name) {
  const words = name.replace(unitEnding, "").replace(/[_-]/g, " ");
  return names.get(name) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

/** The unit that ends a key's name, if one does. @param {string} key */
export const unitOf = key => key.match(unitEnding)?.[1].replace("100k_per", "100,000 a").replaceAll("_", " ") ?? "";

/** @param {number} number Large ones are rounded to whole numbers, and others to three digits. */
export const amount = number =>
  number.toLocaleString("en-GB", Math.abs(number) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });

/** @param {number} number @param {string} noun */
export const count = (number, noun) => `${amount(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @param {number} share */
export const percent = share => `${Number((100 * share).toFixed(2))}%`;

/** A value within a sentence. @param {Value | undefined} value @returns {string} */
export function textOf(value) {
  return Array.isArray(value) ? value.map(textOf).join(", ")
    : isTable(value) ? Object.entries(value).map(([key, inner]) => `${key.replaceAll("_", " ")} ${textOf(inner)}`).join(", ")
    : typeof value === "boolean" ? (value ? "yes" : "no")
    : typeof value === "number" && Number.isInteger(value) ? value.toLocaleString("en-GB")
    : `${value ?? ""}`;
}

/**
 * A number as people type it: 20,000, 20 000, 0,5 or 40%. Anything else stays text, which the scenario's check then refuses.
 * @param {string} text @returns {number | string}
 */
export function numberFrom(text) {
  const bare = text.replace(/[\s_'’]/g, "");
  const plain = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(bare) ? bare.replaceAll(",", "") : bare.replace(",", ".");
  const number = plain.endsWith("%") ? Number(`${plain.slice(0, -1)}e-2`) : Number(plain);
  return plain !== "" && Number.isFinite(number) ? number : text;
}
