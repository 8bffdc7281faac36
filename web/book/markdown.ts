// What the book needs to know of a Markdown page. mdBook renders it; this only finds the places to change.
import MarkdownIt from "markdown-it";

const parser = new MarkdownIt({ html: true });

export const escape = (text: string): string => parser.utils.escapeHtml(text);

/** The lines from `from` up to, but without, `to`. */
interface Lines {
  from: number;
  to: number;
}

export interface Code extends Lines {
  /** The word after the fence, or nothing for an indented block. */
  language: string | undefined;
  text: string;
  /** Whether it stands in a list or a quotation. */
  isNested: boolean;
}

/** A heading that consists of names in backticks. */
export interface Definition extends Lines {
  tag: string;
  names: string[];
}

export interface Outline {
  title: string;
  code: Code[];
  definitions: Definition[];
  /** The targets of links and images, in order. */
  links: string[];
  /** The list that says where the chapter is from. */
  provenance: Lines | undefined;
}

export function outline(markdown: string): Outline {
  const found: Outline = { title: "", code: [], definitions: [], links: [], provenance: undefined };
  const tokens = parser.parse(markdown, {});
  for (const [index, { type, tag, map, info, content, level, children }] of tokens.entries()) {
    const [from, to] = map ?? [0, 0];
    if (type === "fence" || type === "code_block") {
      const language = type === "fence" ? info.trim() : undefined;
      found.code.push({ from, to, language, text: content.replace(/\n$/, ""), isNested: level > 0 });
    } else if (type === "heading_open") {
      const text = tokens[index + 1].content;
      if (tag === "h1") found.title ||= text;
      if (/^`[^`]+`(, `[^`]+`)*$/.test(text)) found.definitions.push({ from, to, tag, names: text.slice(1, -1).split("`, `") });
    } else if (type === "bullet_list_open" && tokens[index + 3].content.startsWith("**Source.**")) {
      found.provenance ??= { from, to };
    }
    found.links.push(...(children ?? []).flatMap((child) => child.attrGet("href") ?? child.attrGet("src") ?? []));
  }
  return found;
}

/** The anchor that GitHub and mdBook give a heading of names. */
export const slug = (names: string[]): string => names.join("-").toLowerCase().replace(/[^\w-]/g, "");

/** A fenced block that `text` cannot close. */
export function fenced(language: string, text: string): string {
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}${language}\n${text.trimEnd()}\n${fence}\n`;
}
