// The two charts of the outbreak's course. The reports' chart library needs inline styles, which this page forbids.

/**
 * @typedef {object} Day
 * @property {string} date
 * @property {number} tests
 * @property {number} new_cases
 * @property {number} [infectious]
 * @property {number} [infectious_low]
 * @property {number} [infectious_high]
 */

const HEIGHT = 230, TOP = 14, BOTTOM = 26, LEFT = 46, RIGHT = 12, LABEL_WIDTH = 64, WIDEST_BAR = 28;

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...(Node | string)} children */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, `${value}`));
  made.append(...children);
  return made;
}

/** A whole step of 1, 2 or 5 times a power of ten, of which five at most reach a count. @param {number} most */
function stepFor(most) {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(most / 5)));
  return power * ([1, 2, 5].find(factor => 5 * factor * power >= most) ?? 10);
}

/** @param {string} date A date, or "day 3". */
const shortDate = date => date.startsWith("day")
  ? date
  : new Date(date).toLocaleDateString("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });

/** Replaces a figure's chart by empty axes. @param {HTMLElement} figure @param {Day[]} days @param {number} most */
function axes(figure, days, most) {
  const holder = /** @type {HTMLElement} */ (figure.querySelector(".chart"));
  const width = Math.max(holder.clientWidth, 240);
  const step = stepFor(most);
  const top = step * Math.max(1, Math.ceil(most / step));
  const dayWidth = (width - LEFT - RIGHT) / days.length;
  const x = (/** @type {number} */ day) => LEFT + (day + 0.5) * dayWidth;
  const y = (count = 0) => HEIGHT - BOTTOM - count / top * (HEIGHT - TOP - BOTTOM);
  const label = figure.querySelector("h3")?.textContent ?? "";
  const svg = shape("svg", { "viewBox": `0 0 ${width} ${HEIGHT}`, "role": "img", "aria-label": label });
  for (let count = 0; count <= top; count += step) {
    svg.append(
      shape("line", { class: "grid", x1: LEFT, x2: width - RIGHT, y1: y(count), y2: y(count) }),
      shape("text", { "x": LEFT - 8, "y": y(count) + 4, "text-anchor": "end" }, count.toLocaleString("en")));
  }
  for (let day = days.length - 1; day >= 0; day -= Math.ceil(LABEL_WIDTH / dayWidth)) {
    svg.append(shape("text", { "x": x(day), "y": HEIGHT - 6, "text-anchor": "middle" }, shortDate(days[day].date)));
  }
  holder.replaceChildren(svg);
  return { svg, x, y, dayWidth };
}

/** @param {HTMLElement} figure @param {Day[]} days */
export function drawInfectious(figure, days) {
  const { svg, x, y } = axes(figure, days, Math.max(...days.flatMap(day => [day.infectious_high ?? 0, day.infectious ?? 0])));
  const points = (/** @type {(day: Day) => number | undefined} */ count) => days.map((day, i) => `${x(i)},${y(count(day))}`);
  const band = [...points(day => day.infectious_high), ...points(day => day.infectious_low).reverse()];
  svg.append(
    shape("polygon", { class: "band", points: band.join(" ") }),
    shape("polyline", { class: "line", points: points(day => day.infectious).join(" ") }));
  days.forEach((day, i) => {
    const words = `${day.date}: ${day.infectious} (${day.infectious_low} to ${day.infectious_high})`;
    svg.append(shape("circle", { class: "point", cx: x(i), cy: y(day.infectious), r: 3 }, shape("title", {}, words)));
  });
}

/** @param {HTMLElement} figure @param {Day[]} days */
export function drawTests(figure, days) {
  const { svg, x, y, dayWidth } = axes(figure, days, Math.max(...days.flatMap(day => [day.tests, day.new_cases])));
  const width = Math.min(WIDEST_BAR, 0.4 * dayWidth);
  /** @param {string} kind @param {number} left @param {number} count @param {string} date */
  const bar = (kind, left, count, date) => shape(
    "rect", { class: kind, x: left, y: y(count), width, height: y(0) - y(count) }, shape("title", {}, `${date}: ${count}`));
  days.forEach((day, i) => {
    svg.append(bar("tests", x(i) - width, day.tests, day.date), bar("cases", x(i), day.new_cases, day.date));
  });
}
