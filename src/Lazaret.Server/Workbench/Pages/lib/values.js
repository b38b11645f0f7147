// Trees of values, as a scenario's TOML gives them.
/** @import { Path, Table, Value } from "./types.js" */

/** @param {unknown} value @returns {value is Table} */
export const isTable = value => typeof value === "object" && value !== null && !Array.isArray(value);

/** @param {Value | undefined} value @param {string | number} step @returns {Value | undefined} */
export const at = (value, step) =>
  typeof value === "object" && Object.hasOwn(value, step) ? /** @type {Table} */ (value)[step] : undefined;

/** A single value stands for a list of one. @param {Value | undefined} value @returns {Value[]} */
export const listOf = value => Array.isArray(value) ? value : value === undefined || value === false ? [] : [value];

/** @param {Path} path @param {Path} start */
export const startsWith = (path, start) => start.every((step, i) => step === path[i]);

/** @param {Path} path @param {Path} other */
export const isSame = (path, other) => path.length === other.length && startsWith(path, other);

/**
 * A copy with one value changed, or without it, as the server will have it in a moment.
 * @param {Value | undefined} tree @param {Path} path @param {Value | undefined} value @returns {Value | undefined}
 */
export function changed(tree, [step, ...rest], value) {
  if (step === undefined || (tree === undefined && value === undefined)) {
    return value;
  }
  const inner = changed(at(tree, step), rest, value);
  if (typeof step === "number") {
    return listOf(tree).toSpliced(step, 1, ...inner === undefined ? [] : [inner]);
  }
  const entries = Object.entries({ ...isTable(tree) ? tree : {}, [step]: inner });
  return Object.fromEntries(entries.filter(entry => entry[1] !== undefined));
}
