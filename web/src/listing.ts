// The code beside the editor: with linear or abstract addresses, or as a derivation that unfolds.
import { type Child, fill, h, reveal, roving } from "../../src/render/html/dom.js";
import type { Part, Program } from "../../src/render/html/outline.js";
import { coloured } from "../../src/render/html/panes.js";
import { say } from "../../src/render/html/words.js";
import { numbersIn, state, update } from "./store.ts";
import { TEXTS } from "./texts.ts";
import { button, cite } from "./widgets.ts";

const MOST_ROWS = 1500;

export class Listing {
  readonly list = roving(h("div.listing.scrolls", { role: "group", "aria-label": say(TEXTS.listings) }));
  readonly rounds = h("div.rounds");
  readonly footer = h("div.footer");
  #rows: { part: Part; row: HTMLElement }[] = [];
  #remark: Child[] = [];

  /** `pointed` hears of the part under the mouse or the focus. */
  constructor(
    private readonly pointed: (part: Part | undefined) => void,
    private readonly bandOf: (part: Part) => number | undefined,
  ) {
    this.list.addEventListener("mouseleave", () => pointed(undefined));
  }

  /** `fresh` are the calls that have just been unfolded. */
  show(program: Program, fresh?: Part[]): void {
    const [isDerivation, unfolded] = [state.view === "derivation", numbersIn(state.unfolded)];
    const open = new Set<Part | undefined>([undefined]);
    program.parts.forEach((part, index) => {
      const isUnfolded = !isDerivation || part.depth < state.round || unfolded.has(index);
      if (part.kind === "call" && open.has(part.parent) && isUnfolded) open.add(part);
    });
    const seen = program.parts.filter(
      (it) => open.has(it.parent) && !open.has(it) && (it.kind !== "label" || state.view !== "linear"),
    );
    const applied = new Set(
      fresh ?? program.parts.filter((it) => isDerivation && it.kind === "call" && it.depth === state.round - 1),
    );
    const unfold = (part: Part) => {
      update({ unfolded: [...unfolded, program.parts.indexOf(part)].join() });
      this.show(program, [part]);
      this.#rows.find((it) => it.part.parent === part)?.row.focus({ preventScroll: true });
    };

    let labels: string[] = [];
    this.#rows = seen.slice(0, MOST_ROWS).flatMap((part, at) => {
      if (part.kind === "label") labels.push(part.text);
      // Labels stand before what follows them. Only the last may have a row to themselves.
      if (part.kind === "label" && at < seen.length - 1) return [];
      const row = this.#row(part, labels.join(" "), unfold);
      row.classList.toggle("fresh", part.parent !== undefined && applied.has(part.parent));
      labels = [];
      return [{ part, row }];
    });
    const tables = isDerivation ? [...open].flatMap((it) => (it?.detail ? [h("p.table", {}, it.detail)] : [])) : [];
    const isCut = program.cut || seen.length > MOST_ROWS;
    fill(
      this.list,
      h("div.rows", {}, ...this.#rows.map((it) => it.row)),
      ...tables.slice(0, MOST_ROWS),
      isCut && h("p.hint", {}, say(TEXTS.tooLarge)),
    );

    const rules = [...new Set([...applied].map((it) => it.rule))];
    this.#remark =
      rules.length > 0 ? [say(TEXTS.by), ...rules.map(cite)] : [say(isDerivation ? TEXTS.clickCall : TEXTS.point)];
    fill(this.footer, ...this.#remark);
    fill(this.rounds, ...(isDerivation ? this.#controls(program) : []));
  }

  #row(part: Part, labels: string, unfold: (part: Part) => void): HTMLElement {
    const isLinear = state.view === "linear";
    const point = () => this.pointed(part);
    const listeners = {
      onmouseenter: point,
      onfocus: point,
      onclick: part.kind === "call" ? () => unfold(part) : undefined,
    };
    return h(
      part.kind === "call" ? "button.row.stop.call" : "div.row.stop",
      { tabindex: -1, "data-band": state.view === "derivation" ? undefined : this.bandOf(part), ...listeners },
      h(isLinear ? "span.gutter" : "span.gutter.label", {}, isLinear ? `${part.position}:` : labels),
      h(
        "span.text",
        {},
        part.kind === "instruction"
          ? coloured(isLinear ? part.detail : part.text)
          : part.kind === "call" && part.text.slice(0, 400),
      ),
    );
  }

  #controls(program: Program): Child[] {
    const all = program.parts.reduce((most, it) => Math.max(most, it.kind === "call" ? it.depth + 1 : 0), 0);
    const round = Math.min(state.round, all);
    const go = (to: number) => {
      const focused = document.activeElement?.id ?? "";
      update({ round: Math.max(0, Math.min(all, to)), unfolded: "" });
      this.show(program);
      document.getElementById(focused)?.focus();
    };
    return [
      button(TEXTS.fold, () => go(round - 1)),
      button(TEXTS.unfold, () => go(round + 1), true),
      button(TEXTS.unfoldAll, () => go(all)),
      h("span.hint", { role: "status" }, say(TEXTS.round, { n: round, all })),
    ];
  }

  /** Marks the rows that a call has given, or the row that it is still folded into. */
  mark(call: Part | undefined, scrolls: boolean): void {
    const around = new Set<Part>();
    for (let it = call; it; it = it.parent) around.add(it);
    for (const { part, row } of this.#rows) {
      let it: Part | undefined = part;
      while (call && it && it.depth > call.depth) it = it.parent;
      row.classList.toggle("now", call !== undefined && (it === call || around.has(part)));
    }
    if (scrolls) reveal(this.list, this.list.querySelector(".now"));
    // The last rule stays, so that the mouse can reach its link.
    if (call && state.view !== "derivation")
      fill(this.footer, ...(call.rule.startsWith(`${state.lang}.`) ? [say(TEXTS.by), cite(call.rule)] : this.#remark));
  }
}
