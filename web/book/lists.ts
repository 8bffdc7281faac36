// The table of contents and the index of rules. Both follow the table in spec/README.md.
import { type Outline, outline } from "./markdown.ts";

export interface Chapter extends Outline {
  place: string;
}

/** The chapters of each row of the table. One that the table lacks is a row of its own, at the end. */
function rows(chapters: Chapter[], readme: string): Chapter[][] {
  const left = new Map(chapters.map((chapter) => [chapter.place, chapter]));
  left.delete("index.md");
  const take = (place: string) => {
    const chapter = left.get(place);
    left.delete(place);
    return chapter ?? [];
  };
  const table = readme.split("\n").filter((line) => line.startsWith("|"));
  const listed = table.map((row) => outline(row.split("|")[1]).links.flatMap(take));
  return [...listed.filter((row) => row.length > 0), ...[...left.values()].map((chapter) => [chapter])];
}

/** `cited` has the path and the page of each file outside the spec, sorted. */
export function summary(chapters: Chapter[], readme: string, cited: [string, string][]): string {
  const lines = ["[The specification](index.md)", ""];
  for (const row of rows(chapters, readme)) lines.push(...row.map((it, index) => `${index > 0 ? "  " : ""}- [${it.title}](${it.place})`));
  lines.push("", "---", "", "- [Index of rules](rule-index.md)", "- [How to cite](citing.md)", "- [Linked files]()");
  const folderOf = (file: string) => /^[^/]+\//.exec(file)?.[0] ?? "./";
  for (const folder of new Set(cited.map(([file]) => folderOf(file)))) {
    const inside = cited.filter(([file]) => folderOf(file) === folder);
    lines.push(`  - [${folder}]()`, ...inside.map(([file, place]) => `    - [${file.replace(folder, "")}](${place})`));
  }
  return `${lines.join("\n")}\n`;
}

export function ruleIndex(chapters: Chapter[], readme: string): string {
  const section = (isWanted: (name: string) => boolean) =>
    rows(chapters, readme).flat().flatMap(({ title, place, definitions }) => {
      const names = definitions.flatMap((it) => it.names).filter(isWanted).sort();
      const list = names.map((name) => `- [\`${name}\`](${place}#${name})\n`).join("");
      return list ? [`**[${title}](${place})**\n\n<div class="index">\n\n${list}\n</div>\n`] : [];
    }).join("\n");
  return `# Index of rules

Each name leads to its permanent anchor. \`keller explain NAME\` prints the same section.

## Rules

${section((name) => name.includes("."))}
## Faults and refusals

${section((name) => !name.includes("."))}`;
}
