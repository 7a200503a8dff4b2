// A program's arguments, written on one line.

/**
 * Splits at spaces, except within quotes or parentheses: `3 (cons nil nil) "a b"` has three.
 * @param {string} line
 */
export function splitArguments(line) {
  const words = [""];
  let depth = 0;
  for (const [piece, quoted] of line.matchAll(/"([^"]*)"|./gs)) {
    if (piece === "(") depth++;
    if (piece === ")") depth--;
    if (depth <= 0 && piece.trim() === "") words.push("");
    else words[words.length - 1] += quoted ?? piece;
  }
  return words.filter(Boolean);
}

/** @param {string[]} words */
export function joinArguments(words) {
  return words.map((word) => (splitArguments(word).length > 1 ? `"${word}"` : word)).join(" ");
}
