// Fields for keys that hold one value, or a list of plain ones.
import { catalogue, report, upload } from "../lib/api.js";
import { dateOf, dayOf, isDate } from "../lib/days.js";
import { h, withValue } from "../lib/dom.js";
import { listOf } from "../lib/values.js";
import { labelOf, numberFrom, percent, textOf, unitOf } from "../lib/words.js";
import { dateBox, field, fileButton, menu, textBox } from "./controls.js";
import { isPath, isShare, shapeOf } from "./shape.js";
/** @import { Child, Props } from "../lib/dom.js" */
/** @import { Value } from "../lib/types.js" */
/** @import { Choice } from "./controls.js" */
/** @import { Slot } from "./slot.js" */

/**
 * @typedef {object} Wording What a screen says better than the schema.
 * @property {string} [label]
 * @property {string} [help]
 * @property {string} [unit]
 * @property {{ min: number, max: number, step?: number, usual?: number }} [slider] Without a step, it is logarithmic.
 * @property {Child} [beside]
 */

/** @param {Slot} slot @param {Wording} [wording] */
export function valueField(slot, wording = {}) {
  const { shape, usual, inForce, key } = slot;
  const isDay = shape.isDate && shape.number && !shape.item;
  const day = isDay ? dayOf(slot.start, inForce) : undefined;
  const share = !isShare(shape) || shape.item ? undefined : typeof inForce === "number" ? `= ${percent(inForce)}` : "0 to 1";
  const fallback = usual === undefined || typeof usual === "object" ? "" : ` Default: ${textOf(usual)}.`;
  const issues = shape.item ? [...slot.issues, ...slot.items.flatMap(item => item.issues)] : slot.issues;
  return field({
    id: slot.id,
    label: wording.label ?? labelOf(key),
    help: wording.help ?? shape.help.replace("If absent", "If empty") + fallback,
    unit: wording.unit ?? (day !== undefined ? `day ${day}` : share ?? unitOf(key)),
    issues,
    isWide: shape.item !== undefined && knownNames(slot).length > 0,
  }, props => [control(slot, props, wording), wording.beside]);
}

/** @param {Slot} slot @param {Props} props @param {Wording} wording @returns {Child} */
function control(slot, props, wording) {
  const { shape } = slot;
  return shape.item ? (knownNames(slot).length > 0 ? ticks(slot, props) : commaList(slot, props))
    : slot.key === "country" ? countryMenu(slot, props)
    : shape.choices ? choiceMenu(slot, props, shape.choices)
    : shape.isDate ? dayBox(slot, props)
    : isPath(shape) && shape.help ? pathBox(slot, props)
    : shape.isText ? plainText(slot, props)
    : shape.number ? numberBox(slot, props, wording)
    : flagMenu(slot, props);
}

/**
 * A box that is emptied on the way to another value keeps its key until it is left, and so its line keeps its place.
 * @param {Slot} slot @param {Props} props @param {string} text @param {(text: string) => Value} read
 */
function typed(slot, props, text, read) {
  const onchange = withValue(left => left.trim() === "" && slot.set(undefined));
  return textBox({ ...props, onchange }, text, now => now.trim() !== "" && slot.set(read(now)));
}

/** @param {Slot} slot @param {Props} props */
function plainText(slot, props) {
  const shown = (/** @type {Value | undefined} */ value) => value === false ? "" : `${value ?? ""}`;
  return typed(slot, { ...props, placeholder: shown(slot.usual) }, shown(slot.value), text => text);
}

/** @param {Slot} slot @param {Props} props */
function pathBox(slot, props) {
  return [plainText(slot, props), fileButton("Choose…", file => upload(file).then(path => slot.set(path), report))];
}

