// The look of the page: its theme, and the bars that share the room between its panes.
import { find } from "./dom.js";
import { recall, remember } from "./settings.js";

export function setUpLayout() {
  setUpTheme();
  for (const bar of document.querySelectorAll("[role=separator]")) {
    if (bar instanceof HTMLElement && bar.parentElement) setUpBar(bar, bar.parentElement);
  }
}

function setUpTheme() {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  root.dataset.theme = recall("theme") ?? "";
  find("#theme", HTMLButtonElement).addEventListener("click", () => {
    const dark = !(root.dataset.theme ? root.dataset.theme === "dark" : system.matches);
    root.dataset.theme = dark === system.matches ? "" : dark ? "dark" : "light";
    remember("theme", root.dataset.theme);
  });
}

/**
 * @param {HTMLElement} bar
 * @param {HTMLElement} parent a grid whose first track takes --share per cent of it
 */
function setUpBar(bar, parent) {
  const upright = bar.getAttribute("aria-orientation") === "vertical";
  const share = () => Number(bar.getAttribute("aria-valuenow"));
  /** @param {number} percent */
  const move = (percent) => {
    const value = String(Math.round(10 * Math.min(85, Math.max(15, percent))) / 10);
    bar.setAttribute("aria-valuenow", value);
    parent.style.setProperty("--share", `${value}%`);
    remember(bar.id, value);
  };
  move(Number(recall(bar.id)) || share());

  bar.addEventListener("pointerdown", (event) => bar.setPointerCapture(event.pointerId));
  bar.addEventListener("pointermove", (event) => {
    if (!bar.hasPointerCapture(event.pointerId)) return;
    const box = parent.getBoundingClientRect();
    move(100 * (upright ? (event.clientX - box.left) / box.width : (event.clientY - box.top) / box.height));
  });
  bar.addEventListener("keydown", (event) => {
    const by = { ArrowLeft: -5, ArrowUp: -5, ArrowRight: 5, ArrowDown: 5 }[event.key];
    if (by) move(share() + by);
  });
}
