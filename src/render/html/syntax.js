// Tokens for colouring a text and for finding a name in it. Only the library says what a text means.

/** @typedef {"comment" | "string" | "number" | "keyword" | "name" | "label" | "symbol"} Kind */
/** @typedef {{ from: number, to: number, kind: Kind, text: string }} Token */

const LINE = /\/\/.*/;
const BLOCK = /\/\*[^]*?(?:\*\/|$)/;
const ROUND = /\(\*[^]*?(?:\*\)|$)/;
const HASH = /#.*/;
const NEVER = /(?!)/;
const QUOTED = /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.){1,40}'/;

/**
 * @param {RegExp[]} comments
 * @param {RegExp} keywords
 * @param {{ string?: RegExp, label?: RegExp }} more
 */
function syntax(comments, keywords, { string = QUOTED, label = NEVER } = {}) {
  const comment = { source: comments.map((it) => it.source).join("|") };
  const kinds = { comment, string, label, number: /\d[\w.]*/, name: /#?[\p{L}_][\p{L}\d_]*/u, symbol: /\S/ };
  const pattern = Object.entries(kinds).map(([kind, it]) => `(?<${kind}>${it.source})`);
  return {
    pattern: new RegExp(pattern.join("|"), "gu"),
    keywords: new RegExp(`^(?:${keywords.source})$`, keywords.flags),
  };
}

const C_LIKE = syntax(
  [LINE, BLOCK],
  /#\w+|int|char|void|bool|const|static|struct|enum|typedef|sizeof|if|else|while|do|for|switch|case|default|break|continue|return|goto/,
  { string: new RegExp(`${QUOTED.source}|<\\w+\\.h>`) },
);
const LISTING = syntax([LINE, BLOCK, HASH], /(?!lokal$|global$)[A-Za-z]{2,}/, { label: /(?<![\w.@])[\w.@]+:/ });

/** @type {Record<string, ReturnType<typeof syntax> | undefined>} */
const SYNTAXES = {
  c0: C_LIKE,
  c1: C_LIKE,
  c: C_LIKE,
  h0: syntax([/--.*/, /\{-[^]*?(?:-\}|$)/], /module|where|if|then|else|do|div|mod|Int|readLn|print/),
  fun: syntax([LINE, BLOCK, HASH], /if|then|else|not|and|or|tt|ff|true|false/),
  pl0: syntax(
    [LINE, BLOCK, ROUND, /\{[^}]*\}?/, /#(?<=(?:^|[\n;])[ \t]{0,80}#).*/],
    /program|const|var|procedure|call|begin|end|if|then|else|while|do|odd|read|write|readln|writeln/i,
  ),
  grammar: syntax([LINE, BLOCK, ROUND, /#(?<=(?:^|\n)#).*/], /ε|eps/, {
    label: /(?<![\p{L}\d_<'-])<?[\p{L}\d_'-]+>?(?= ?\s{0,20}(?:::?=|=|->|→|:))/u,
  }),
};

/**
 * @param {string} text
 * @param {string} lang A language's extension, or `grammar`. Anything else is taken for a listing's.
 * @returns {Token[]}
 */
export function tokenise(text, lang) {
  const { pattern, keywords } = (Object.hasOwn(SYNTAXES, lang) && SYNTAXES[lang]) || LISTING;
  return Array.from(text.matchAll(pattern), ({ 0: word, index, groups = {} }) => {
    const kind = /** @type {Kind} */ (Object.keys(groups).find((it) => groups[it] !== undefined));
    return {
      from: index,
      to: index + word.length,
      text: word,
      kind: kind === "name" && keywords.test(word) ? "keyword" : kind,
    };
  });
}
