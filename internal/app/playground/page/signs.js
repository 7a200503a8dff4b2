// Typing a sign by its name: \sigma gives σ.
import { EditorView } from "./vendor/codemirror.js";

/**
 * A name becomes its sign as its last character is typed. If it also starts a longer name, as \le does, it waits for a space.
 * @param {Record<string, string>} signs
 * @param {() => boolean} wanted false where a backslash means something else, as in a program's string
 */
export function typingSigns(signs, wanted = () => true) {
  const names = Object.keys(signs);
  return EditorView.inputHandler.of((view, from, to, typed) => {
    const before = view.state.sliceDoc(Math.max(view.state.doc.lineAt(from).from, from - 16), from);
    const started = /\\([^\\\s]*)$/.exec(before)?.[1];
    if (started === undefined || typed.length > 1 || !wanted()) return false;
    const name = typed === " " ? started : started + typed;
    if (!names.includes(name) || (typed !== " " && names.some((other) => other !== name && other.startsWith(name)))) return false;
    const start = from - started.length - 1;
    const insert = signs[name] + (typed === " " ? typed : "");
    view.dispatch({ changes: { from: start, to, insert }, selection: { anchor: start + insert.length }, userEvent: "input.type" });
    return true;
  });
}
