// The options of a forecast and a scoring, by their flags: a label, a help text, and what holds if nothing is chosen.

/** @type {Record<string, { label: string, help?: string, usual?: string, implied?: string, unit?: string }>} */
export const options = {
  cases: { label: "Counts", help: "A table with dates and daily or weekly counts, as you have it." },
  contacts: { label: "Contacts", help: "Who met whom: the columns start, end, a, b, or a sensor's list of t, i, j." },
  observations: { label: "Tests and symptoms", help: "The columns person, time, kind, result." },
  people: { label: "People", help: "Optional: the column person, with any of age, sex and other traits." },
  disease: { label: "Disease", help: "It gives the generation time and the delays.", usual: "Choose…" },
  outcome: {
    label: "What is counted",
    help: "It also finds a publisher's usual column.",
    usual: "Positive tests",
    implied: "positives",
  },
  population: { label: "Population", help: "The people among whom the counts arose.", unit: "people" },
  weeks: { label: "Look ahead", help: "From 1 to 12.", usual: "4", unit: "weeks" },
  season: {
    label: "Season",
    help: "With less than a year of counts, give their hemisphere.",
    usual: "From the earlier years",
    implied: "auto",
  },
  "as-of": { label: "As of", help: "Nothing later is used. If empty, all is." },
  threshold: { label: "Threshold", help: "Gives the chance of passing this number, such as the beds that you have." },
  where: { label: "Rows to read" },
  column: { label: "Column of counts" },
  "date-column": { label: "Column of dates" },
  counts: { label: "The numbers are" },
  period: { label: "Each count covers" },
  "date-order": { label: "Order in dates" },
  method: {
    label: "Method",
    help: "Sampling gives each person a probability, and their likeliest sources.",
    usual: "Sampling (recommended)",
    implied: "sampling",
  },
  "step-seconds": { label: "One step of time", help: "If plain numbers count steps.", usual: "1", unit: "seconds" },
  "record-seconds": { label: "One row lasts", help: "For a sensor's list of t, i, j.", usual: "20", unit: "seconds" },
  set: { label: "Setting" },
};

/** @param {string} option */
export const optionLabel = option => Object.hasOwn(options, option) ? options[option].label : `--${option}`;
