// Colours for every notation on the page. A notation is a list of patterns, tried in order.
import { StreamLanguage } from "./vendor/codemirror.js";

/**
 * @typedef {[pattern: RegExp, style: string | null]} Rule
 * @typedef {{ open: string, close: string, nests?: boolean }} Block
 * @typedef {{ rules: Rule[], line?: string, blocks?: Block[] }} Notation line and blocks are its comments
 */

/** @type {(list: string, flags?: string) => RegExp} */
const words = (list, flags = "") => new RegExp(`^(?:${list.replaceAll(" ", "|")})(?![\\p{L}\\d_'])`, `u${flags}`);

/** @type {Rule[]} */
const common = [
  [/^"(?:[^"\\]|\\.)*"?/, "string"],
  [/^\d\w*/, "number"],
  [words("true false nil"), "number"],
  [/^[\p{L}_][\p{L}\p{M}\d_']*/u, null],
  [/^(?::=|[-+*/%<>=!&|?→])/, "operator"],
];

/** @type {Rule[]} */
const terms = [
  [/^[\p{L}\d_']*(?:⟦|\[\[)|^⟧|^\]\]/u, "typeName"],
  [/^[λ\\!]/, "keyword"],
  [words("let in if then else where"), "keyword"],
  [/^[κσμρ][\d']*/, "labelName"],
  ...common,
];

const likeC = { line: "//", blocks: [{ open: "/*", close: "*/" }] };

/** @type {Record<string, Notation>} */
const notations = {
  src: { ...likeC, rules: [[words("Cst Var Fun FunRec Proc ProcRec Begin End Loop Break If Else", "i"), "keyword"], ...common] },
  imp: { ...likeC, rules: [[words("function var print putchar while if else return"), "keyword"], ...common] },
  let: { rules: [[words("let in"), "keyword"], ...common] },
  pascal: {
    line: "//",
    blocks: [{ open: "{", close: "}", nests: true }, { open: "(*", close: "*)" }],
    rules: [
      [words("program var function procedure new begin end if then else while do not and or", "i"), "keyword"],
      [words("integer boolean array of", "i"), "typeName"],
      ...common,
    ],
  },
  while: {
    ...likeC,
    rules: [
      [words("function read write nop if then else fi while for foreach in do od"), "keyword"],
      [words("hd tl cons list"), "typeName"],
      ...common,
    ],
  },
  lambda: { line: "--", rules: terms },
  term: { line: "--", rules: [[/^ +(?=--)/, "meta"], ...terms] },
  "normal-form": { line: "--", rules: terms },
  equations: { line: "--", rules: [[words("language extends"), "keyword"], ...terms] },
  derivation: { rules: [[/^\{ .* \}$/, "comment"], ...terms] },
  tree: { rules: [[/^[│├└─]+/, "punctuation"], [/^\p{Lu}(?:\w*(?=: )|s$)/u, "typeName"], ...common] },
  core: {
    rules: [
      [words("function global goto return fail if then else expect"), "keyword"],
      [/^(?:loop|join)[\d.]*(?=\()/, "labelName"],
      [/^[\p{L}_][\p{L}\d_']*\.\d+/u, null],
      [words("integer boolean string pair address"), "typeName"],
      ...common,
    ],
  },
  mips: {
    line: "#",
    rules: [[/^[\w.]+:/, "typeName"], [/^\t\.?[a-z]+(?=\s|$)/, "keyword"], [/^\$\w+/, "labelName"], [/^-\d+/, "number"], ...common],
  },
};

/**
 * The highlighter of a notation. A language that is not listed still gets its strings and numbers.
 * @param {string} name
 * @param {string[]} keywords those that equations add
 */
export function highlighter(name, keywords = []) {
  const { rules: others, line, blocks = [] } = notations[name] ?? { rules: common };
  /** @type {Rule[]} */
  const rules = keywords.length > 0 ? [[words(keywords.join(" "), "i"), "keyword"], ...others] : others;
  return StreamLanguage.define({
    languageData: { commentTokens: { line } },
    startState: () => ({ comments: /** @type {Block[]} */ ([]) }),
    token(stream, { comments }) {
      const inside = comments.at(-1);
      const opened = blocks.find((block) => (!inside || (block === inside && block.nests)) && stream.match(block.open));
      if (opened) comments.push(opened);
      else if (inside && stream.match(inside.close)) comments.pop();
      else if (inside) stream.next();
      else if (line && stream.match(line)) stream.skipToEnd();
      else {
        const rule = rules.find(([pattern]) => stream.match(pattern));
        if (!rule) stream.next();
        return rule?.[1] ?? null;
      }
      return "comment";
    },
  });
}
