// A sheet's table to fill in. As an answer it is text, with a tab between two cells.
import { h } from "../../src/render/html/dom.js";
import { say } from "../../src/render/html/words.js";
import type { Graded } from "./replies.ts";
import { TEXTS } from "./texts.ts";

/** The rows of the table on a sheet in Markdown, with the header first. None if it has no table. */
export function tableIn(sheet: string): string[][] {
  const lines = sheet.slice(sheet.lastIndexOf("```")).split("\n");
  const rows = lines.filter((it) => it.startsWith("|") && !it.startsWith("| ---"));
  return rows.map((row) =>
    row
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim().replace(/^`|`$/g, "").replaceAll("\\|", "|")),
  );
}

export class Grid {
  readonly element: HTMLElement;
  readonly #header: string[];
  readonly #inputs: HTMLInputElement[][];

  /** The cells of `form` that are not blank are given. */
  constructor([header, ...form]: string[][], answer: string, changed: (answer: string) => void) {
    const written = answer
      .split("\n")
      .slice(1)
      .map((line) => line.split("\t"));
    this.#header = header;
    this.#inputs = form.map((row, r) =>
      row.map((given, c) => {
        const label = say(TEXTS.cell, { column: header[c], n: r + 1 });
        const attributes = {
          value: given || written[r]?.[c],
          readonly: given !== "",
          autocomplete: "off",
          autocapitalize: "off",
          spellcheck: "false",
        };
        return h("input", {
          ...attributes,
          "aria-label": label,
          onkeydown: (event: KeyboardEvent) => this.#move(event, r, c),
        });
      }),
    );
    const rows = this.#inputs.map((row, r) =>
      h("tr", {}, h("th.gutter", { scope: "row" }, header[0] && String(r + 1)), ...row.map((it) => h("td", {}, it))),
    );
    const head = h("tr", {}, h("td"), ...header.map((it) => h("th", { scope: "col" }, it)));
    this.element = h(
      "div.scrolls",
      { oninput: () => changed(this.text) },
      h("table.grid", {}, h("thead", {}, head), h("tbody", {}, ...rows)),
    );
  }

  get text(): string {
    const rows = [this.#header, ...this.#inputs.map((row) => row.map((it) => it.value.replaceAll("\t", " ")))];
    return rows
      .slice(0, rows.findLastIndex((row) => row.some((cell) => cell.trim())) + 1)
      .map((row) => row.join("\t"))
      .join("\n");
  }

  /** Up and down keep the column, and Enter starts the next row. */
  #move(event: KeyboardEvent, r: number, c: number): void {
    const [above, below] = [this.#inputs[r - 1], this.#inputs[r + 1]] as (HTMLInputElement[] | undefined)[];
    const target = { ArrowUp: above?.[c], ArrowDown: below?.[c], Enter: below?.find((it) => !it.readOnly) }[event.key];
    if (!target || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    target.focus();
  }

  /** A slip names its columns: as in `DK = 5; HS = []`, `first(A)` or `[A, b]`. */
  mark(slips: Graded["slips"]): void {
    this.#inputs.forEach((row, r) => {
      const own = slips.filter((it) => it.line === r + 2);
      row.forEach((input, c) => {
        const column = this.#header[c];
        const isWrong = own.some(
          ({ place, should }) =>
            `; ${should}`.includes(`; ${column} = `) ||
            place.startsWith(`${column}(`) ||
            place.endsWith(`, ${column}]`),
        );
        input.ariaInvalid = String(isWrong);
      });
    });
  }
}
