// Practise: a task that the library sets, or one from a sheet, and the grade of an answer.
import { type Child, fill, h } from "../../src/render/html/dom.js";
import { say } from "../../src/render/html/words.js";
import { SOURCES, catalogue, languageOf } from "./catalogue.ts";
import { Editor } from "./editor.ts";
import { lanes } from "./engine.ts";
import { Grid, tableIn } from "./grid.ts";
import type { State } from "./link.ts";
import { languageChoices } from "./program.ts";
import type { Exercise, Graded } from "./replies.ts";
import { choose, replace, state, update } from "./store.ts";
import { KINDS, TEXTS } from "./texts.ts";
import { type Screen, button, choices, cite, field, pane, problem, prose, select, textField } from "./widgets.ts";

const GRAMMAR = "bnf";
/** Code is typed as text, although a sheet has a table for it too. */
const IN_TABLES = ["trace", "resume", "first-follow", "ll1-table"];
const named = (name: string): [string, string] => [name, say(KINDS[name] ?? [name, name])];
const syntaxOf = (extension: string) => (extension === GRAMMAR ? "grammar" : extension);
/** The options that have a value. */
const present = (options: Record<string, string>) => Object.fromEntries(Object.entries(options).filter((it) => it[1]));

export function practise(): Screen {
  const editors: Editor[] = [];
  const editor = (setup: ConstructorParameters<typeof Editor>[0]) => editors[editors.push(new Editor(setup)) - 1];
  const [stage, verdict] = [h("div.panes.two"), h("div.result.verdict", { role: "status", tabindex: 0 })];
  let check: (() => Promise<void>) | undefined;

  /** The answer's pane. `task` gives the task's file, and `form` the table to fill in, if there is one. */
  function answerPane(
    task: () => { name: string; text: string },
    options: () => Record<string, string>,
    lang: string,
    form: string[][] = [],
  ) {
    const changed = (answer: string) => {
      update({ answer });
      verdict.classList.add("stale");
    };
    const sheet =
      form.length > 0
        ? new Grid(form, state.answer, changed)
        : editor({ text: state.answer, lang, label: say(TEXTS.answer), hint: say(TEXTS.typeAnswer), changed });
    check = async () => {
      const files = [task(), { name: "answer", text: sheet instanceof Grid ? sheet.text : state.answer }];
      const reply = await lanes.quick.ask<Graded[]>({ command: "grade", files, options: options() });
      if (!reply) return;
      const slips = reply.error ? [] : reply.body[0].slips;
      if (sheet instanceof Grid) sheet.mark(slips);
      else sheet.underline(slips.map(({ line, is, should }) => ({ line, message: `${is || "∅"} → ${should || "∅"}` })));
      fill(
        verdict,
        ...(reply.error ? [problem(reply.error)] : explained(reply.body[0], sheet instanceof Grid)),
      ).classList.remove("stale");
    };
    const hint = form.length > 0 && h("span.hint", {}, say(form[0][0] ? TEXTS.blankCells : TEXTS.epsilon));
    return pane(
      say(TEXTS.answer),
      [hint],
      sheet.element,
      h("div.console", {}, h("div.toolbar", {}, button(TEXTS.check, check, true)), verdict),
    );
  }

  async function setTask(): Promise<void> {
    const { kind, course, edition, level, seed } = state;
    const language: Record<string, string> = catalogue.grammarKinds.includes(kind)
      ? {}
      : present({ lang: course, edition });
    const options = {
      ...language,
      kind,
      level: String(level),
      seed: String(seed),
      language: document.documentElement.lang,
    };
    const reply = await lanes.quick.ask<Exercise>({ command: "exercise", options });
    if (!reply || reply.error) return void fill(stage, reply && h("div.trouble", {}, problem(reply.error)));
    const sheet = await lanes.quick.ask<string>({
      command: "exercise",
      options: { ...options, format: "markdown", only: "task" },
    });
    if (!sheet || sheet.error) return;
    const form = IN_TABLES.includes(kind) ? tableIn(sheet.body) : [];
    const { question, task, extension, solution } = reply.body;
    // The first two lines are for the grader, and the question again.
    const shown = editor({
      text: task.split("\n").slice(2).join("\n").trimEnd(),
      lang: syntaxOf(extension),
      label: say(TEXTS.task),
    });
    shown.element.classList.add("given");
    const answersIn = { decompile: course, convert: "h0" }[kind] ?? "listing";
    fill(
      stage,
      pane(
        say(TEXTS.task),
        [],
        h("p.asked", {}, question),
        shown.element,
        h("details.solution", {}, h("summary", {}, say(TEXTS.solution)), h("pre", { tabindex: 0 }, solution)),
      ),
      answerPane(
        () => ({ name: `task.${extension}`, text: task }),
        () => ({}),
        answersIn,
        form,
      ),
    );
  }

  function takeTask(): void {
    const { element } = editor({
      text: state.task,
      lang: syntaxOf(state.course),
      label: say(TEXTS.task),
      hint: say(TEXTS.pasteTask),
      changed: (task) => update({ task }),
    });
    const options = () => present({ input: state.given, expect: state.expect, edition: state.edition });
    fill(
      stage,
      pane(say(TEXTS.task), [], element),
      answerPane(() => ({ name: `task.${state.course}`, text: state.task }), options, "listing"),
    );
  }

  if (state.kind === "own") takeTask();
  else void setTask();
  const onkeydown = (event: KeyboardEvent) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && check?.();
  return {
    element: h("div.screen", { onkeydown }, toolbar(), stage),
    leave: () => editors.forEach((it) => it.view.destroy()),
  };
}

