// The result panels. Their markup comes from the server, which escapes the user's text.

import { drawCharts, releaseCharts } from "./charts.js";
import { byId, el } from "./dom.js";
import { attempt } from "./notice.js";

const TWO_COLUMNS_FROM = 760; // px, as in results.css
const GAP = 28;

const shown = new Map(); // each panel's markup, so that one that stays the same is left alone
const panels = () => [...document.querySelectorAll("[data-panel]")];

/** The width at which drawings are shown, so that their lettering comes out right. */
export function drawingWidth() {
  const width = byId("answer").clientWidth || 640;
  return Math.round(width < TWO_COLUMNS_FROM ? width : (width - GAP) / 2);
}

export function markStale() {
  for (const panel of panels()) panel.setAttribute("aria-busy", "true");
}

export function clearPanels() {
  fillPanels(Object.fromEntries(panels().map((panel) => [panel.dataset.panel, ""])));
  markStale();
}

export function fillPanels(markup) {
  for (const panel of panels().filter(({ dataset }) => dataset.panel in markup)) {
    panel.removeAttribute("aria-busy");
    const html = markup[panel.dataset.panel];
    if (shown.get(panel) === html) continue;
    shown.set(panel, html);
    releaseCharts(panel);
    panel.innerHTML = html;
  }
  if ("summary" in markup) showAtAGlance(keyFigures(byId("answer")).slice(0, 2));
  attempt(drawCharts);
}

export const keyFigures = (container) =>
  [...container.querySelectorAll(".key-figures > div")].map((figure) => ({
    label: figure.querySelector("dt").textContent,
    text: figure.querySelector("dd").textContent,
  }));

/** On a phone the results are below the form, so the chief figures stay in sight. */
export function showAtAGlance(figures, otherwise = "See the results") {
  const spans = figures.map(({ label, text }) => el("span", {}, el("small", {}, label), text));
  byId("glance").replaceChildren(...(spans.length ? spans : [otherwise]));
}
