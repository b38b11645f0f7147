// Dates as "2020-03-06", and the days between them. All is in UTC, where every day is as long as the next.
export const millisecondsPerDay = 86_400_000;

/** @param {unknown} value @returns {value is string} */
export const isDate = value => typeof value === "string" && /^\d{4}-\d\d-\d\d$/.test(value) && !isNaN(Date.parse(value));

/** @param {string} start @param {number} day */
export const dateOf = (start, day) =>
  new Date(Date.parse(start) + Math.min(Math.max(day, -1e5), 1e6) * millisecondsPerDay).toISOString().slice(0, 10);

/** The number of a day that is written either way. @param {string} start @param {unknown} day */
export const dayOf = (start, day) =>
  isDate(day) ? Math.round((Date.parse(day) - Date.parse(start)) / millisecondsPerDay)
  : typeof day === "number" ? day
  : undefined;

/** Such as "6 Mar". @param {string} date @param {Intl.DateTimeFormatOptions} [parts] */
export const shortDate = (date, parts = { day: "numeric", month: "short" }) =>
  new Date(date).toLocaleDateString("en-GB", { ...parts, timeZone: "UTC" });

/** Such as "6 March 2020". @param {string} date */
export const longDate = date => shortDate(date, { dateStyle: "long" });
