// One key of the scenario, written or not: what it holds, what it may hold, and how to change it.
import { catalogue } from "../lib/api.js";
import { isDate } from "../lib/days.js";
import { at, isSame, isTable, listOf, startsWith } from "../lib/values.js";
import { kindOf, schemaLike, shapeOf } from "./shape.js";
/** @import { Session } from "../lib/session.js" */
/** @import { Path, Schema, Value } from "../lib/types.js" */

/** @param {Path} path @param {string} [scope] */
export const idOf = (path, scope = "key") => [scope, ...path].map(encodeURIComponent).join("/");

export class Slot {
  #schema;
  /** @type {string} */
  scope;

  /**
   * @param {Session} session
   * @param {Slot | null} parent
   * @param {Path} path
   * @param {Schema} schema
   * @param {Value | undefined} value
   * @param {Value | undefined} [inherited] What holds while it is not written: the base scenario's value, or a preset's.
   * @param {string} [scope] Tells apart the ids of forms that show the same key.
   */
  constructor(session, parent, path, schema, value, inherited, scope) {
    this.session = session;
    this.parent = parent;
    this.path = path;
    this.#schema = schema;
    this.shape = shapeOf(schema);
    this.value = value;
    this.inherited = inherited;
    this.key = `${path.at(-1)}`;
    this.scope = scope ?? parent?.scope ?? "key";
  }

  /** @param {Session} session */
  static top = session => new Slot(session, null, [], catalogue.schema, session.values);

  get id() {
    return idOf(this.path, this.scope);
  }

  /** What holds if nothing is written. */
  get usual() {
    return this.inherited ?? this.shape.usual;
  }

  get inForce() {
    return this.value ?? this.usual;
  }

  /** The schema of its table, which may depend on its kind. */
  get table() {
    const { tables } = this.shape;
    return tables.length > 1 ? tables.find(table => kindOf(table) === at(this.value, "kind")) : tables.at(0);
  }

  /** The keys that its table may have, and then any others that it has. */
  get keys() {
    return [...new Set([...Object.keys(this.table?.properties ?? {}), ...isTable(this.value) ? Object.keys(this.value) : []])];
  }

  get items() {
    return listOf(this.value).map((_, position) => this.child(position));
  }

  get issues() {
    return this.session.issues.filter(issue => issue.path && isSame(issue.path, this.path));
  }

  get holdsError() {
    return this.session.issues.some(issue => issue.is_error && issue.path && startsWith(issue.path, this.path));
  }

  /** The date of day 0. */
  get start() {
    const written = this.session.values.start;
    return isDate(written) ? written : `${catalogue.schema.properties?.start.default}`;
  }

  /** The key that a single value is short for, as `disease = "measles"` is for a preset. */
  get #shortKey() {
    const keys = Object.keys(this.table?.properties ?? {});
    return this.shape.choices ? "preset" : this.shape.isText ? "file" : this.shape.isDate ? keys[0] : undefined;
  }

  /** The same key, for another form. @param {string} scope */
  shownIn(scope) {
    return new Slot(this.session, this.parent, this.path, this.#schema, this.value, this.inherited, scope);
  }

  /** @param {string} key */
  knows(key) {
    return Object.hasOwn(this.table?.properties ?? {}, key);
  }

  /** @param {string | number} step @returns {Slot} */
  child(step) {
    const value = typeof step === "number" ? listOf(this.value)[step] : at(this.#asTable(this.value), step);
    const known =
      typeof step === "number" ? this.shape.item : this.knows(step) ? this.table?.properties?.[step] : this.shape.entry;
    const schema = known && Object.keys(known).length > 0 ? known : schemaLike(value);
    return new Slot(this.session, this, [...this.path, step], schema, value, this.#inheritedAt(step));
  }

  /** @param {Value | undefined} value Nothing removes the key. @param {boolean} [isDragging] */
  set(value, isDragging) {
    const { parent, key } = this;
    const isItem = typeof this.path.at(-1) === "number";
    if (value === this.value) {
      return;
    }
    if (parent && !isItem && !isTable(parent.value) && key === parent.#shortKey) {
      parent.set(value, isDragging);
    } else if (parent && value !== undefined && typeof parent.value !== "object") {
      // What is above it is absent, switched or written in short, and must first be spelt out.
      const others = isItem ? listOf(parent.value) : parent.#asTable(parent.value);
      parent.set(Array.isArray(others) ? others.toSpliced(Number(key), 1, value) : { ...others, [key]: value }, isDragging);
    } else {
      this.session.edit(this.path, value, isDragging);
    }
  }

  /** @param {Value | undefined} value */
  #asTable(value) {
    const key = this.#shortKey;
    return isTable(value) ? value : key && value !== undefined && typeof value !== "boolean" ? { [key]: value } : {};
  }

  /** @param {string | number} step */
  #inheritedAt(step) {
    const { values, preview } = this.session;
    if (typeof step === "number") {
      return this.path.length === 1 && this.key === "arms" ? values : undefined;
    }
    // The schema's defaults are those of one preset only.
    const ofPreset =
      this.knows("preset") && this.path.length === 1 ? at(at(preview.good?.resolved ?? {}, this.key), step) : undefined;
    return at(this.#asTable(this.inherited), step) ?? ofPreset;
  }
}
