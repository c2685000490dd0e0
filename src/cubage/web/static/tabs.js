// A row of tabs that the arrow keys move along.

import { byId } from "./dom.js";

/** Returns a function that shows the panel with a given id. */
export function setUpTabs(list, onShow) {
  const tabs = [...list.querySelectorAll("[role=tab]")];
  const panelOf = (tab) => byId(tab.getAttribute("aria-controls"));

  function show(chosen) {
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      panelOf(tab).hidden = tab !== chosen;
    }
    onShow(panelOf(chosen).id);
  }

  tabs.forEach((tab, position) => {
    tab.id = `tab-${panelOf(tab).id}`;
    panelOf(tab).setAttribute("aria-labelledby", tab.id);
    tab.addEventListener("click", () => show(tab));
    tab.addEventListener("keydown", (event) => {
      const moves = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: -1 };
      if (!(event.key in moves)) return;
      event.preventDefault();
      const next = tabs.at(moves[event.key] % tabs.length);
      next.focus();
      show(next);
    });
  });
  return (id) => show(tabs.find((tab) => panelOf(tab).id === id) ?? tabs[0]);
}
