// The arms as cards, below what all of them share.
import { button, card, fold, mistakes, textBox } from "../form/controls.js";
import { gistOf, removeButton } from "../form/tables.js";
import { colorOf } from "../lib/chart.js";
import { focusOn, h } from "../lib/dom.js";
import { isTable } from "../lib/values.js";
import { textOf } from "../lib/words.js";
import { addPolicyMenu, policiesOf, policyFold, policyKeys } from "./policies.js";
import { allSettings } from "./settings.js";
import { timeline } from "./timeline.js";
/** @import { Slot } from "../form/slot.js" */
/** @import { Table } from "../lib/types.js" */

const sharedColor = "#566472";

/** @param {Slot} top */
export function arms(top) {
  const list = top.child("arms");
  const own = list.items.filter(arm => isTable(arm.value));
  const lanes = own.map((arm, i) => ({ owner: arm, name: nameOf(arm), color: colorOf(i) }));
  const shared = own.length > 0 ? "In every arm" : "Policies";
  return card("Policies to compare", "An arm is one version of events. Each is compared with the first.",
    timeline(top, [{ owner: top, name: shared, color: sharedColor }, ...lanes]),
    h("div", { class: "arms" },
      h("section", { class: "arm shared", style: `--arm: ${sharedColor}`, "aria-label": shared },
        h("div", { class: "arm-head" }, h("h3", null, shared)),
        policyList(top, "Nothing is done."),
        h("div", { class: "row" }, addPolicyMenu(top))),
      own.map((arm, i) => armCard(arm, list, i))),
    h("div", { class: "row" }, button("+ Add an arm", () => addArm(list, {}, "new arm"), { id: "add-arm" })));
}

/** @param {Slot} arm */
const nameOf = arm => textOf(arm.child("name").value);

/** @param {Slot} owner @param {string} otherwise */
function policyList(owner, otherwise) {
  const policies = policiesOf(owner);
  return h("div", { class: "folds" },
    policies.length > 0 ? policies.map(policy => policyFold(policy, owner)) : h("p", { class: "help none" }, otherwise));
}

/** @param {Slot} arm @param {Slot} list @param {number} position */
function armCard(arm, list, position) {
  const name = arm.child("name");
  const taken = ["name", ...policyKeys];
  const others = arm.keys.filter(key => !taken.includes(key));
  const label = `Name of arm ${position + 1}`;
  return h("section", { key: arm.id, class: "arm", style: `--arm: ${colorOf(position)}`, "aria-label": `Arm ${position + 1}` },
    h("div", { class: "arm-head" },
      textBox({ id: name.id, "aria-label": label, "aria-invalid": name.holdsError, placeholder: label }, nameOf(arm),
        text => name.set(text)),
      position === 0 && h("span", { class: "tag" }, "the reference"),
      button("Copy", () => addArm(list, /** @type {Table} */ (arm.value), nameOf(arm)),
        { class: "link", "aria-label": `Copy ${nameOf(arm)}` }),
      removeButton(arm, nameOf(arm), "add-arm")),
    h("div", null, mistakes([...arm.issues, ...name.issues])),
    policyList(arm, "No policy of its own."),
    h("div", { class: "folds" }, fold(arm.session.opened, arm.id, {
      title: "Other differences",
      gist: gistOf(arm, taken) || h("i", null, "none"),
      isWrong: others.some(key => arm.child(key).holdsError),
    }, () => allSettings(arm, taken))),
    h("div", { class: "row" }, addPolicyMenu(arm)));
}

/** @param {Slot} list @param {Table} contents @param {string} wanted */
function addArm(list, contents, wanted) {
  const names = list.items.map(nameOf);
  let name = wanted;
  for (let number = 2; names.includes(name); number++) {
    name = `${wanted} ${number}`;
  }
  // The first arm of all needs another to be compared with.
  if (names.length === 0) {
    list.set([{ name: "baseline" }, { ...contents, name }]);
  } else {
    list.child(names.length).set({ ...contents, name });
  }
  focusOn(list.child(Math.max(1, names.length)).child("name").id);
}
