// The editor of the equations, which helps to type their signs and can show one that is inherited.
import { EditorView } from "./vendor/codemirror.js";
import { Code } from "./code.js";
import { element, find } from "./dom.js";
import { Editor } from "./editor.js";
import { highlighter } from "./syntax.js";

/** @import { Place, Semantics } from "./api.js" */

const signs = Object.entries({ lambda: "λ", kappa: "κ", sigma: "σ", mu: "μ", rho: "ρ" });

/** Turns \sigma into σ as its last letter is typed. */
export const greek = EditorView.inputHandler.of((view, from, to, typed) => {
  const before = view.state.sliceDoc(view.state.doc.lineAt(from).from, from) + typed;
  const [name, sign] = signs.find(([name]) => before.endsWith(`\\${name}`)) ?? [];
  if (!name || typed.length > 1) return false;
  const start = from - name.length;
  view.dispatch({ changes: { from: start, to, insert: sign }, selection: { anchor: start + 1 }, userEvent: "input.type" });
  return true;
});

export class EquationsEditor extends Editor {
  #shipped;
  #strip = find("#inherited", HTMLElement);
  #inherited = new Code(find(".code", HTMLElement, this.#strip), "Inherited equation", [EditorView.editable.of(false), EditorView.lineWrapping]);

  /**
   * @param {Semantics[]} shipped
   * @param {() => void} edited
   */
  constructor(shipped, edited) {
    super(find("#equations", HTMLElement), "Equations", { edited }, greek);
    this.#shipped = shipped;
    this.setNotation(highlighter("equations"));
    this.#inherited.setNotation(highlighter("equations"));
    const keys = [...signs.slice(0, 4).map(([name, sign]) => [`\\${name}`, sign]), ["[[ ]]", "⟦⟧"]];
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
