// The few settings that nearly everyone changes.
import { card } from "../form/controls.js";
import { valueField } from "../form/values.js";
import { h } from "../lib/dom.js";
import { at, isTable } from "../lib/values.js";
/** @import { Slot } from "../form/slot.js" */

/** @param {Slot} top */
export function basics(top) {
  const institution = top.child("institution");
  const isInstitution = isTable(institution.value);
  const seeds = top.child("seeds");
  const disease =
    valueField(top.child("disease").child("preset"), { label: "Disease", help: "Its course, from published studies." });
  const typical = top.child("disease").child("typical_r0").inForce;
  const hasTypical = typeof typical === "number" && (isInstitution || top.child("country").value !== undefined);
  const place = isInstitution ? [disease, members(institution), coverage(top)] : town(top, disease);
  return card(isInstitution ? "The place and the disease" : "The town and the disease", "", h("div", { class: "fields" },
    place,
    valueField(top.child("r0"), {
      help: `The people whom one case infects if nothing is done.${hasTypical ? " If empty, the disease's own." : ""}`,
      slider: { min: 0.5, max: hasTypical && typical > 5 ? 20 : 6, step: 0.1, usual: hasTypical ? typical : undefined },
    }),
    valueField(seeds.child("exposed"), { label: "First cases", unit: "people", help: "Infected on the first day." }),
    valueField(seeds.child("imports_per_100k_per_week"), { help: "Infections that keep arriving." }),
    valueField(top.child("start"), { label: "First day", help: "" }),
    valueField(top.child("days"), { label: "Length", unit: "days", help: "" })));
}

/** @param {Slot} top @param {import("../lib/dom.js").View} disease */
function town(top, disease) {
  const isNetwork = top.child("model").value === "network";
  const people = isNetwork ? top.child("network").child("people") : top.child("population");
  const usual = top.session.preview.good?.tables?.arms?.people[0];
  return [
    !isNetwork && valueField(top.child("country"), { help: "It gives the ages, households, schools and work." }),
    disease,
    valueField(people,
      { label: "Size", unit: "people", help: "A smaller town answers sooner.", slider: { min: 1000, max: 500_000, usual } }),
  ];
}

/** @param {Slot} institution */
function members(institution) {
  return at(institution.value, "kind") === "school"
    ? valueField(institution.child("pupils"), { help: "Their teachers are added.", slider: { min: 30, max: 3000 } })
    : valueField(institution.child("residents"), { help: "Their carers are added.", slider: { min: 10, max: 500 } });
}

/** @param {Slot} top */
function coverage(top) {
  const slot = top.child("prior_vaccination").child(0).child("coverage");
  return slot.parent?.value !== undefined && !isTable(slot.value)
    && valueField(slot, { label: "Already vaccinated", help: "The share who were vaccinated before the first day." });
}
