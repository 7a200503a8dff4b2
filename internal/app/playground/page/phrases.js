// The phrases of a program, which tie its text to its equations and to the views.

/** @import { Phrase, Span } from "./api.js" */

/**
 * The index of the phrase that the user points at, or -1. A selection means the smallest phrase
 * that holds it. A bare cursor means the statement or the declaration around it.
 * @param {Phrase[]} phrases
 * @param {string} program
 * @param {Span} selection
 */
export function pointedAt(phrases, program, selection) {
  const bare = selection.from === selection.to;
  const { from, to } = bare ? ontoCode(program, selection.from) : selection;
  const innermost = phrases.findLastIndex((phrase) => phrase.kind !== "sequence" && phrase.from <= from && to <= phrase.to);
  if (!bare) return innermost;
  const whole = [...outwards(phrases, innermost)].find((i) => phrases[i].kind === "statement" || phrases[i].function === "D");
  return whole ?? innermost;
}

/**
 * Moves a cursor out of its line's indentation, and back from its last semicolon or its comment.
 * @param {string} program
 * @param {number} offset
 */
function ontoCode(program, offset) {
  const start = program.slice(0, offset).lastIndexOf("\n") + 1;
  const [line] = program.slice(start).split("\n", 1);
  const code = line.split("//", 1)[0].trimEnd().replace(/;$/, "");
  const at = start + Math.max(Math.min(offset - start, code.length), code.length - code.trimStart().length);
  return { from: at, to: at };
}

/**
 * A phrase, and then each one around it.
 * @param {Phrase[]} phrases
 * @param {number} index
 */
function* outwards(phrases, index) {
  for (; index >= 0; index = phrases[index].parent) yield index;
}

/**
 * A phrase and all those inside it.
 * @param {Phrase[]} phrases
 * @param {number} index
 */
export function family(phrases, index) {
  const members = new Set(index < 0 ? [] : [index]);
  phrases.forEach(({ parent }, i) => members.has(parent) && members.add(i));
  return members;
}
