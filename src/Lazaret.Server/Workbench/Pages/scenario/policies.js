// The settings that are policies, which an arm's card lists and the timeline draws.
import { actionMenu, button, fold, mistakes } from "../form/controls.js";
import { kindOf, shapeOf } from "../form/shape.js";
import { append, blank, gistOf, keysOf, removeButton, settings } from "../form/tables.js";
import { dateOf, dayOf, shortDate } from "../lib/days.js";
import { focusOn, h, redraw } from "../lib/dom.js";
import { at } from "../lib/values.js";
import { labelOf, textOf } from "../lib/words.js";
/** @import { Slot } from "../form/slot.js" */
/** @import { Table } from "../lib/types.js" */

export const policyKeys =
  ["measures", "testing", "tracing", "quarantine", "screening", "responses", "vaccination", "prior_vaccination"];

/** What a new policy begins with, by its kind or key, so that it does something at once. @type {Record<string, Table>} */
const beginnings = {
  "close-sites": { site_types: ["education"] },
  "reduce-visits": { by: 0.4 },
  "reduce-transmission": { by: 0.3 },
  "cap-occupancy": { max_people: 20 },
  testing: { symptomatic_share: 0.8, delay_hours: 24 },
  tracing: { adoption: 0.6 },
  quarantine: { days: 10, household: true },
  screening: { weekdays: ["mon", "thu"], sensitivity: 0.7 },
  responses: { send_home: "group", days: 10, trigger: ["symptoms"] },
  vaccination: { doses_per_day: 200, doses: [{ against_infection: 0.7, against_severe: 0.7 }] },
  prior_vaccination: { coverage: 0.6, against_infection: 0.7 },
};

/** An arm's campaigns replace the base's, so that an empty list means none. @param {Slot} policy */
export const isOff = ({ value, key }) =>
  value === false || (key.endsWith("vaccination") && Array.isArray(value) && value.length === 0);

/** @param {Slot} owner The scenario, or an arm. */
export function policiesOf(owner) {
  return policyKeys.map(key => owner.child(key))
    .flatMap(slot => slot.value === undefined ? [] : Array.isArray(slot.value) && !isOff(slot) ? slot.items : [slot]);
}

/** @param {Slot} policy */
export function titleOf(policy) {
  const key = `${policy.path.findLast(step => typeof step === "string")}`;
  const title = labelOf(key === "measures" ? textOf(at(policy.value, "kind") ?? key) : key);
  return isOff(policy) ? `No ${title.toLowerCase()}` : title;
}

/** Its first and last days, as far as they are given. @param {Slot} policy */
export const periodOf = policy => ["from", "to"].map(key => dayOf(policy.start, policy.child(key).inForce));

/** @param {Slot} policy */
export function periodText(policy) {
  const [from, to] = periodOf(policy).map(day => day === undefined ? "" : shortDate(dateOf(policy.start, day)));
  return from && to ? `${from} to ${to}` : from ? `from ${from}` : to ? `until ${to}` : "";
}

/** @param {Slot} policy @param {Slot} owner */
export function policyFold(policy, owner) {
  const title = titleOf(policy);
  const gist = isOff(policy) ? "" : [gistOf(policy, ["from", "to"]), periodText(policy)].filter(Boolean).join(" · ");
  const beside = removeButton(policy, title, `${owner.id}:add:open`);
  return fold(policy.session.opened, policy.id, { title, gist, isWrong: policy.holdsError, beside },
    () => isOff(policy) ? h("p", { class: "help" }, "This arm switches off what the others have.") : policyForm(policy));
}

/** @param {Slot} policy */
function policyForm(policy) {
  const { opened } = policy.session;
  const period = ["from", "to"].filter(key => policy.knows(key));
  const own = keysOf(policy).filter(key => !period.includes(key));
  const all = [...own, ...period];
  const wanted = [own[0], ...period, ...policy.table?.required ?? []];
  // A field that has been shown stays, even while it is empty.
  all.map(key => policy.child(key)).filter(child => child.value !== undefined || child.holdsError)
    .forEach(child => opened.add(`${child.id}:shown`));
  const few = all.filter(key => wanted.includes(key) || opened.has(`${policy.child(key).id}:shown`));
  const showsAll = opened.has(`${policy.id}:all`);
  const toggle = () => {
    opened[showsAll ? "delete" : "add"](`${policy.id}:all`);
    redraw();
  };
  return [
    h("p", { class: "help" }, policy.table?.properties?.kind?.const ? policy.child("kind").shape.help : policy.shape.help),
    h("div", null, mistakes([...policy.issues, ...all.includes("kind") ? [] : policy.child("kind").issues])),
    settings(policy, showsAll ? all : few),
    few.length < all.length
      && button(showsAll ? "Fewer settings" : `All ${all.length} settings`, toggle, { class: "link", "aria-expanded": showsAll }),
  ];
}

/** @param {Slot} owner */
export function addPolicyMenu(owner) {
  const isNetwork = owner.child("model").inForce === "network";
  const actions = policyKeys.map(key => owner.child(key)).flatMap(slot => {
    if (!slot.shape.item) {
      return slot.value ? [] : [{ label: labelOf(slot.key), help: slot.shape.help, act: () => switchOn(slot) }];
    }
    return shapeOf(slot.shape.item).tables
      .filter(table => !kindOf(table) || isNetwork !== Object.hasOwn(table.properties ?? {}, "sites"))
      .map(table => ({
        label: labelOf(kindOf(table) ?? slot.key),
        help: (kindOf(table) ? table.properties?.kind.description ?? "" : slot.shape.help).replace(/(?<=\.) .*/, ""),
        act: () => append(slot, { ...blank(table), ...beginnings[kindOf(table) ?? slot.key] }),
      }));
  });
  return actionMenu(`${owner.id}:add`, "+ Add a policy", actions);
}

/** @param {Slot} slot */
function switchOn(slot) {
  slot.set(slot.inherited ? {} : beginnings[slot.key]);
  slot.session.opened.add(slot.id);
  focusOn(`${slot.id}:fold`);
}
