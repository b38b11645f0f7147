// Draws each figure from the data in #figures. Users' text reaches the page only through textContent.
/**
 * @typedef {{ name: string, color: string, shape: string, traces: number[] }} KeyEntry
 * @typedef {{ title: string, caption: string, height: number, backdrop: number, key: KeyEntry[] }} Description
 * @typedef {Description & { data: Plotly.Attributes[], layout: Plotly.Attributes }} Chart
 */
(async () => {
  /** @type {(parent: ParentNode, selector: string) => HTMLElement} */
  const part = (parent, selector) => /** @type {HTMLElement} */ (parent.querySelector(selector));
  /** @type {Chart[][]} */
  const figures = JSON.parse(part(document, "#figures").textContent);
  /** @type {Plotly.Attributes[]} */
  const backdrops = JSON.parse(part(document, "#backdrops").textContent);
  const font = { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#3a4754" };
  const frame = {
    font,
    showlegend: false,
    margin: { l: 8, r: 12, t: 10, b: 8 },
    paper_bgcolor: "#fff",
    plot_bgcolor: "#fff",
    hoverlabel: { font: { family: font.family }, namelength: 40 },
    modebar: { bgcolor: "rgba(255,255,255,0.8)", color: "#8794a1", activecolor: "#0072b2" },
    // On a touch screen a drag must scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  };

  // The key is HTML rather than plotly's legend, so that it wraps on a phone without shrinking the chart.
  /** @param {HTMLElement} plot @param {KeyEntry} entry */
  function keyButton(plot, entry) {
    const button = document.createElement("button"), swatch = document.createElement("i");
    swatch.className = entry.shape;
    swatch.style.borderColor = entry.color;
    button.append(swatch, entry.name);
    button.setAttribute("aria-pressed", "true");
    button.onclick = () => {
      const visible = button.getAttribute("aria-pressed") === "false";
      button.setAttribute("aria-pressed", `${visible}`);
      Plotly.restyle(plot, { visible }, entry.traces);
    };
    return button;
  }

  // An image leaves the page behind, so it gets plotly's own legend.
  /** @param {Plotly.Plot} plot @param {Chart} chart */
  function save(plot, chart) {
    /** @param {string} text */
    const escaped = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const named = new Map(chart.key.map(entry => [entry.traces.at(-1), escaped(entry.name)]));
    const data = structuredClone(plot.data).map((trace, i) => ({ ...trace, showlegend: named.has(i), name: named.get(i) }));
    const legend = { orientation: "h", y: 1.02, yanchor: "bottom", traceorder: "normal" };
    const layout = { ...structuredClone(plot.layout), showlegend: true, legend };
    return Plotly.downloadImage({ data, layout }, { width: 720, height: chart.height + 100, scale: 3, filename: chart.title });
  }

  /** @param {HTMLElement} figure @param {Chart} chart */
  function describe(figure, chart) {
    const plot = /** @type {Plotly.Plot} */ (part(figure, ".chart"));
    part(figure, "h3").textContent = chart.title;
    part(figure, "figcaption").textContent = chart.caption;
    part(figure, ".key").replaceChildren(...chart.key.map(entry => keyButton(plot, entry)));
    plot.style.height = `${chart.height}px`;
    plot.setAttribute("role", "img");
    plot.setAttribute("aria-label", chart.title);
    return plot;
  }

  // Numbers in a heat map's cells say more than its colour bar, but only at a size that can be read.
  /** @param {Plotly.Attributes} trace @param {number} width */
  function labelCells(trace, width) {
    /** @type {string[][]} */
    const rows = trace.text;
    const longest = Math.max(...rows.flat().map(text => text.length));
    if ((width - 100) / rows[0].length >= 6 * longest + 6) {
      Object.assign(trace, { texttemplate: "%{text}", textfont: { size: 11 }, showscale: false });
    }
  }

  /** @param {HTMLElement} figure @param {Chart} original */
  function draw(figure, original) {
    const chart = structuredClone(original), plot = describe(figure, chart);
    Object.assign(chart.layout, structuredClone(backdrops[chart.backdrop]));
    if (plot.clientWidth < 420 && chart.layout.xaxis) {
      chart.layout.xaxis.nticks = 4;
    }
    chart.data.filter(trace => trace.type === "heatmap").forEach(trace => labelCells(trace, plot.clientWidth));
    const camera = { name: "save", title: "Save as an image", icon: Plotly.Icons.camera, click: () => save(plot, chart) };
    return Plotly.newPlot(plot, chart.data, { ...structuredClone(frame), ...chart.layout }, {
      responsive: true,
      displaylogo: false,
      modeBarButtons: [[camera, "resetScale2d"]],
    });
  }

  const elements = [...document.querySelectorAll("figure")];

  // Choosing an arm in one menu chooses it in every menu that has it.
  /** @param {string} option @param {HTMLSelectElement} chosenIn */
  function choose(option, chosenIn) {
    elements.forEach((figure, i) => {
      const menu = figure.querySelector("select");
      const index = [...menu?.options ?? []].findIndex(other => other.text === option);
      if (menu && (menu === chosenIn || (index >= 0 && index !== menu.selectedIndex))) {
        menu.selectedIndex = menu === chosenIn ? menu.selectedIndex : index;
        draw(figure, figures[i][menu.selectedIndex]);
      }
    });
  }

  document.addEventListener("change", event => {
    const menu = /** @type {HTMLSelectElement} */ (event.target);
    choose(menu.selectedOptions[0].text, menu);
  });

  // Cards in a row share their height, so all must be laid out before any chart measures its own.
  elements.forEach((figure, i) => describe(figure, figures[i][0]));
  await Promise.all(elements.map((figure, i) => draw(figure, figures[i][0])));
  document.body.dataset.drawn = "true";
})();
