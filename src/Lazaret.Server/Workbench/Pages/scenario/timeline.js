// When each policy is in force. A bar and its ends can be dragged, and the ends also follow the arrow keys.
import { dateOf, isDate, longDate, shortDate } from "../lib/days.js";
import { focusOn, h } from "../lib/dom.js";
import { isOff, periodOf, periodText, policiesOf, titleOf } from "./policies.js";
/** @import { Slot } from "../form/slot.js" */

const mostTicks = 6;

/** @type {Record<string, number>} */
const daysByKey =
  { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -7, PageUp: 7, Home: -Infinity, End: Infinity };

/** Where a drag began. @type {{ x: number, dayWidth: number, from: number, to: number } | null} */
let grip = null;

/** @param {Slot} top @param {{ owner: Slot, name: string, color: string }[]} lanes */
export function timeline(top, lanes) {
  const days = Math.min(Math.max(Math.round(Number(top.child("days").inForce)) || 1, 1), 3660);
  const groups = lanes
    .map(lane => ({ ...lane, policies: policiesOf(lane.owner).filter(policy => !isOff(policy) && policy.knows("to")) }))
    .filter(lane => lane.policies.length > 0);
  const marks = ticks(top.start, days);
  const place = (/** @type {number} */ day) => `left: ${100 * day / days}%`;
  return groups.length > 0 && h("div", { class: "timeline", role: "group", "aria-label": "When the policies are in force" },
    h("div", { class: "scale", "aria-hidden": true }, marks.map(mark => h("span", { style: place(mark.day) }, mark.label))),
    groups.map(({ owner, name, color, policies }) => h("div", { key: owner.id, class: "lane", style: `--arm: ${color}` },
      h("h3", null, name),
      policies.map(policy => h("div", { key: policy.id, class: "stretch" },
        h("button", { type: "button", class: "link", onclick: () => open(policy) }, titleOf(policy)),
        bar(policy, days, name))))),
    h("p", { class: "help" }, "Drag a bar or its ends. With the keyboard, go to an end and use the arrow keys."));
}

/** @param {Slot} policy */
function open(policy) {
  policy.session.opened.add(policy.id);
  focusOn(`${policy.id}:fold`);
}

/** The first days of months, or in a short run every so many days. @param {string} start @param {number} days */
function ticks(start, days) {
  const all = Array.from({ length: Math.ceil(days * 0.93) }, (_, day) => ({ day, date: dateOf(start, day) }));
  const months = all.filter(({ date }) => date.endsWith("-01"));
  const marks = months.length >= 3 ? months : all.filter(({ day }) => days < 21 || day % 7 === 0);
  return marks.filter((_, i) => i % Math.ceil(marks.length / mostTicks) === 0)
    .map(({ day, date }) => ({ day, label: shortDate(date, days > 400 ? { month: "short", year: "numeric" } : undefined) }));
}

/** @param {Slot} policy @param {number} days @param {string} arm */
function bar(policy, days, arm) {
  const clamp = (/** @type {number} */ day, least = 0, most = days - 1) => Math.min(Math.max(day, least), most);
  const [first = 0, last = days - 1] = periodOf(policy);
  const from = clamp(first);
  const to = clamp(last, from);

  /** A day keeps the form in which it is written. @param {"from" | "to"} key @param {number} day */
  const move = (key, day) => {
    const end = policy.child(key);
    if (day !== (key === "from" ? from : to)) {
      end.set(isDate(end.value) ? dateOf(policy.start, day) : day, true);
    }
  };

  /** @param {(shift: number, held: { from: number, to: number }) => void} follow */
  const draggable = follow => ({
    onpointerdown: (/** @type {PointerEvent} */ event) => {
      const part = /** @type {HTMLElement} */ (event.currentTarget);
      grip = { x: event.clientX, dayWidth: (part.closest(".track")?.clientWidth ?? days) / days, from, to };
      part.setPointerCapture(event.pointerId);
    },
    onpointermove: (/** @type {PointerEvent} */ event) => {
      if (grip && /** @type {HTMLElement} */ (event.currentTarget).hasPointerCapture(event.pointerId)) {
        follow(Math.round((event.clientX - grip.x) / grip.dayWidth), grip);
      }
    },
  });

  /** @param {"from" | "to"} key @param {number} day @param {number} least @param {number} most */
  const handle = (key, day, least, most) => h("span", {
    class: `handle ${key}`,
    role: "slider",
    tabindex: 0,
    "aria-label": `${key === "from" ? "First" : "Last"} day of ${titleOf(policy)}, ${arm}`,
    "aria-valuemin": least,
    "aria-valuemax": most,
    "aria-valuenow": day,
    "aria-valuetext": longDate(dateOf(policy.start, day)),
    ...draggable((shift, held) => move(key, clamp(held[key] + shift, least, most))),
    onkeydown: (/** @type {KeyboardEvent} */ event) => {
      if (event.key in daysByKey) {
        event.preventDefault();
        move(key, clamp(day + daysByKey[event.key], least, most));
      }
    },
  });

  const whole = draggable((wanted, held) => {
    const shift = clamp(wanted, -held.from, days - 1 - held.to);
    move("from", held.from + shift);
    move("to", held.to + shift);
  });
  const style = `left: ${100 * from / days}%; width: ${100 * (to - from + 1) / days}%`;
  return h("div", { class: "track" }, h("div", { class: "bar", style },
    h("span", { class: "span", title: periodText(policy), ...whole }, periodText(policy) || "throughout"),
    handle("from", from, 0, to),
    handle("to", to, from, days - 1)));
}