/** @param {Slot} slot @param {Props} props @param {Wording} wording */
function numberBox(slot, props, { slider = isShare(slot.shape) ? { min: 0, max: 1, step: 0.01 } : undefined }) {
  const usual = typeof slot.usual === "number" ? slot.usual : slider?.usual;
  const box = typed(slot, { ...props, class: "figure", inputmode: "decimal", placeholder: textOf(usual) },
    textOf(slot.value), numberFrom);
  if (!slider) {
    return box;
  }
  const { min, max, step } = slider;
  const value = typeof slot.value === "number" ? slot.value : usual ?? min;
  const scale = step ? { min, max, step, value }
    : { min: 0, max: 100, step: 1, value: Math.round(100 * Math.log(value / min) / Math.log(max / min)) || 0 };
  const from = (/** @type {number} */ position) =>
    step ? position : Math.round(Number((min * (max / min) ** (position / 100)).toPrecision(2)));
  return [
    h("input", {
      type: "range",
      ...scale,
      "aria-labelledby": `${slot.id}:label`,
      "aria-valuetext": textOf(value),
      onpointerdown: (/** @type {{ target: HTMLElement }} */ { target }) => target.focus(),
      oninput: withValue(position => slot.set(from(Number(position)), true)),
    }),
    box,
  ];
}

/** A day that is written as a number stays one, and so goes on following the start. @param {Slot} slot @param {Props} props */
function dayBox(slot, props) {
  const { value, inForce, start } = slot;
  const date = typeof inForce === "number" ? dateOf(start, inForce) : isDate(inForce) ? inForce : "";
  return dateBox(props, date,
    chosen => slot.set(!chosen ? undefined : slot.shape.number && !isDate(value) ? dayOf(start, chosen) : chosen));
}

/** @param {Slot} slot @returns {Choice} */
const unset = slot => ["", slot.usual === undefined ? "Default" : `${labelOf(textOf(slot.usual))} (default)`];

/** @param {Slot} slot @param {Props} props @param {string[]} names */
function choiceMenu(slot, props, names) {
  /** @type {Choice[]} */
  const choices = names.map(name => [name, labelOf(name)]);
  return menu(props, [unset(slot), ...choices], textOf(slot.value), name => slot.set(name || undefined));
}

/** @param {Slot} slot @param {Props} props */
function flagMenu(slot, props) {
  return menu(props, [unset(slot), ["true", "Yes"], ["false", "No"]], `${slot.value ?? ""}`,
    chosen => slot.set(chosen === "" ? undefined : chosen === "true"));
}

/** @type {Choice[]} */
const countries =
  catalogue.countries.toSorted((one, other) => one[1].localeCompare(other[1], "en")).map(([code, name]) => [code, name]);

/** @param {Slot} slot @param {Props} props */
function countryMenu(slot, props) {
  const written = textOf(slot.value);
  const country = catalogue.countries.find(names => names.some(name => name.toLowerCase() === written.toLowerCase()));
  const none = slot.inherited === undefined ? "None: the papers' society" : "As in every arm";
  return menu(props, [["", none], ...countries], country?.[0] ?? written, code => slot.set(code || undefined));
}

/** The names that a list may hold, where they are known. @param {Slot} slot */
function knownNames(slot) {
  const siteTypes = slot.session.preview.good?.tables?.site_types?.type ?? [];
  return shapeOf(slot.shape.item ?? {}).choices ?? (/^site_types?$/.test(slot.key) ? siteTypes : []);
}

/** @param {Slot} slot @param {Props} props */
function ticks(slot, props) {
  const chosen = listOf(slot.inForce).map(String);
  const names = [...new Set([...knownNames(slot), ...chosen])];
  /** @param {string} toggled */
  const toggle = toggled => {
    const now = names.filter(name => chosen.includes(name) !== (name === toggled));
    slot.set(now.length > 0 ? now : undefined);
  };
  const tick = (/** @type {string} */ name) => h("label", { key: name },
    h("input", { type: "checkbox", checked: chosen.includes(name), onchange: () => toggle(name) }),
    labelOf(name));
  const group = { ...props, class: "ticks", role: "group", tabindex: -1, "aria-labelledby": `${slot.id}:label` };
  return h("div", group, names.map(tick));
}

/** @param {Slot} slot @param {Props} props */
function commaList(slot, props) {
  const areNames = shapeOf(slot.shape.item ?? {}).isText;
  /** @param {string} text @returns {Value} */
  const item = text => areNames ? text : text === "true" || (text !== "false" && numberFrom(text));
  const placeholder = listOf(slot.usual).join(", ") || "Separate with commas";
  return typed(slot, { ...props, placeholder }, listOf(slot.value).join(", "),
    text => text.split(",").map(part => part.trim()).filter(Boolean).map(item));
}
