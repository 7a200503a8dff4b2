// A view that is a text: the tree, the derivation, the term, the core or the assembly.
import { EditorState, EditorView } from "./vendor/codemirror.js";
import { Code } from "./code.js";
import { foldIfLong, folding, partsOf, unfoldAt } from "./folds.js";
import { family } from "./phrases.js";
import { highlighter } from "./syntax.js";

/** @import { Answer, Mark, Span, Tab } from "./api.js" */

/** @type {Tab[]} */
const wrapped = ["derivation", "term", "normal-form"];

export class Listing {
  #code;
  /** @type {Tab | null} */
  #tab = null;
  /** @type {Answer | null} */
  #answer = null;
  /** @type {Span[]} */
  #parts = [];

  /**
   * @param {HTMLElement} parent
   * @param {(phrase: number) => void} pointed is told when the cursor moves to a phrase's mark
   */
  constructor(parent, pointed) {
    this.#code = new Code(parent, "Listing", [
      EditorState.readOnly.of(true),
      EditorState.tabSize.of(8),
      EditorView.contentAttributes.of({ inputmode: "none" }),
      folding(() => this.#parts),
      EditorView.updateListener.of(({ selectionSet, state }) => {
        const mark = selectionSet && this.#markAt(state.selection.main.head);
        if (mark) pointed(mark.phrase);
      }),
    ]);
  }

  /**
   * The innermost mark at an offset, or else the first on its line.
   * @param {number} offset
   */
  #markAt(offset) {
    const line = this.#code.view.state.doc.lineAt(offset);
    const marks = this.#answer?.marks?.filter(({ from, to }) => from <= line.to && line.from < to);
    return marks?.findLast(({ from, to }) => from <= offset && offset < to) ?? marks?.[0];
  }

  clear() {
    this.#tab = this.#answer = null;
    this.#parts = [];
    this.#code.load("");
  }

  /**
   * @param {Tab} tab
   * @param {Answer} answer
   */
  show(tab, answer) {
    const { view } = this.#code;
    const text = answer.text.replace(/\n$/, "");
    const { scrollTop } = view.scrollDOM;
    const again = tab === this.#tab;
    [this.#tab, this.#answer, this.#parts] = [tab, answer, partsOf(answer)];
    if (!again) this.#code.setNotation([highlighter(tab), wrapped.includes(tab) ? EditorView.lineWrapping : []]);
    else if (text === this.#code.text) return;
    this.#code.load(text);
    foldIfLong(view, this.#parts);
    if (again) this.#code.scrollTo(scrollTop);
  }

  /**
   * Lights what comes from a phrase, and more faintly what comes from its parts.
   * @param {number} phrase
   * @param {boolean} scroll
   */
  light(phrase, scroll) {
    const { view } = this.#code;
    const members = family(this.#answer?.phrases ?? [], phrase);
    const marks = this.#answer?.marks?.filter((mark) => members.has(mark.phrase)) ?? [];
    /** @param {Mark} mark */
    const own = (mark) => mark.phrase === phrase || this.#tab === "mips" || this.#tab === "core";
    /** @param {Mark} mark */
    const inline = ({ from }) => this.#tab === "term" && !/^\S+ = /.test(view.state.sliceDoc(from, from + 40));
    const shown = marks.filter((mark) => own(mark) || !inline(mark));
    const end = view.state.doc.length;
    this.#code.light(shown.map((mark) => ({ from: mark.from, to: Math.min(mark.to, end), style: own(mark) ? "lit" : "lit-part", lines: !inline(mark) })));

    const first = marks.find(own) ?? marks[0];
    if (!first || !scroll) return;
    unfoldAt(view, first.from);
    const near = marks.findLast((mark) => own(mark) && mark.to - first.from < 600) ?? first; // about a pane's worth
    this.#code.reveal({ from: first.from, to: Math.min(near.to, end) });
  }
}
