// Diagnostics in full, as a list whose places lead to their lines.
import { element } from "./dom.js";

/** @import { Diagnostic, Note, Place } from "./api.js" */

/**
 * @param {Diagnostic} diagnostic
 * @param {(place: Place) => void} goTo
 */
export function problemItem(diagnostic, goTo) {
  /** @type {(className: string, note: Note) => HTMLElement} */
  const line = (className, { place, message }) => element("p", className, place ? placeLink(place, goTo) : "", ...prose(message));
  const { severity, hint, notes = [] } = diagnostic;
  const details = [...notes, ...(hint ? [{ place: null, message: hint }] : [])];
  return element("li", severity, line("message", diagnostic), ...details.map((note) => line("note", note)));
}

/**
 * @param {Place} place
 * @param {(place: Place) => void} goTo
 */
function placeLink(place, goTo) {
  if (place.in !== "program" && place.in !== "equations") return element("span", "place", `${place.in}.sem, line ${place.line}`);
  const link = element("button", "place", `${place.in}, line ${place.line}`);
  link.addEventListener("click", () => goTo(place));
  return link;
}

/**
 * A message, with what it quotes set as code.
 * @param {string} message
 */
function prose(message) {
  return message.split(/`(.+?)`/).map((piece, i) => (i % 2 === 1 ? element("code", "", piece) : piece));
}
