// Grammars: diagrams, first and follow, the LL(1) table and its conflicts.
import { type Child, fill, h } from "../../src/render/html/dom.js";
import { type Phrase, say } from "../../src/render/html/words.js";
import { catalogue, examplesOf } from "./catalogue.ts";
import { Editor } from "./editor.ts";
import { lanes } from "./engine.ts";
import { examplePicker, leaveExample } from "./program.ts";
import type { Analysed, Reply, Tabled } from "./replies.ts";
import { choose, replace, state, update } from "./store.ts";
import { TEXTS } from "./texts.ts";
import { type Screen, abridged, choices, pane, problem, prose, select, textField } from "./widgets.ts";

/** The most rows and columns of a table, and characters of the diagrams. */
const [MOST_ROWS, MOST_COLUMNS, LARGEST_PICTURE] = [200, 100, 500_000];

export function grammar(): Screen {
  const examples = examplesOf("grammar");
  if (!state.grammar) Object.assign(state, { grammar: examples[0].text, word: examples[0].input });
  const [summary, report] = [
    h("div.result", { role: "status", tabindex: 0 }),
    h("div.report.scrolls", { tabindex: 0, role: "group", "aria-label": say(TEXTS.diagrams) }),
  ];
  const changed = (grammar: string) => {
    update({ grammar });
    leaveExample();
    void analyse();
  };
  const editor = new Editor({ text: state.grammar, lang: "grammar", label: say(TEXTS.oneGrammar), changed });

  async function analyse(): Promise<void> {
    const ask = <T>(command: string, more = {}) =>
      lanes.quick.ask<T>({
        command: `grammar ${command}`,
        files: [{ name: "grammar", text: state.grammar }],
        options: { ...state.reading, ...more },
      });
    const analysis = await ask<Analysed>("analyse");
    if (!analysis) return;
    report.classList.toggle("stale", Boolean(analysis.error));
    if (analysis.error) {
      editor.underline([analysis.error]);
      return void fill(summary, problem(analysis.error));
    }
    const { conflicts, chomsky } = analysis.body;
    editor.underline(
      conflicts.slice(0, MOST_ROWS).map((it) => ({ ...it, message: conflictIn(it) })),
      "warning",
    );
    fill(summary, ...verdict(analysis.body), analysis.messages && h("pre.notes", {}, abridged(analysis.messages)));
    if (chomsky < 2) return void fill(report);
    const diagram = await ask<string>("diagram");
    const table = diagram && (await ask<Tabled>("table"));
    const parse = table && state.word ? await ask<Tabled>("table", { input: state.word }) : null;
    if (!diagram || !table || parse === undefined) return;
    fill(
      report,
      ...section(TEXTS.diagrams, diagram, (svg) => [
        diagram.status === 0 ? picture(svg) : h("pre.notes", {}, abridged(diagram.messages)),
      ]),
      ...section(TEXTS.sets, analysis, sets),
      ...section(TEXTS.table, table, ll1Table),
      ...(parse ? section(TEXTS.parse, parse, (it) => steps(it, parse.messages.slice(analysis.messages.length))) : []),
    );
  }

  const option = (name: "notation" | "brackets", values: string[]) =>
    select(TEXTS[name], choices([["", say(TEXTS.automatic)], ...values]), state.reading[name], (value) => {
      choose({
        reading: Object.fromEntries(Object.entries({ ...state.reading, [name]: value }).filter((it) => it[1])),
      });
    });
  const toolbar = h(
    "div.toolbar.choosing",
    {},
    examplePicker(
      examples,
      examples.find((it) => it.text === state.grammar),
      (it) => replace({ grammar: it.text, word: it.input, reading: {} }),
    ),
    option("notation", catalogue.notations),
    option("brackets", catalogue.brackets),
  );
  const word = textField(TEXTS.word, state.word, (word) => {
    update({ word });
    void analyse().then(() => report.querySelector("h3:nth-of-type(4)")?.scrollIntoView({ block: "nearest" }));
  });
  const left = pane(
    say(TEXTS.oneGrammar),
    [],
    editor.element,
    h("div.console", {}, h("div.toolbar", {}, word), summary),
  );
  void analyse();
  return {
    element: h("div.screen", {}, toolbar, h("div.panes.two", {}, left, h("section.pane", {}, report))),
    leave: () => editor.view.destroy(),
  };
}

function section<T>(title: Phrase, reply: Reply<T>, draw: (body: T) => Child[]): Child[] {
  return [h("h3", {}, say(title)), ...(reply.error ? [problem(reply.error)] : draw(reply.body))];
}

function conflictIn({ rule, tokens, at_end, alternatives: [a, b] }: Analysed["conflicts"][number]): string {
  const code = (text: string) => `\`${text}\``;
  return say(TEXTS.conflict, {
    rule: code(rule),
    tokens: [...tokens, ...(at_end ? ["$"] : [])].map(code).join(", "),
    a: code(a),
    b: code(b),
  });
}

