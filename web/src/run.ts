// Run: the stepper, with each state fetched from the library.
import { fill, h } from "../../src/render/html/dom.js";
import { programOf } from "../../src/render/html/outline.js";
import { type Way, createStepper } from "../../src/render/html/stepper.js";
import { say } from "../../src/render/html/words.js";
import { languageOf } from "./catalogue.ts";
import { lanes } from "./engine.ts";
import { requestFor, startOn, toolbar } from "./program.ts";
import type { Moment, Outline } from "./replies.ts";
import { numbersIn, state, update } from "./store.ts";
import { TEXTS } from "./texts.ts";
import { type Screen, button, cite, problem, textField } from "./widgets.ts";

/** How far a run is tried ahead, for the length of the slider. */
const LOOKAHEAD = 100_000;

/** The input as a terminal would pass it on: a line counts once it has ended. */
const typed = () => (state.ended || /(^|\n)$/.test(state.input) ? state.input : `${state.input}\n`);

const momentOn = (lane: keyof typeof lanes, way: Way) =>
  lanes[lane].ask<Moment>(requestFor("trace", startOn(typed())), { of: "moment", ended: state.ended, ...way });

export function run(): Screen {
  let stepper: ReturnType<typeof createStepper> | undefined;
  const [stage, trouble] = [h("div.screen"), h("div.trouble", { role: "alert" })];
  const input = textField(TEXTS.input, state.input, (input) => {
    update({ input, ended: false });
    void start(state.step);
  });

  /** The last way that was asked for, which goes on when the program has got its input. */
  let interrupted: Way = { from: 0, to: 0, breakpoints: [] };
  function supply(more: string, ended: boolean): void {
    update({ input: typed() + more, ended });
    (input.lastElementChild as HTMLTextAreaElement).value = state.input;
    line.value = "";
    void start(Math.max(interrupted.to, state.step + 1), interrupted.breakpoints.length > 0);
  }
  const line = h("input", { "aria-label": say(TEXTS.enter), autocomplete: "off", autocapitalize: "off" });
  const onsubmit = (event: Event) => {
    event.preventDefault();
    supply(`${line.value}\n`, false);
  };
  const prompt = h(
    "form.toolbar",
    { onsubmit },
    line,
    h("button.button.main", {}, say(TEXTS.enter)),
    button(TEXTS.endInput, () => supply("", true)),
  );

  async function travel(way: Way): Promise<Moment | undefined> {
    interrupted = way;
    const reply = await momentOn("quick", way);
    if (!reply) return undefined;
    fill(trouble, reply.error && problem(reply.error));
    stage.classList.toggle("stale", Boolean(reply.error));
    return reply.error ? undefined : reply.body;
  }

  async function start(step: number, stops = false): Promise<void> {
    stepper?.forget();
    await stepper?.go(step, stops);
    if (!stage.isConnected) return;
    const reply = await momentOn("slow", { from: 0, to: LOOKAHEAD, breakpoints: [] });
    if (reply && !reply.error) stepper?.measure(reply.body);
  }

  async function open(): Promise<void> {
    const reply = await lanes.quick.ask<Outline>(requestFor("trace"), { of: "outline", calls: false });
    if (!reply || reply.error) return void fill(trouble, reply && problem(reply.error));
    const [{ machine, columns }, breakpoints] = [languageOf(state.lang), numbersIn(state.breakpoints)];
    const changed = ({ step, end }: Moment) => {
      update({ step, breakpoints: [...breakpoints].join() });
      // Whoever has asked for a step that needs input can type at once, and then step on.
      if (end?.outcome === "waiting" && interrupted.to > step && !input.contains(document.activeElement)) line.focus();
      else if (!end && prompt.contains(document.activeElement)) stage.querySelector<HTMLElement>(".forward")?.focus();
    };
    stepper = createStepper({
      program: programOf(reply.body),
      machine,
      columns,
      breakpoints,
      travel,
      cite,
      changed,
      prompt,
    });
    fill(stage, stepper.element);
    await start(state.step);
  }

  const onKey = (event: KeyboardEvent) => document.querySelector("dialog[open]") ?? stepper?.key(event);
  addEventListener("keydown", onKey);
  void open();
  const bar = toolbar();
  bar.append(input);
  return { element: h("div.screen", {}, bar, trouble, stage), leave: () => removeEventListener("keydown", onKey) };
}
