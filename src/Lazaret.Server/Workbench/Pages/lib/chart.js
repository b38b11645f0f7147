// Charts in the manner of the reports.
import { address } from "./api.js";
import { h } from "./dom.js";
/** @typedef {{ data: Plotly.Attributes[], layout: Plotly.Attributes }} Figure */

/** The reports' colours, in their order. */
const colors = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333", "#b8a900"];

/** @param {number} index */
export const colorOf = index => colors[index % colors.length];

/** plotly.js reads tags and entities in a name. @param {string} name */
export const plain = name => name.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

// It is large, so the first page does not wait for it.
const loaded = new Promise(resolve => {
  document.head.append(Object.assign(document.createElement("script"), { src: address("plotly.js"), onload: resolve }));
});

/** What each chart shows, or soon will. @type {Map<HTMLElement, unknown[]>} */
const sources = new Map();
const sizes = new ResizeObserver(entries => entries.forEach(({ target }) => {
  if (target instanceof HTMLElement && target.offsetWidth > 0 && target.dataset.drawn) {
    Plotly.Plots.resize(target);
  }
}));

/**
 * @param {string} label What it shows, for those who cannot see it.
 * @param {unknown[]} source It is drawn again only when one of these changes.
 * @param {() => Figure} figure
 */
export function chart(label, source, figure) {
  return h("div", { class: "plot", role: "img", "aria-label": label, after: plot => {
    const drawn = sources.get(plot);
    if (!drawn || source.some((part, i) => part !== drawn[i])) {
      sources.set(plot, source);
      loaded.then(() => sources.get(plot) === source ? draw(plot, figure()) : undefined);
    }
  } });
}

/** @param {HTMLElement} plot @param {Figure} figure */
async function draw(plot, { data, layout }) {
  for (const gone of [...sources.keys()].filter(other => !other.isConnected)) {
    sources.delete(gone);
    sizes.unobserve(gone);
    Plotly.purge(gone);
  }
  const font = { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#3a4754" };
  const axis = { gridcolor: "#edf0f3", linecolor: "#ccd4db", zeroline: false, automargin: true, fixedrange: true };
  await Plotly.react(plot, data, {
    font,
    showlegend: false,
    margin: { l: 8, r: 12, t: 6, b: 8 },
    hovermode: "x unified",
    hoverlabel: { font, namelength: 40 },
    dragmode: false,
    ...layout,
    xaxis: { ...axis, ...layout.xaxis },
    yaxis: { ...axis, rangemode: "tozero", separatethousands: true, exponentformat: "none", ...layout.yaxis },
  }, { displayModeBar: false });
  plot.dataset.drawn = `${Number(plot.dataset.drawn ?? 0) + 1}`;
  sizes.observe(plot);
}
