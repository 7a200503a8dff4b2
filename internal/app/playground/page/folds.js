// What can be folded in a view: the lines indented under another, and the parts of a denotation.
import { codeFolding, foldEffect, foldGutter, foldKeymap, foldService, foldedRanges, keymap, unfoldEffect } from "./vendor/codemirror.js";
import { counted, element } from "./dom.js";

/**
 * @import { Answer, Span } from "./api.js"
 * @import { EditorState, EditorView } from "./vendor/codemirror.js"
 */

const longTerm = 120; // lines

/** @param {() => Span[]} parts gives the result of partsOf */
export function folding(parts) {
  return [
    foldGutter({ markerDOM: (open) => Object.assign(element("span", open ? "fold" : "unfold"), { title: open ? "Fold" : "Unfold" }) }),
    keymap.of(foldKeymap),
    foldService.of((state, from, to) => parts().find((part) => from <= part.to && part.to <= to) ?? indented(state, from)),
    codeFolding({
      preparePlaceholder: linesIn,
      /** @param {number} lines */
      placeholderDOM: (_, onclick, lines) => Object.assign(element("span", "folded", counted(lines, "line")), { onclick, title: "Unfold" }),
    }),
  ];
}

/** @type {(state: EditorState, span: Span) => number} */
const linesIn = ({ doc }, { from, to }) => doc.lineAt(to).number - doc.lineAt(from).number;

/**
 * In a term, the bindings of a phrase's parts come just before its own. These are their spans,
 * each before those inside it, so that a fold leaves the phrase's own binding in sight.
 * @param {Answer} answer
 * @returns {Span[]}
 */
export function partsOf({ folds = [], marks = [] }) {
  const bindings = new Map(marks.map((mark) => [mark.phrase, mark.from]));
  return folds.map(({ from, phrase }) => ({ from, to: bindings.get(phrase) ?? from })).filter(({ from, to }) => from < to);
}

/**
 * @param {EditorState} state
 * @param {number} offset
 */
function indented({ doc }, offset) {
  /** @param {string} text */
  const depth = (text) => text.search(/[^\s│├└─]/);
  const head = doc.lineAt(offset);
  let last = head.number;
  while (last < doc.lines && depth(doc.line(last + 1).text) > depth(head.text)) last++;
  return last > head.number && /[^=#]/.test(head.text[depth(head.text)] ?? "") ? { from: head.to, to: doc.line(last).to } : null;
}

/**
 * Folds a long term down to its outline.
 * @param {EditorView} view
 * @param {Span[]} parts
 */
export function foldIfLong(view, parts) {
  const { state } = view;
  if (state.doc.lines <= longTerm) return;
  const middling = parts.filter((part) => linesIn(state, part) >= 6 && linesIn(state, part) <= state.doc.lines / 4);
  /** @type {Span[]} */
  const outermost = [];
  for (const part of middling) if (part.from >= (outermost.at(-1)?.to ?? 0)) outermost.push(part);
  view.dispatch({ effects: outermost.map((part) => foldEffect.of(part)) });
}

/**
 * Opens the folds that hide an offset.
 * @param {EditorView} view
 * @param {number} offset
 */
export function unfoldAt(view, offset) {
  foldedRanges(view.state).between(offset, offset, (from, to) => {
    if (offset < to) view.dispatch({ effects: unfoldEffect.of({ from, to }) });
  });
}
