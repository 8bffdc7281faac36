// From the repository's files to the pages that mdBook gets.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { type Citation, citingPage } from "./citation.ts";
import { consoleOf } from "./examples.ts";
import { type Chapter, ruleIndex, summary } from "./lists.ts";
import { type Definition, escape, fenced, outline, slug } from "./markdown.ts";
import { typesetEquations, typesetRules } from "./rules.ts";

const isImage = (file: string) => /\.(svg|png|jpg)$/.test(file);

/** Where a file of the repository is in the book. What the spec links to outside itself is under `files/`. */
function placeOf(file: string): string {
  if (file === "CITATION.cff") return "citing.md";
  const place = file.startsWith("spec/") ? file.slice("spec/".length) : `files/${file}`;
  if (isImage(file)) return place;
  return place.endsWith(".md") ? place.replace(/(^|\/)README\.md$/, "$1index.md") : `${place}.md`;
}

const from = (page: string, place: string) => posix.relative(posix.dirname(`/book/${page}`), posix.join("/book", place));

/** Each name is an anchor. The heading keeps the one that GitHub gives it, which the chapters' links use. */
function heading({ tag, names }: Definition): string {
  const id = slug(names);
  const anchors = names.map(escape).map((name, index) => {
    const text = `<code class="nohighlight">${name}</code>${index + 1 < names.length ? "," : ""}`;
    return `<a class="header"${name === id ? "" : ` id="${name}"`} href="#${name}">${text}</a>`;
  });
  return `<${tag} class="names" id="${id}">${anchors.join(" ")}</${tag}>`;
}

const SOURCES: Partial<Record<string, string>> = { ".rs": "rust,ignore", ".c": "c", ".ts": "typescript", ".json": "json" };

/** The book's sources by their paths: the chapters, all that they link to, and the generated pages. */
export function pages(root: string, citation: Citation): Map<string, string | Buffer> {
  const read = (file: string) => readFileSync(join(root, file), "utf8");
  const spec = readdirSync(join(root, "spec")).filter((name) => name.endsWith(".md")).sort();
  const chapters: Chapter[] = spec.map((name) => ({ place: placeOf(`spec/${name}`), ...outline(read(`spec/${name}`)) }));
  const homes = new Map(chapters.flatMap(({ place, definitions }) => definitions.flatMap((it) => it.names.map((name) => [name, place]))));
  // A set's iterator also visits what is added meanwhile.
  const files = new Set(spec.map((name) => `spec/${name}`));

  function relink(file: string, link: string): string {
    if (/^(#|[a-z]+:)/.test(link)) return link;
    const [path, anchor] = link.split("#");
    const target = posix.join(posix.dirname(file), decodeURI(path)).replace(/\/$/, "");
    if (target.startsWith("..") || !existsSync(join(root, target))) throw new Error(`${file}: the link to ${link} leads to no file of the repository`);
    files.add(target);
    return from(placeOf(file), placeOf(target)) + (anchor ? `#${anchor}` : "");
  }

  function prepare(file: string): string {
    const markdown = read(file);
    const { code, definitions, links, provenance } = outline(markdown);
    const isProse = (line: number) => !code.some((block) => block.from <= line && line < block.to);
    const relinked = (line: string) => line.replace(/(?<=\]\()[^)\s]+/g, (link) => (links.includes(link) ? relink(file, link) : link));
    const lines = markdown.split("\n").map((line, index) => (isProse(index) ? relinked(line) : line));
    if (!file.startsWith("spec/")) return lines.join("\n");

    // An empty line would end the HTML for Markdown.
    const put = (at: { from: number; to: number }, html: string) => {
      lines.fill("", at.from, at.to)[at.from] = `\n${html.replaceAll("\n", "&#10;")}\n`;
    };
    const locate = (name: string) => homes.get(name)?.replace(/\.md$/, `.html#${name}`);
    const typesetConsole = consoleOf("../index.html", read);
    for (const block of code) {
      try {
        if (block.isNested && ["rules", "console"].includes(block.language ?? "")) throw new Error("this block cannot stand in a list or a quotation");
        if (block.language === "rules") put(block, typesetRules(block.text, locate));
        if (block.language === "console") put(block, typesetConsole(block.text));
        if (block.language === undefined && !block.isNested) put(block, typesetEquations(block.text));
      } catch (cause) {
        throw new Error(`${file}:${block.from + 1}: ${(cause as Error).message}`, { cause });
      }
    }
    for (const definition of definitions) put(definition, heading(definition));
    if (provenance) {
      lines[provenance.from] = `<div class="provenance">\n\n${lines[provenance.from]}`;
      lines[provenance.to - 1] += "\n\n</div>\n";
    }
    return lines.join("\n");
  }

  function page(file: string): string | Buffer {
    if (file === "CITATION.cff") return citingPage(citation, read(file));
    if (isImage(file)) return readFileSync(join(root, file));
    if (file.endsWith(".md")) return prepare(file);
    const text = statSync(join(root, file)).isDirectory() ? readdirSync(join(root, file)).sort().join("\n") : read(file);
    return `# \`${file}\`\n\n${fenced(SOURCES[posix.extname(file)] ?? "text", text)}`;
  }

  const book = new Map<string, string | Buffer>();
  for (const file of files.add("CITATION.cff")) book.set(placeOf(file), page(file));
  book.set("rule-index.md", ruleIndex(chapters, read("spec/README.md")));
  for (const [place, text] of book) {
    if (typeof text !== "string") continue;
    const links = `[How to cite](${from(place, "citing.md")}) · [Index of rules](${from(place, "rule-index.md")}) · [Playground](${from(place, "../index.html")})`;
    book.set(place, `${text}\n\n<footer>\n\nkeller ${citation.version} · ${links}\n\n</footer>\n`);
  }
  const cited = [...files].filter((file) => placeOf(file).startsWith("files/") && !isImage(file));
  return book.set("SUMMARY.md", summary(chapters, read("spec/README.md"), cited.sort().map((file) => [file, placeOf(file)])));
}
