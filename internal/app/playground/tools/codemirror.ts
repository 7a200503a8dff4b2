// The part of CodeMirror that the page uses. `make editor` bundles it as ../page/vendor/codemirror.js.
export { Compartment, EditorState, StateEffect, StateField } from "@codemirror/state";
export type { Extension, StateEffectType } from "@codemirror/state";
export { Decoration, EditorView, WidgetType, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
export type { DecorationSet } from "@codemirror/view";
export { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
export {
  StreamLanguage, bracketMatching, codeFolding, foldEffect, foldGutter, foldKeymap, foldService, foldedRanges, syntaxHighlighting, unfoldEffect,
} from "@codemirror/language";
export { lintKeymap, setDiagnostics } from "@codemirror/lint";
export { search, searchKeymap } from "@codemirror/search";
export { classHighlighter } from "@lezer/highlight";
