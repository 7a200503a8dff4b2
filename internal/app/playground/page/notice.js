// The one message that floats over the page.
import { find } from "./dom.js";

const box = find("#notice", HTMLElement);
const text = find("#notice-text", HTMLElement);
let timer = 0;

export function dismiss() {
  clearTimeout(timer);
  box.className = text.textContent = "";
}

/**
 * Shows a problem until it is dismissed.
 * @param {string} message
 */
export function warn(message) {
  dismiss();
  box.className = "problem";
  text.textContent = message;
}

/**
 * Shows some news for a few seconds.
 * @param {string} message
 */
export function tell(message) {
  warn(message);
  box.className = "news";
  timer = setTimeout(dismiss, 7000);
}

find("button", HTMLButtonElement, box).addEventListener("click", dismiss);
addEventListener("keydown", (event) => event.key === "Escape" && dismiss());
