// What a key may hold, read from the scenarios' JSON Schema.
import { catalogue } from "../lib/api.js";
import { isTable } from "../lib/values.js";
/** @import { Schema, Value } from "../lib/types.js" */

/**
 * @typedef {object} Shape Each member is one way to write the key.
 * @property {string} help
 * @property {Value} [usual] Its default.
 * @property {{ isWhole: boolean, min?: number, max?: number }} [number]
 * @property {string[]} [choices]
 * @property {boolean} [isText]
 * @property {boolean} [isDate]
 * @property {boolean} [isFlag]
 * @property {boolean} [canBeOff]
 * @property {Schema[]} tables One, or one for each kind.
 * @property {Schema} [item] That of a list.
 * @property {Schema} [entry] That of a table whose keys the user chooses.
 */

/** @type {WeakMap<Schema, Shape>} */
const shapes = new WeakMap();

/** @param {Schema} schema @returns {Shape} */
export function shapeOf(schema) {
  const shape = shapes.get(schema) ?? add({ help: "", tables: [] }, schema);
  shapes.set(schema, shape);
  return shape;
}

/** For a key that the schema does not know. @param {Value | undefined} value @returns {Schema} */
export function schemaLike(value) {
  return isTable(value) ? { type: "object" }
    : Array.isArray(value) ? { type: "array", items: schemaLike(value[0] ?? 0) }
    : { type: typeof value };
}

/** The value of `kind` that selects a table, if one does. @param {Schema} table */
export const kindOf = table => /** @type {string | undefined} */ (table.properties?.kind?.const);

/** @param {Shape} shape */
export const isShare = shape => shape.number?.min === 0 && shape.number.max === 1 && !shape.number.isWhole;

/** Names take numbers too, so text alone is the path of a file. @param {Shape} shape */
export const isPath = shape => shape.isText === true && !shape.number;

/** @param {Shape} shape @param {Schema} schema @returns {Shape} */
function add(shape, schema) {
  shape.help ||= schema.description ?? "";
  shape.usual ??= schema.default;
  if (schema.$ref) {
    add(shape, schema.$ref.split("/").slice(1).reduce((within, name) => Reflect.get(within, name), catalogue.schema));
  }
  schema.anyOf?.forEach(option => add(shape, option));
  shape.choices ??= schema.enum;
  shape.item ??= schema.items;
  shape.canBeOff ||= schema.const === false || schema.type === "boolean";
  shape.isFlag ||= schema.type === "boolean";
  shape.isText ||= schema.type === "string" && !schema.pattern;
  shape.isDate ||= schema.pattern?.startsWith("^\\d{4}");
  if (schema.type === "number" || schema.type === "integer") {
    shape.number = { isWhole: schema.type === "integer", min: schema.minimum, max: schema.maximum };
  }
  if (schema.properties) {
    shape.tables.push(schema);
  } else if (schema.type === "object") {
    shape.entry = schema.additionalProperties || {};
  }
  return shape;
}
