// A text on the page, in CodeMirror: coloured, searchable, and with parts that can be lit.
import {
  Compartment, Decoration, EditorState, EditorView, StateEffect, StateField,
  classHighlighter, defaultKeymap, highlightSpecialChars, keymap, search, searchKeymap, syntaxHighlighting,
} from "./vendor/codemirror.js";
import { find } from "./dom.js";

/**
 * @import { Span } from "./api.js"
 * @import { DecorationSet, Extension, StateEffectType } from "./vendor/codemirror.js"
 * @typedef {Span & { style: string, lines?: boolean }} Light a class for a span, or for each of its lines
 */

/** Decorations that are set all at once, and then follow the edits. */
export function layer() {
  /** @type {StateEffectType<DecorationSet>} */
  const set = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (old, change) => change.effects.findLast((effect) => effect.is(set))?.value ?? old.map(change.changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { set, field };
}

const lit = layer();
const notations = new Compartment();
const basics = [
  EditorView.cspNonce.of(find("meta[name=style-nonce]", HTMLMetaElement).content),
  highlightSpecialChars(),
  syntaxHighlighting(classHighlighter),
  search({ top: true }),
  keymap.of([...searchKeymap, ...defaultKeymap]), // Tab is not among them: it leaves the editor
  lit.field,
  // What this file scrolls to must not move the page, which a narrow window lets scroll too.
  EditorView.scrollHandler.of((view, { head }, { y, yMargin }) => {
    if (y === "start") view.scrollDOM.scrollTo(0, view.lineBlockAt(head).top - yMargin);
    return y === "start";
  }),
];

export class Code {
  #extensions;
  /** @type {Extension} */
  #notation = [];

  /**
   * @param {HTMLElement} parent
   * @param {string} label
   * @param {Extension} extensions
   */
  constructor(parent, label, extensions) {
    this.#extensions = [extensions, basics, EditorView.contentAttributes.of({ "aria-label": label })];
    this.view = new EditorView({ parent, extensions: basics });
    this.load("");
  }

  get text() {
    return this.view.state.doc.toString();
  }

  /**
   * Starts afresh, with nothing to undo.
   * @param {string} doc
   */
  load(doc) {
    this.view.setState(EditorState.create({ doc, extensions: [this.#extensions, notations.of(this.#notation)] }));
    this.view.dispatch({ effects: EditorView.scrollIntoView(0, { y: "start" }) });
  }

  /** @param {Extension} notation a highlighter, and whatever else depends on the kind of text */
  setNotation(notation) {
    this.#notation = notation;
    this.view.dispatch({ effects: notations.reconfigure(notation) });
  }

  /** @param {Light[]} lights */
  light(lights) {
    const { doc } = this.view.state;
    const ranges = lights.filter(({ from, to }) => from < to && to <= doc.length).flatMap(({ from, to, style, lines }) => {
      if (!lines) return Decoration.mark({ class: style }).range(from, to);
      const first = doc.lineAt(from).number;
      const decoration = Decoration.line({ class: style });
      return Array.from({ length: doc.lineAt(to - 1).number - first + 1 }, (_, i) => decoration.range(doc.line(first + i).from));
    });
    this.view.dispatch({ effects: lit.set.of(Decoration.set(ranges, true)) });
  }

  /** @param {number} height in pixels from the start of the text */
  scrollTo(height) {
    this.view.dispatch({ effects: EditorView.scrollIntoView(this.view.lineBlockAtHeight(height).from, { y: "start" }) });
  }

  /**
   * Scrolls a span into sight, if it is not: to the middle, or its start to the top if it is tall.
   * @param {Span} span
   */
  reveal(span) {
    // A text that has just been loaded or uncovered has only guesses for its heights.
    this.view.requestMeasure({ key: this, read() {}, write: () => queueMicrotask(() => this.#revealMeasured(span)) });
  }

  /** @param {Span} span */
  #revealMeasured({ from, to }) {
    const { view } = this;
    if (to > view.state.doc.length) return;
    const { top } = view.lineBlockAt(from);
    const { bottom } = view.lineBlockAt(Math.max(from, to - 1));
    const { scrollTop, clientHeight } = view.scrollDOM;
    const margin = view.defaultLineHeight;
    if (top >= scrollTop && bottom + margin <= scrollTop + clientHeight) return;
    const yMargin = Math.max(margin, (clientHeight - (bottom - top)) / 2);
    view.dispatch({ effects: EditorView.scrollIntoView(view.state.doc.lineAt(from).from, { y: "start", yMargin }) });
  }
}
