// The stepper's panes for the source and the code.

import { fill, h, partition, reveal, roving } from "./dom.js";
import { tokenise } from "./syntax.js";
import { WORDS, say } from "./words.js";

/** @import { Program, Span } from "./outline.js" */
/** @import { Token } from "./syntax.js" */

/** The characters and the instructions that are drawn on each side of the present place, at least. */
const [NEAR_TEXT, NEAR_CODE] = [6000, 300];

/**
 * A piece of a text, in colour.
 * @param {string} text
 * @param {Token[]} tokens
 */
export function coloured(text, tokens = tokenise(text, "listing"), from = 0, to = text.length) {
  const pieces = document.createDocumentFragment();
  for (let at = partition(tokens, (it) => it.to <= from); tokens[at]?.from < to; at++) {
    const { kind, ...token } = tokens[at];
    if (kind === "name" || kind === "symbol") continue;
    const start = Math.max(from, token.from);
    pieces.append(text.slice(from, start), h(`span.${kind}`, {}, text.slice(start, (from = Math.min(to, token.to)))));
  }
  pieces.append(text.slice(from, to));
  return pieces;
}

/**
 * @param {Program} program
 * @param {(position: number) => void} toggle Sets or removes a breakpoint.
 */
export function sourcePane({ source, tokens, instructions, at }, toggle) {
  const element = h("div.source.scrolls", { tabindex: 0, role: "group", "aria-label": say(WORDS.source) });
  const starts = [0].concat(Array.from(source.matchAll(/\n(?!$)/g), (it) => it.index + 1));
  const lineOf = (/** @type {number} */ offset) => partition(starts, (it) => it <= offset) - 1;

  /** @type {(span: Span | undefined, breakpoints: Set<number>) => void} */
  function show([from, to] = [0, 0], breakpoints) {
    const middle = from - (from % NEAR_TEXT);
    const [low, high] = [Math.max(0, middle - NEAR_TEXT), middle + 2 * NEAR_TEXT];
    const stops = new Map([...breakpoints].map((it) => [lineOf(at(it)?.span[0] ?? -1), it]));
    const lines = [];
    for (let line = lineOf(low); line <= lineOf(high); line++) {
      const [start, end] = [
        Math.max(low, starts[line]),
        Math.min(high, (starts[line + 1] ?? source.trimEnd().length + 1) - 1),
      ];
      const [left, right] = [from, to].map((it) => Math.max(start, Math.min(end, it)));
      const onclick = () => {
        const position =
          stops.get(line) ?? instructions.find((it) => it.span[1] > 0 && lineOf(it.span[0]) === line)?.position;
        if (position !== undefined) toggle(position);
      };
      // Of a whole function or loop, the first line is enough.
      const isMarked = left < right && line === lineOf(from);
      const text = isMarked
        ? [
            coloured(source, tokens, start, left),
            h("mark", {}, coloured(source, tokens, left, right)),
            coloured(source, tokens, right, end),
          ]
        : [coloured(source, tokens, start, end)];
      const number = h(
        "span.gutter",
        { onclick, title: say(WORDS.breakpoint), "data-stop": stops.has(line) },
        String(line + 1),
      );
      lines.push(h(left < right ? "div.row.within" : "div.row", {}, number, h("span.text", {}, ...text)));
    }
    reveal(fill(element, ...lines), element.querySelector("mark"));
  }
  return { element, show };
}

/**
 * @param {Program} program
 * @param {(position: number) => void} toggle
 */
export function codePane({ instructions, first }, toggle) {
  const element = roving(h("div.code.scrolls", { role: "group", "aria-label": say(WORDS.code) }));
  let [low, rows] = [NaN, /** @type {HTMLElement[]} */ ([])];

  /** The row of a position, which is drawn if need be. @param {number} position */
  function row(position) {
    const index = Math.max(0, Math.min(instructions.length - 1, position - first));
    if (!rows[first + index - low]) {
      const near = instructions.slice(Math.max(0, index - NEAR_CODE), index + NEAR_CODE);
      rows = near.map(({ position, detail }) => {
        const attributes = { tabindex: -1, title: say(WORDS.breakpoint), onclick: () => toggle(position) };
        return h(
          "button.row.stop",
          attributes,
          h("span.gutter", {}, String(position)),
          h("span.text", {}, coloured(detail)),
        );
      });
      low = near[0]?.position;
      fill(element, ...rows);
    }
    return /** @type {HTMLElement | undefined} */ (rows[position - low]);
  }

  /** @type {(now: number, done: number | undefined, breakpoints: Set<number>) => void} */
  function mark(now, done, breakpoints) {
    rows.forEach((it, index) => {
      it.classList.toggle("now", low + index === now);
      it.classList.toggle("done", low + index === done);
      it.ariaPressed = String(breakpoints.has(low + index));
      it.firstElementChild?.toggleAttribute("data-stop", breakpoints.has(low + index));
    });
  }
  return { element, row, mark };
}
