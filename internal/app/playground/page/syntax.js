// Colours for every notation on the page. A notation is a list of patterns, tried in order.
import { StreamLanguage } from "./vendor/codemirror.js";

/**
 * @import { Comment, Lexicon } from "./api.js"
 * @typedef {[pattern: RegExp, style: string | null]} Rule
 * @typedef {{ rules: Rule[], comments?: Comment[] }} Notation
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
  [words("let in if then else where case of"), "keyword"],
  [/^[κσμρ][\d']*/, "labelName"],
  ...common,
];

const dashes = [{ open: "--" }];

/** @type {Record<string, Notation>} */
const notations = {
  lambda: { comments: dashes, rules: terms },
  elsa: { comments: [...dashes, { open: "{-", close: "-}" }], rules: [[words("eval conf"), "keyword"], [/^=[\w*~:]+>/, "typeName"], ...terms] },
  term: { comments: dashes, rules: [[/^ +(?=--)/, "meta"], ...terms] },
  "normal-form": { comments: dashes, rules: terms },
  equations: { comments: dashes, rules: [[/^(?:::=|@\w+)/, "keyword"], [words("language extends notation domain extension comment keywords without"), "keyword"], ...terms] },
  derivation: { rules: [[/^\{ .* \}$/, "comment"], ...terms] },
  tree: { rules: [[/^[│├└─]+/, "punctuation"], [/^\p{Lu}(?:\w*(?=: )|s$)/u, "typeName"], ...common] },
  core: {
    comments: dashes,
    rules: [
      [words("function global goto return fail if then else expect"), "keyword"],
      [/^(?:loop|join)[\d.]*(?=\()/, "labelName"],
      [/^[\p{L}_][\p{L}\d_']*\.\d+/u, null],
      [words("integer boolean string pair address"), "typeName"],
      ...common,
    ],
  },
  mips: {
    comments: [{ open: "#" }],
    rules: [[/^[\w.]+:/, "typeName"], [/^\t\.?[a-z]+(?=\s|$)/, "keyword"], [/^\$\w+/, "labelName"], [/^-\d+/, "number"], ...common],
  },
};

/**
 * A language's notation comes from its grammar, and so any language is coloured.
 * @param {Lexicon} lexicon
 * @returns {Notation}
 */
function notationOf({ keywords = [], anyCase, comments }) {
  const escaped = keywords.toSorted((a, b) => b.length - a.length).map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  return { comments, rules: escaped.length > 0 ? [[words(escaped.join(" "), anyCase ? "i" : ""), "keyword"], ...common] : common };
}

/** @param {string | Lexicon} text the name of a notation above, or a language's lexicon */
export function highlighter(text) {
  const { rules, comments = [] } = typeof text === "string" ? (notations[text] ?? { rules: common }) : notationOf(text);
  const longestFirst = comments.toSorted((a, b) => b.open.length - a.open.length);
  return StreamLanguage.define({
    languageData: { commentTokens: { line: comments.find(({ close }) => !close)?.open } },
    startState: () => ({ around: /** @type {Comment[]} */ ([]) }),
    token(stream, { around }) {
      const inside = around.at(-1);
      const opened = longestFirst.find((kind) => (!inside || (kind === inside && kind.nested)) && stream.match(kind.open));
      if (opened?.close) around.push(opened);
      else if (opened) stream.skipToEnd();
      else if (inside?.close && stream.match(inside.close)) around.pop();
      else if (inside) stream.next();
      else {
        const rule = rules.find(([pattern]) => stream.match(pattern));
        if (!rule) stream.next();
        return rule?.[1] ?? null;
      }
      return "comment";
    },
  });
}