function toolbar(): HTMLElement {
  const { kind, course } = state;
  const [isOwn, isOnGrammar] = [kind === "own", catalogue.grammarKinds.includes(kind)];
  const having = (kind: string) => SOURCES.filter(([lang]) => languageOf(lang).kinds.includes(kind));
  // Another task needs another answer, but a pasted pair stays while its options are set.
  const set = (change: Partial<State>) => (isOwn ? choose(change) : replace({ ...change, answer: "" }));
  const pickKind = (kind: string) => {
    const [other] = having(kind).some(([lang]) => lang === course) ? [] : having(kind);
    replace({ kind, answer: "", ...(other && { course: other[0], edition: "" }) });
  };
  const editions = isOnGrammar || course === GRAMMAR ? [] : (languageOf(course).options.edition ?? []);
  const languages = isOwn
    ? [...languageChoices(), ...choices([[GRAMMAR, say(TEXTS.oneGrammar)]])]
    : choices(having(kind));
  const automatic: [string, string][] = isOwn ? [["", say(TEXTS.automatic)]] : [];
  const seed: HTMLInputElement = h("input", {
    type: "number",
    min: 0,
    value: state.seed,
    onchange: () => set({ seed: Math.abs(Math.floor(seed.valueAsNumber)) || 0 }),
  });
  const ofTask = isOwn
    ? [
        select(TEXTS.expect, choices([...automatic, ...catalogue.answers.map(named)]), state.expect, (expect) =>
          set({ expect }),
        ),
        textField(TEXTS.input, state.given, (given) => update({ given })),
      ]
    : [
        select(TEXTS.level, choices(["1", "2", "3"]), String(state.level), (level) => set({ level: Number(level) })),
        field(TEXTS.number, seed),
        button(TEXTS.another, () => set({ seed: state.seed + 1 })),
      ];
  return h(
    "div.toolbar.choosing",
    {},
    select(TEXTS.kind, choices([...catalogue.kinds, "own"].map(named)), kind, pickKind),
    !isOnGrammar && select(TEXTS.language, languages, course, (course) => set({ course, edition: "" })),
    editions.length > 1 &&
      select(TEXTS.edition, choices([...automatic, ...editions]), state.edition || undefined, (edition) =>
        set({ edition }),
      ),
    ...ofTask,
  );
}

/** In a table, the lines of its text would only confuse. */
function explained({ verdict, explanation, slips }: Graded, isTable: boolean): Child[] {
  const findings = explanation
    .split("\n")
    .slice(0, 50)
    .map((it) => h("li", {}, ...prose(isTable ? it.replace(/^line \d+: /, "") : it)));
  const rules = [...new Set(slips.flatMap((it) => it.rule ?? []))];
  return [
    h(`p.ending.${verdict}`, {}, say(TEXTS[verdict])),
    verdict !== "right" && h("ul", { lang: "en" }, ...findings),
    rules.length > 0 && h("p.cited", {}, say(TEXTS.rules), ...rules.map(cite)),
  ];
}
