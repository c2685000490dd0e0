// Charts arrive as data in the markup. Each is drawn when it is first in sight.

import { el } from "./dom.js";

let plotly;

// The script is large, so it waits until a chart is wanted.
const loadPlotly = () =>
  (plotly ??= new Promise((onload, reject) => {
    const onerror = () => {
      plotly = undefined;
      reject(new Error("the charts cannot be loaded. Is Cubage still running?"));
    };
    document.head.append(el("script", { src: "static/plotly.js", onload, onerror }));
  }));

const figureOf = (chart) =>
  JSON.parse(chart.closest("[data-panel]").querySelector("data").value)[
    chart.parentElement.dataset.chart
  ];

export async function drawCharts() {
  const visible = () =>
    [...document.querySelectorAll(".chart > .on-screen")].filter((chart) => chart.offsetParent);
  if (visible().length) await loadPlotly();
  for (const chart of visible()) {
    if (chart.layout?.width === chart.clientWidth) continue;
    const { data, layout, config } = figureOf(chart);
    // Plotly's own resizing fails on charts in tabs that are out of sight.
    Plotly.react(
      chart,
      data,
      { ...layout, width: chart.clientWidth },
      { ...config, responsive: false },
    );
  }
}

export function releaseCharts(container) {
  for (const chart of container.querySelectorAll(".js-plotly-plot")) Plotly.purge(chart);
}
