// The editor of the equations, which helps to type their signs and can show one that is inherited.
import { EditorView } from "./vendor/codemirror.js";
import { Code } from "./code.js";
import { element, find } from "./dom.js";
import { Editor } from "./editor.js";
import { typingSigns } from "./signs.js";
import { highlighter } from "./syntax.js";

/** @import { Catalog, Place } from "./api.js" */

/** The signs that have a button. */
const commonest = ["lambda", "kappa", "sigma", "mu", "to", "mapsto"];

export class EquationsEditor extends Editor {
  #shipped;
  #strip = find("#inherited", HTMLElement);
  #inherited = new Code(find(".code", HTMLElement, this.#strip), "Inherited equation", [EditorView.editable.of(false), EditorView.lineWrapping]);

  /**
   * @param {Catalog} catalog
   * @param {() => void} edited
   */
  constructor({ semantics, signs }, edited) {
    super(find("#equations", HTMLElement), "Equations", { edited }, typingSigns(signs));
    this.#shipped = semantics;
    this.setNotation(highlighter("equations"));
    this.#inherited.setNotation(highlighter("equations"));
    const keys = [...commonest.map((name) => [`\\${name}`, signs[name]]), ["[[ ]]", "⟦⟧"]];
    find("#signs", HTMLElement).append(...keys.map(([typed, sign]) => this.#key(typed, sign)));
  }

  /**
   * A button for the mouse. Tab passes over it, since each sign can be typed.
   * @param {string} typed
   * @param {string} sign
   */
  #key(typed, sign) {
    const button = Object.assign(element("button", "quiet", sign), { title: `Insert ${sign}, or type ${typed}`, tabIndex: -1 });
    button.addEventListener("click", () => {
      const { from, to } = this.view.state.selection.main;
      this.view.dispatch({ changes: { from, to, insert: sign }, selection: { anchor: from + 1 }, scrollIntoView: true });
      this.view.focus();
    });
    return button;
  }

  /**
   * Lights an equation: here, or underneath if it lies in a shipped file.
   * @param {Place | undefined} place
   * @param {boolean} scroll
   */
  show(place, scroll) {
    const base = this.#shipped.find(({ name }) => name === place?.in);
    this.#strip.hidden = !base;
    this.light(place && !base ? [{ ...place, style: "lit", lines: true }] : []);
    if (place && base) {
      find(".origin", HTMLElement, this.#strip).textContent = `Inherited from ${base.name}`;
      this.#inherited.load(base.file.slice(place.from, place.to));
    } else if (place && scroll) this.reveal(place);
  }
}
