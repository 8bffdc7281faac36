// The version, and how to cite it. Everything comes from CITATION.cff.
import { parse as parseToml } from "smol-toml";
import { parse as parseYaml } from "yaml";
import { fenced } from "./markdown.ts";

interface Author {
  name?: string;
  "given-names"?: string;
  "family-names"?: string;
}

export interface Citation {
  title: string;
  message: string;
  version: string;
  authors: Author[];
  "date-released"?: string;
  doi?: string;
  url?: string;
}

/** Throws unless the citation has the crate's version. */
export function readCitation(cff: string, cargoToml: string): Citation {
  // In this schema all is text, so that the version 1.10 is not the number 1.1.
  const citation = parseYaml(cff, { schema: "failsafe" }) as Citation;
  const { version } = parseToml(cargoToml).package as { version: string };
  if (citation.version !== version) throw new Error(`CITATION.cff has version ${citation.version}, but Cargo.toml has ${version}`);
  return citation;
}

export const nameOf = (author: Author): string => author.name ?? [author["given-names"], author["family-names"]].join(" ").trim();

const SPELLED: Partial<Record<string, string>> = { "\\": "\\textbackslash{}", "~": "\\textasciitilde{}", "^": "\\textasciicircum{}" };
const latex = (text: string) => text.replace(/[\\~^&%$#_{}]/g, (sign) => SPELLED[sign] ?? `\\${sign}`);

/** A field that CITATION.cff lacks is left out. */
export function bibtex(citation: Citation): string {
  // Inner braces keep a group's name whole, and the title's letter case.
  const author = (it: Author) => (it.name ? `{${latex(it.name)}}` : latex([it["family-names"], it["given-names"]].join(", ")));
  const fields = {
    author: citation.authors.map(author).join(" and "),
    title: `{${latex(citation.title)}}`,
    year: citation["date-released"]?.slice(0, 4),
    note: `Version ${latex(citation.version)}`,
    doi: citation.doi,
    url: citation.url,
  };
  const lines = Object.entries(fields).flatMap(([name, value]) => (value ? [`  ${name.padEnd(6)} = {${value}},\n`] : []));
  return `@misc{keller-${citation.version},\n${lines.join("")}}`;
}

export const citingPage = (citation: Citation, cff: string): string => `# How to cite

This is version **${citation.version}** of the specification. ${citation.message}

> ${citation.authors.map(nameOf).join(", ")}. *${citation.title}*. Version ${citation.version}.

${fenced("bibtex", bibtex(citation))}
## Citing a rule

Give its name and the version, as in "keller ${citation.version}, rule \`c0.sttrans.while\`". Later releases keep the names.
A name is also its anchor in this book: [\`c0-translation.html#c0.sttrans.while\`](c0-translation.md#c0.sttrans.while).
The [index](rule-index.md) has all of them.

The top of each chapter says what is from a lecture and what is ours. For the former, cite the lecture too.

## CITATION.cff

${fenced("yaml", cff)}`;
