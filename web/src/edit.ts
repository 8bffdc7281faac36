// Edit: the text, its code, and what it gives on the input.
import { fill, h, partition } from "../../src/render/html/dom.js";
import { type Part, type Program, type Span, programOf } from "../../src/render/html/outline.js";
import { WORDS, say } from "../../src/render/html/words.js";
import { isListing, languageOf } from "./catalogue.ts";
import { Editor } from "./editor.ts";
import { lanes } from "./engine.ts";
import { Listing } from "./listing.ts";
import { UNSTARTED, leaveExample, requestFor, startOn, toolbar } from "./program.ts";
import type { Outline, Ran, Reply } from "./replies.ts";
import { choose, state, update } from "./store.ts";
import { TEXTS } from "./texts.ts";
import { type Screen, abridged, button, cite, pane, problem, prose, textField } from "./widgets.ts";

/** The steps of the run that follows each edit. */
const MOST_STEPS = 5_000_000;
const BANDS = 5;

export function edit(): Screen {
  let program: Program | undefined;
  let [lineStarts, bands] = [[0], new Map<number, number>()];
  let marked: Part | undefined;
  const lineOf = (offset: number) => partition(lineStarts, (it) => it <= offset);

  const editor: Editor = new Editor({
    ...{ text: state.text, lang: state.lang, label: say(WORDS.source) },
    changed(text) {
      update({ ...UNSTARTED, text });
      leaveExample();
      void compile();
    },
    pointed: (offset) => mark(offset === undefined ? undefined : callAt(offset), "source"),
  });
  const listing = new Listing(
    (part) => mark(part?.kind === "call" ? part : part?.parent, "code"),
    (part) => bands.get(lineOf(part.span[0])),
  );
  const result = h("div.result", { role: "status", tabindex: 0, "aria-label": say(TEXTS.output) });

  /** The library reads `≤` as `<=`, so its offsets may differ from the editor's. Its lines do not. */
  function inEditor(offset: number): number {
    const { doc } = editor.view.state;
    const line = doc.line(Math.min(doc.lines, lineOf(offset)));
    return Math.min(line.to, line.from + offset - lineStarts[line.number - 1]);
  }

  /** The innermost call whose text holds a place in the editor. A whole program is too much to mark. */
  function callAt(place: number): Part | undefined {
    const line = editor.view.state.doc.lineAt(Math.min(place, editor.view.state.doc.length));
    const offset = lineStarts[line.number - 1] + place - line.from;
    const length = ({ span: [from, to] }: Part) => to - from;
    const holding = program?.parts.filter(
      ({ kind, span: [from, to] }) => kind === "call" && from <= offset && offset <= to && lineOf(from) === line.number,
    );
    return holding?.reduce<Part | undefined>((best, it) => (best && length(best) <= length(it) ? best : it), undefined);
  }

  function mark(call: Part | undefined, from: "source" | "code"): void {
    if (call === marked || !program) return;
    editor.mark((marked = call)?.span.map(inEditor) as Span | undefined, from === "code");
    listing.mark(call, from === "source");
  }

  async function compile(): Promise<void> {
    program = marked = undefined;
    lanes.slow.giveUp();
    const reply = await lanes.quick.ask<Outline>(requestFor("trace"), {
      of: "outline",
      calls: state.view === "derivation",
    });
    if (!reply) return;
    editor.mark(undefined);
    editor.underline(reply.error ? [reply.error] : []);
    // The last good code stays in sight, so that nothing jumps while a line is half typed.
    listing.list.classList.toggle("stale", Boolean(reply.error));
    if (reply.error) return void fill(result, problem(reply.error));
    program = programOf(reply.body);
    void execute();
    lineStarts = [0].concat(Array.from(program.source.matchAll(/\n/g), (it) => it.index + 1));
    const lines = new Set(
      isListing(state.lang) ? [] : program.instructions.slice(0, 2000).map((it) => lineOf(it.span[0])),
    );
    bands = new Map([...lines].sort((a, b) => a - b).map((line, index) => [line, index % BANDS]));
    editor.band(bands);
    listing.show(program);
  }

  async function execute(): Promise<void> {
    result.classList.add("stale");
    const options = { ...startOn(state.input), "max-steps": String(MOST_STEPS) };
    const reply = await lanes.slow.ask<Ran>(requestFor("trace", options), { of: "ending" });
    result.classList.toggle("stale", !reply && Boolean(program));
    if (!reply) return;
    fill(result, ...outcome(reply));
    if (state.lang !== "c" || reply.error || reply.body.outcome === "limit") return;
    // The evaluator finds undefined behaviour. It may be slow, or run out of stack, so the result does not wait for it.
    const opinion = /^note:[^]*/m.exec((await lanes.slow.ask(requestFor("run", options)))?.messages ?? "")?.[0];
    if (opinion) result.append(h("pre.notes", {}, abridged(opinion)));
  }

  async function tidy(): Promise<void> {
    const reply = await lanes.quick.ask<string>(requestFor("fmt"));
    if (reply?.status === 0 && !reply.error) editor.replace(reply.body);
    else if (reply) fill(result, h("pre.notes", {}, abridged(reply.messages)));
  }

  const views = isListing(state.lang) ? (["linear", "tree"] as const) : (["linear", "tree", "derivation"] as const);
  if (!views.some((it) => it === state.view)) state.view = "linear";
  const hasTreeAddresses = ["c0", "c1", "h0", "fun"].includes(state.lang);
  const switches = views.map((view) => {
    const onclick = () => {
      update({ view });
      switches.forEach((it, at) => (it.ariaPressed = String(views[at] === view)));
      void compile();
    };
    return h(
      "button",
      { "aria-pressed": String(view === state.view), onclick },
      say(view === "tree" && !hasTreeAddresses ? TEXTS.labels : TEXTS[view]),
    );
  });
  const input = textField(TEXTS.input, state.input, (input) => {
    update({ input, ended: false, step: 0 });
    if (program) void execute();
  });
  const language = languageOf(state.lang);
  const element = h(
    "div.screen",
    {
      onkeydown: (event: KeyboardEvent) =>
        event.key === "Enter" && (event.ctrlKey || event.metaKey) && choose({ mode: "run" }),
    },
    toolbar(),
    h(
      "div.panes.two",
      {},
      pane(
        isListing(state.lang) ? language.machine : language.name,
        [!isListing(state.lang) && button(TEXTS.tidy, tidy)],
        editor.element,
        h(
          "div.console",
          {},
          h(
            "div.toolbar",
            {},
            input,
            button(TEXTS.stepThrough, () => choose({ mode: "run" }), true),
          ),
          result,
        ),
      ),
      pane(language.machine, [h("div.switches", {}, ...switches)], listing.rounds, listing.list, listing.footer),
    ),
  );
  void compile();
  return { element, leave: () => editor.view.destroy() };
}

function outcome(reply: Reply<Ran>): (HTMLElement | string | false)[] {
  if (reply.error) return [problem(reply.error)];
  const { outcome, reason, message, steps, output, result, stack } = reply.body;
  const ending =
    outcome === "halted" || steps === MOST_STEPS
      ? [say(outcome === "halted" ? TEXTS.haltedAfter : TEXTS.stillRunning, { n: steps })]
      : [say(WORDS[outcome]), " ", ...prose(message ?? ""), " ", cite(reason ?? "")];
  const value = stack
    ? say(TEXTS.stack, { value: abridged(stack.slice(0, 10_000).join(":")) || "ε" })
    : typeof result === "number" && `${result}\n` !== output && say(TEXTS.result, { value: String(result) });
  return [output && h("pre.output", {}, abridged(output)), h(`p.ending.${outcome}`, {}, ...ending, " ", value)];
}
