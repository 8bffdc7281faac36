// Inference rules and equations: from their text in the spec to HTML.
import { escape } from "./markdown.ts";

export interface Rule {
  /** Line by line. */
  premises: string[][];
  name: string;
  case: string | undefined;
  conclusion: string;
}

/** The address of a name's definition, if it has one. */
export type Locate = (name: string) => string | undefined;

/** Reads a `rules` block, and throws if it is malformed. */
export function parseRules(block: string): Rule[] {
  return block.trim().split(/\n\s*\n/).map((text) => {
    const lines = text.split("\n").map((line) => line.trim());
    const malformed = (why: string) => new Error(`${why}:\n${text}`);
    const bars = lines.filter((line) => line.includes("─"));
    if (bars.length !== 1) throw malformed("a rule needs exactly one bar of `─`, and an empty line before the next rule");
    if (lines.at(-2) !== bars[0]) throw malformed("a rule needs exactly one line of conclusion below its bar");
    const label = /^─+ +([\w.-]+)(?: +\(([^()]+)\))?$/.exec(bars[0]);
    if (!label) throw malformed("a bar is followed by the rule's name, and at most a case in parentheses");
    const premises = lines.slice(0, -2).map((line) => line.split(/ {3,}/));
    return { premises, name: label[1], case: label[2], conclusion: lines[lines.length - 1] };
  });
}

const SUBSCRIPTS = "₀-₎ₐ-ₜᵢ-ᵪⱼ";
const LETTER = "A-Za-zα-ω";
const PARTS = new RegExp(
  `(?<string>"[^"]*")|stuck\\((?<fault>[\\w-]+)\\)|(?<word>[${LETTER}]+)|(?<subscript>[${SUBSCRIPTS}]+)|(?<relation>[⊢⇓])|.`,
  "gu",
);

const linked = (name: string, locate: Locate): string => {
  const address = locate(name);
  return address ? `<a href="${escape(address)}">${escape(name)}</a>` : escape(name);
};

/** Single letters are variables. ε is a constant, and a string is part of a program. */
export function formula(text: string, locate: Locate): string {
  const parts = [...text.matchAll(PARTS)].map(({ 0: part, groups = {} }) => {
    if (groups.string) return `<span class="string">${escape(part)}</span>`;
    if (groups.fault) return `<span class="word">stuck(${linked(groups.fault, locate)})</span>`;
    if (groups.word && part !== "ε") return part.length === 1 ? `<var>${part}</var>` : `<span class="word">${part}</span>`;
    // Few fonts have all of Unicode's subscripts.
    if (groups.subscript) return `<sub>${formula(part.normalize("NFKC"), locate)}</sub>`;
    if (groups.relation) return `<span class="relation">${part}</span>`;
    return escape(part);
  });
  return parts.join("");
}

export function typesetRules(block: string, locate: Locate): string {
  // On a narrow screen a judgement breaks before `⊢` or `⇓`, if that is enough.
  const part = (text: string) => `<span class="part">${formula(text, locate)}</span>`;
  const judgement = (text: string) => `<span>${text.split(/ (?=[⊢⇓])/).map(part).join(" ")}</span>`;
  const rules = parseRules(block).map((rule) => {
    const premises = rule.premises.map((line) => `<div>${line.map(judgement).join(" ")}</div>`).join("");
    const which = rule.case ? ` <span>(${escape(rule.case)})</span>` : "";
    return (
      `<div class="rule"><div class="premises">${premises}</div>` +
      `<div class="conclusion">${judgement(rule.conclusion)}</div>` +
      `<div class="name">${linked(rule.name, locate)}${which}</div></div>`
    );
  });
  return `<div class="rules">${rules.join("")}</div>`;
}

const MARKS = /(?<scheme>\b(?:[a-z]*trans|code(?:_[LR])?)\b(?=\(| \S))|(?<sign>(?<=\s)(?:[=→←⊢⇓]|::?=)(?=\s))|[^]/gu;

/** Equations and machine rules are aligned in columns, so they keep their fixed width and only gain colour. */
export function typesetEquations(block: string): string {
  let depth = 0;
  const parts = [...block.matchAll(MARKS)].map(({ 0: part, groups = {} }) => {
    depth = part === "\n" ? 0 : depth + Number(part === "(") - Number(part === ")");
    if (groups.scheme) return `<span class="scheme">${part}</span>`;
    // A sign in parentheses belongs to the program that is translated.
    return groups.sign && depth <= 0 ? `<span class="sign">${part}</span>` : escape(part);
  });
  return `<pre class="equations" tabindex="0">${parts.join("")}</pre>`;
}
