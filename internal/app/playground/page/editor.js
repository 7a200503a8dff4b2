// A text that the user edits, with its diagnostics on their lines.
import {
  Decoration, EditorView, WidgetType, bracketMatching, highlightActiveLineGutter, history, historyKeymap, keymap, lineNumbers,
  lintKeymap, setDiagnostics,
} from "./vendor/codemirror.js";
import { Code, layer } from "./code.js";
import { element } from "./dom.js";

/** @import { Diagnostic, Span } from "./api.js" */

const remarks = layer();

/** A diagnostic's message, at the end of its line. */
class Remark extends WidgetType {
  /** @param {string} message */
  constructor(message) {
    super();
    this.message = message;
  }

  toDOM() {
    return element("span", "remark", this.message.replaceAll("`", ""));
  }
}

/** Types over a selection. Chromium would keep its colour in a style attribute, which the page's policy forbids. */
const overtype = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

export class Editor extends Code {
  /**
   * @param {HTMLElement} parent
   * @param {string} label
   * @param {{ edited: () => void, moved?: () => void }} on
   * @param {import("./vendor/codemirror.js").Extension} extensions
   */
  constructor(parent, label, on, extensions = []) {
    super(parent, label, [
      extensions,
      lineNumbers(),
      highlightActiveLineGutter(),
      history(),
      bracketMatching(),
      EditorView.lineWrapping,
      keymap.of([...historyKeymap, ...lintKeymap]),
      overtype,
      remarks.field,
      EditorView.updateListener.of((update) => {
        if (update.docChanged) on.edited();
        else if (update.selectionSet) on.moved?.();
      }),
    ]);
  }

  /**
   * Replaces the whole text, as an edit that can be undone.
   * @param {string} text
   */
  replace(text) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  /** @param {Span} span */
  goTo({ from }) {
    this.view.dispatch({ selection: { anchor: Math.min(from, this.view.state.doc.length) }, scrollIntoView: true });
    this.view.focus();
  }

  /** @param {(Diagnostic & Span)[]} diagnostics */
  report(diagnostics) {
    const { state } = this.view;
    const placed = diagnostics.filter(({ to }) => to <= state.doc.length);
    // A line has room for one message: that of its first error, or else of its first warning.
    const byWeight = placed.toSorted((a, b) => a.severity.localeCompare(b.severity)).reverse();
    const byLine = new Map(byWeight.map((d) => [state.doc.lineAt(d.from).number, d]));
    const decorations = [...byLine].flatMap(([number, { severity, message }]) => [
      Decoration.line({ class: `has-${severity}` }).range(state.doc.line(number).from),
      Decoration.widget({ widget: new Remark(message), side: 1 }).range(state.doc.line(number).to),
    ]);
    const underlines = placed.map(({ from, to, severity, message, hint }) => ({ from, to, severity, message: hint ? `${message}\n${hint}` : message }));
    this.view.dispatch(setDiagnostics(state, underlines), { effects: remarks.set.of(Decoration.set(decorations, true)) });
  }
}
