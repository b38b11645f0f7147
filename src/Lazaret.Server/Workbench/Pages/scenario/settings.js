// Every setting of the scenario or of an arm, in folds, with a search.
import { fold, textBox } from "../form/controls.js";
import { isPlain, removeButton, setting, settings } from "../form/tables.js";
import { h, redraw } from "../lib/dom.js";
import { labelOf } from "../lib/words.js";
/** @import { Slot } from "../form/slot.js" */

const mostFound = 20;
const placeholder = "Find a setting, such as “beds” or “waning”";

/** What has been typed in each search box. @type {Map<string, string>} */
const searches = new Map();

/** @param {Slot} owner @param {string[]} taken The keys that have their forms elsewhere. */
export function allSettings(owner, taken) {
  const search = searches.get(owner.id) ?? "";
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const keys = owner.keys.filter(key => !taken.includes(key));
  return [
    textBox({ type: "search", class: "search", "aria-label": "Find a setting", placeholder }, search, text => {
      searches.set(owner.id, text);
      redraw();
    }),
    words.length > 0 ? found(owner, words) : listed(owner, keys),
  ];
}

/** @param {Slot} owner @param {string[]} keys */
function listed(owner, keys) {
  const known = keys.filter(key => owner.knows(key)).map(key => owner.child(key));
  const plain = known.filter(isPlain);
  const head = {
    title: "General",
    gist: h("i", null, plain.map(slot => labelOf(slot.key).toLowerCase().replace(/,.*/, "")).join(", ")),
    isWrong: plain.some(slot => slot.holdsError),
  };
  return h("div", { key: "listed" },
    h("div", { class: "fields" }, keys.filter(key => !owner.knows(key)).map(key =>
      setting(owner.child(key), removeButton(owner.child(key), key), key))),
    h("div", { class: "folds" },
      fold(owner.session.opened, `${owner.id}:general`, head, () => settings(owner, plain.map(slot => slot.key))),
      known.filter(slot => !isPlain(slot)).sort((one, other) => labelOf(one.key).localeCompare(labelOf(other.key), "en"))
        .map(slot => setting(slot))));
}

/** @param {Slot} owner @param {string[]} words */
function found(owner, words) {
  /** @param {Slot} slot @returns {Slot[]} */
  const within = slot => slot.keys.filter(key => key !== "arms").map(key => slot.child(key)).flatMap(child =>
    [child, ...child.shape.item ? child.items.flatMap(within) : child.path.length < 6 ? within(child) : []]);
  /** @param {Slot} slot */
  const trail = slot =>
    slot.path.slice(owner.path.length).map(step => typeof step === "number" ? step + 1 : labelOf(step)).join(" › ");
  const matches = within(owner).filter(slot => {
    const text = `${slot.key} ${labelOf(slot.key)} ${slot.shape.help} ${words.length > 1 ? trail(slot) : ""}`.toLowerCase();
    return words.every(word => text.includes(word)) && !(slot.key === "kind" && !slot.shape.choices);
  });
  const shown = matches.slice(0, mostFound).map((slot, i) => slot.shownIn(`${owner.id}:found-${i}`));
  return h("div", { key: "found" },
    h("p", { class: "help", role: "status" }, matches.length === 0 ? "No setting has these words."
      : matches.length > mostFound ? `The first ${mostFound} of ${matches.length}. Add a word to narrow them down.` : ""),
    h("div", { class: "fields" }, shown.filter(isPlain).map(slot => setting(slot, null, trail(slot)))),
    h("div", { class: "folds" }, shown.filter(slot => !isPlain(slot)).map(slot => setting(slot, null, trail(slot)))));
}
