// The form for any key, made from its schema alone. Tables and lists of tables fold away.
import { focusOn, h, redraw } from "../lib/dom.js";
import { at, isTable, listOf } from "../lib/values.js";
import { count, labelOf, percent, textOf, unitOf } from "../lib/words.js";
import { actionMenu, button, fold, mistakes, prose } from "./controls.js";
import { isShare, kindOf, shapeOf } from "./shape.js";
import { valueField } from "./values.js";
/** @import { Child, View } from "../lib/dom.js" */
/** @import { Schema, Table, Value } from "../lib/types.js" */
/** @import { Slot } from "./slot.js" */

/** @param {Slot} slot */
const isListOfTables = slot => slot.shape.item !== undefined && shapeOf(slot.shape.item).tables.length > 0;

/** Whether its form is one field, and no fold. @param {Slot} slot */
export const isPlain = slot => slot.shape.tables.length === 0 && !isListOfTables(slot)
  && !(slot.shape.entry && (isTable(slot.value) || !slot.shape.number))
  && !listOf(Array.isArray(slot.value) ? slot.value : []).some(item => typeof item === "object");

/** @param {Slot} slot @param {Child} [beside] @param {string} [title] @returns {View} */
export function setting(slot, beside, title = labelOf(slot.key)) {
  const { shape, session, id } = slot;
  if (isPlain(slot)) {
    const split = shape.entry && button("By group", () => splitByGroup(slot), { class: "link" });
    return valueField(slot, { label: title, beside: [split, beside] });
  }
  const head = { title, gist: gistOf(slot) || h("i", null, prose(shape.help)), isWrong: slot.holdsError, beside };
  return fold(session.opened, id, head, () => [
    gistOf(slot) && h("p", { class: "help" }, prose(shape.help)),
    h("div", null, mistakes(slot.issues)),
    shape.item ? list(slot) : shape.entry ? entries(slot) : table(slot),
  ]);
}

/** Fields side by side, and the folds below them. @param {Slot} slot @param {string[]} keys */
export function settings(slot, keys) {
  const children = keys.map(key => slot.child(key));
  /** @param {Slot} child */
  const form = child => slot.knows(child.key) ? setting(child) : setting(child, removeButton(child, child.key), child.key);
  return [
    h("div", { class: "fields" }, children.filter(isPlain).map(form)),
    h("div", { class: "folds" }, children.filter(child => !isPlain(child)).map(form)),
  ];
}

/** The keys of a table that have a form. Its kind does not, since the others depend on it. @param {Slot} slot */
export const keysOf = slot => slot.keys.filter(key => !(key === "kind" && slot.table && kindOf(slot.table)));

/** What is written in a table or list, in a few words. @param {Slot} slot @param {string[]} [without] @returns {string} */
export function gistOf(slot, without = []) {
  if (Array.isArray(slot.value)) {
    return count(slot.value.length, "item");
  }
  if (!isTable(slot.value)) {
    return typeof slot.value === "boolean" ? (slot.value ? "on" : "off") : textOf(slot.value);
  }
  return keysOf(slot).filter(key => !without.includes(key)).map(key => slot.child(key)).filter(child => child.value !== undefined)
    .map(({ key, value, shape }) => {
      const text = isShare(shape) && typeof value === "number" ? percent(value) : textOf(value);
      const label = labelOf(key).toLowerCase();
      return key === "site_types" ? text : isTable(value) ? `${label} (${text})` : `${label} ${text} ${unitOf(key)}`.trim();
    })
    .join(" · ");
}

/** @param {Slot} slot @param {string} name @param {string} [next] The id of what then gets the focus. */
export const removeButton = (slot, name, next = `${slot.parent?.id}:fold`) => button("Remove", () => {
  // A list goes with its last item, since an empty one in an arm would switch off the base's.
  const { parent } = slot;
  const isLast = parent !== null && Array.isArray(parent.value) && parent.value.length === 1;
  slot.session.opened.delete(slot.id);
  (isLast ? parent : slot).set(undefined);
  focusOn(next);
}, { class: "link", "aria-label": `Remove ${name}` });

/** Adds an item to a list, and opens it. @param {Slot} slot @param {Value} value */
export function append(slot, value) {
  const item = slot.child(slot.items.length);
  item.set(value);
  slot.session.opened.add(item.id);
  focusOn(`${item.id}:fold`);
}

/** A new table, with nothing but its kind. The check then asks for what else it needs. @param {Schema} table @returns {Table} */
export const blank = table => kindOf(table) ? { kind: kindOf(table) } : {};

/** @param {Slot} slot */
function splitByGroup(slot) {
  slot.set({ other: typeof slot.inForce === "number" ? slot.inForce : 0 });
  slot.session.opened.add(slot.id);
  focusOn(`${slot.id}:fold`);
}

/** @param {Slot} slot */
function table(slot) {
  const { shape, inherited } = slot;
  const isInherited = inherited !== undefined && inherited !== false;
  const isOn = slot.value === undefined ? isInherited : slot.value !== false;
  const hasSwitch = shape.isFlag && !shape.choices;
  const toggle = () => slot.set(isOn ? (isInherited ? false : undefined) : (isInherited ? undefined : {}));
  return [
    hasSwitch && h("label", { class: "switch" },
      h("input", { type: "checkbox", role: "switch", checked: isOn, onchange: toggle }), "In use"),
    (isOn || !hasSwitch) && h("div", null, settings(slot, keysOf(slot))),
  ];
}

/** @param {Slot} slot */
function list(slot) {
  const { tables } = shapeOf(slot.shape.item ?? {});
  const kinds = tables.map(kind => ({
    label: labelOf(kindOf(kind) ?? ""),
    help: kind.properties?.kind?.description,
    act: () => append(slot, blank(kind)),
  }));
  return [
    h("div", { class: "folds" }, slot.items.map((item, i) => {
      const name = at(item.value, "kind") ?? at(item.value, "name");
      const title = name === undefined ? `Number ${i + 1}` : labelOf(textOf(name));
      return setting(item, removeButton(item, title), title);
    })),
    h("div", { class: "row" },
      kinds.length > 1 ? actionMenu(`${slot.id}:add`, "+ Add one", kinds) : button("+ Add one", () => append(slot, {}))),
  ];
}

/** A table whose keys the user chooses, such as site types or the first years of age bands. @param {Slot} slot */
function entries(slot) {
  const entry = shapeOf(slot.shape.entry ?? {});
  /** @param {SubmitEvent} event */
  const add = event => {
    const form = /** @type {HTMLFormElement} */ (event.target);
    const child = slot.child(`${new FormData(form).get("name")}`.trim());
    event.preventDefault();
    form.reset();
    child.set(child.value ?? (entry.tables.length > 0 ? {} : entry.isText ? "" : entry.number ? entry.number.min ?? 0 : []));
    slot.session.opened.add(child.id);
    redraw();
  };
  return [
    settings(slot, slot.keys),
    h("form", { class: "row", onsubmit: add },
      h("input", { type: "text", name: "name", required: true, "aria-label": "Name to add",
        placeholder: entry.number ? "Site type, or first age of a band" : "Name" }),
      h("button", { class: "quiet" }, "+ Add"),
      slot.shape.number && button("One number for all", () => slot.set(at(slot.value, "other")), { class: "link" })),
  ];
}
