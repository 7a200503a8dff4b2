// A row of tabs, as ARIA describes it: one stop for Tab, and arrows within.
import { element } from "./dom.js";

/**
 * @template {string} Name
 * @param {HTMLElement} list the tablist
 * @param {HTMLElement} panel which must have an id
 * @param {[name: Name, title: string][]} titles
 * @param {Name} first the tab that is selected to start with
 * @param {(name: Name) => void} chosen
 */
export function tabs(list, panel, titles, first, chosen) {
  const buttons = titles.map(([name, title], i) => {
    const tab = Object.assign(element("button", "", title), { id: `${panel.id}-${name}`, role: "tab" });
    tab.setAttribute("aria-controls", panel.id);
    tab.addEventListener("click", () => {
      if (tab.ariaSelected === "true") return;
      select(name);
      chosen(name);
    });
    tab.addEventListener("keydown", (event) => {
      const to = { ArrowLeft: i - 1, ArrowRight: (i + 1) % titles.length, Home: 0, End: -1 }[event.key];
      if (to === undefined || event.altKey) return;
      event.preventDefault();
      buttons.at(to)?.focus();
      buttons.at(to)?.click();
    });
    return tab;
  });

  /** @param {Name} name */
  function select(name) {
    buttons.forEach((tab, i) => {
      const selected = titles[i][0] === name;
      tab.setAttribute("aria-selected", String(selected));
      tab.tabIndex = selected ? 0 : -1;
      if (selected) panel.setAttribute("aria-labelledby", tab.id);
    });
  }

  list.replaceChildren(...buttons);
  select(first);
}
