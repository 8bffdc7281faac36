// The library's outline of some code, as a tree.

import { partition } from "./dom.js";
import { tokenise } from "./syntax.js";

/** @typedef {[number, number]} Span */
/** @typedef {{ kind: string, depth: number, rule: string, span: Span, text: string, detail: string }} Item */
/** @typedef {{ source: string, first: number, items: Item[], cut: boolean }} Outline */
/** @typedef {Item & { parent?: Part, parts: Part[], position: number }} Part An item, at the position of its first instruction. */
/** @typedef {ReturnType<typeof programOf>} Program */

/** A longer text is neither coloured nor searched for names. */
export const LONGEST = 100_000;

/** @param {Outline} outline */
export function programOf({ source, first, items, cut }) {
  const [open, instructions] = /** @type {Part[][]} */ ([[], []]);
  const parts = items.map((item) => {
    /** @type {Part} */
    const part = { ...item, parent: open[item.depth - 1], parts: [], position: first + instructions.length };
    part.parent?.parts.push(part);
    open[item.depth] = part;
    if (item.kind === "instruction") instructions.push(part);
    return part;
  });
  const lang = items[0]?.rule.split(".")[0] ?? "";
  const tokens = source.length > LONGEST ? [] : tokenise(source, lang);
  const words = tokens.filter((it) => it.kind !== "comment");
  return {
    ...{ source, first, cut, lang, parts, instructions, tokens },
    /** @type {(position: number) => Part | undefined} */
    at: (position) => instructions[position - first],
    /** The tokens in a span, without comments. @param {Span} span */
    words: ([from, to]) =>
      words.slice(
        partition(words, (it) => it.from < from),
        partition(words, (it) => it.to <= to),
      ),
  };
}

/**
 * The integers in an instruction.
 * @param {Part | undefined} instruction
 */
export const operands = (instruction) => instruction?.detail.match(/-?\d+/g) ?? [];