function verdict(analysis: Analysed): Child[] {
  const { ll1, chomsky, conflicts } = analysis;
  const flaws = (["left_recursive", "unreachable", "unproductive"] as const).filter((it) => analysis[it].length > 0);
  const findings = conflicts
    .slice(0, MOST_ROWS)
    .map(
      (it) =>
        `${conflictIn(it)} ${it.input?.length ? say(TEXTS.conflictOn, { input: `\`${it.input.join(" ")}\`.` }) : ""}`,
    );
  findings.push(...flaws.map((it) => `${say(TEXTS[it])} \`${analysis[it].join(", ")}\``));
  return [
    h(
      ll1 ? "p.ending.right" : "p.ending.wrong",
      {},
      say(ll1 ? TEXTS.isLl1 : TEXTS.isNotLl1),
      " ",
      h("span.hint", {}, say(TEXTS.chomsky, { n: chomsky })),
    ),
    h("ul", {}, ...findings.map((it) => h("li", {}, ...prose(it)))),
  ];
}

/** The library's drawing, in the page's colours. */
function picture(text: string): Child {
  if (text.length > LARGEST_PICTURE) return h("p.hint", {}, say(TEXTS.tooLarge));
  const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  if (!(svg instanceof SVGSVGElement)) return false;
  svg.querySelector("style")?.remove();
  svg.style.width = `${svg.viewBox.baseVal.width / 14}rem`;
  return h("div.wide", { tabindex: 0 }, svg);
}

/** The first cell of a row is its heading. */
function table(header: string[], rows: (string | HTMLElement)[][]): HTMLElement {
  const line = ([first, ...others]: (string | HTMLElement)[]) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, first),
      ...others.slice(0, MOST_COLUMNS).map((it) => (typeof it === "string" ? h("td", {}, it) : it)),
    );
  const head = h(
    "tr",
    {},
    ...header.slice(0, MOST_COLUMNS + 1).map((it) => (it ? h("th", { scope: "col" }, it) : h("td"))),
  );
  const isCut = rows.length > MOST_ROWS || header.length > MOST_COLUMNS + 1;
  return h(
    "div.wide",
    { tabindex: 0 },
    h("table.data", {}, h("thead", {}, head), h("tbody", {}, ...rows.slice(0, MOST_ROWS).map(line))),
    isCut && h("p.hint", {}, say(TEXTS.tooLarge)),
  );
}

function sets({ first, follow, nullable, endable }: Analysed): Child[] {
  const set = (terminals: string[], more: string | false) =>
    h(
      "td.set",
      {},
      ...terminals.slice(0, MOST_COLUMNS).flatMap((it) => [h("span.terminal", {}, it), " "]),
      terminals.length > MOST_COLUMNS && "…",
      more && h("span", {}, more),
    );
  const rules = Object.keys(first).slice(0, MOST_ROWS + 1);
  return [
    table(
      ["", "first", "follow"],
      rules.map((it) => [
        it,
        set(first[it], nullable.includes(it) && "ε"),
        set(follow[it], endable.includes(it) && "$"),
      ]),
    ),
  ];
}

function ll1Table({ productions, terminals, cells }: Tabled): Child[] {
  const columns = [...terminals, null].slice(0, MOST_COLUMNS + 1);
  const rows = new Map<string, Map<string | null, number[]>>();
  for (const { rule, terminal, productions } of cells)
    rows.set(rule, (rows.get(rule) ?? new Map<string | null, number[]>()).set(terminal, productions));
  const cell = (numbers: number[] = []) =>
    h(
      numbers.length > 1 ? "td.conflict" : "td",
      { title: numbers.map((it) => productions[it - 1]).join("\n") },
      numbers.join(" / "),
    );
  const body = [...rows]
    .slice(0, MOST_ROWS + 1)
    .map(([rule, row]) => [rule, ...columns.map((it) => cell(row.get(it)))]);
  return [
    table(["", ...columns.map((it) => it ?? "$")], body),
    h("ol.productions", {}, ...productions.slice(0, 5 * MOST_ROWS).map((it) => h("li", {}, it))),
  ];
}

function steps({ steps, accepted }: Tabled, messages: string): Child[] {
  const rows = steps?.slice(0, MOST_ROWS + 1).map((it, at) => [String(at + 1), it.stack, it.input, it.action]);
  return [
    accepted ? h("p.ending.right", {}, say(TEXTS.accepted)) : h("pre.notes", {}, abridged(messages)),
    rows && table(["", say(TEXTS.parserStack), say(TEXTS.input), say(TEXTS.action)], rows),
  ];
}
