// The stepper: its controls, and what it says of each step. The states come from whoever sets it up.

import { fill, h, reveal } from "./dom.js";
import { namesOf } from "./names.js";
import { codePane, coloured, sourcePane } from "./panes.js";
import { areasOf } from "./picture.js";
import { sentence } from "./sentences.js";
import { statePane } from "./state.js";
import { WORDS, say } from "./words.js";

/** @import { Program } from "./outline.js" */
/** @typedef {{ position: number, cells: string[] }} Snapshot */
/** @typedef {{ outcome: "halted" | "stuck" | "limit" | "waiting" | "running", reason?: string | null, message?: string | null }} End */
/** @typedef {{ step: number, now: Snapshot, before?: Snapshot | null, rule?: string | null, end?: End | null }} Moment */
/** @typedef {{ from: number, to: number, breakpoints: number[] }} Way */

/**
 * @typedef {object} Setup
 * @property {Program} program
 * @property {string} machine
 * @property {string[]} columns
 * @property {Set<number>} breakpoints
 * @property {(way: Way) => Promise<Moment | undefined>} travel Nothing, if the way was given up.
 * @property {(name: string) => HTMLElement} cite Shows the name of a rule or a fault.
 * @property {(moment: Moment) => void} changed Hears of each new step, and of new breakpoints.
 * @property {HTMLElement} [prompt] Shown while the program waits for input.
 */

/** The most steps that one press of a button takes. */
const STRIDE = 10_000_000;

/** @param {Setup} setup */
export function createStepper({ program, machine, columns, breakpoints, travel, cite, changed, prompt }) {
  const names = namesOf(program);
  /** @type {Moment | undefined} */
  let shown;
  /** Where the last request leads, so that quick presses add up. */
  let [wanted, requests] = [0, 0];
  /** The number of steps, as far as it is known. */
  let length = { steps: 0, isExact: false };

  /** @param {number} position */
  function toggle(position) {
    if (!breakpoints.delete(position)) breakpoints.add(position);
    if (!shown) return;
    code.mark(shown.now.position, shown.before?.position, breakpoints);
    const { scrollTop } = source.element;
    source.show(program.at(shown.now.position)?.span, breakpoints);
    source.element.scrollTop = scrollTop;
    changed(shown);
  }

  const [source, code] = [sourcePane(program, toggle), codePane(program, toggle)];
  const state = statePane((position) => {
    reveal(code.element, code.row(position));
    code.row(position)?.focus({ preventScroll: true });
  });
  const moves = {
    start: () => go(0),
    rewind: () => go(0, true),
    back: () => go(wanted - 1),
    forward: () => go(wanted + 1),
    proceed: () => go(wanted + STRIDE, true),
    end: () => go(wanted + STRIDE),
  };
  const buttons = /** @type {(keyof typeof moves)[]} */ (Object.keys(moves)).map((name) =>
    h(`button.move.${name}`, { title: say(WORDS[name]), "aria-label": say(WORDS[name]), onclick: moves[name] }),
  );
  /** @type {HTMLInputElement} */
  const slider = h("input.slider", {
    type: "range",
    min: 0,
    max: 0,
    "aria-label": say(WORDS.step),
    oninput: () => void go(slider.valueAsNumber),
  });
  /** @type {HTMLInputElement} */
  const counter = h("input.counter", {
    type: "number",
    min: 0,
    onchange: () => void go(Math.floor(counter.valueAsNumber) || 0),
  });
  const [total, story] = [h("span.total"), h("div.story", { role: "status" })];
  const question = h("div.question", { hidden: true }, prompt);

  /** @type {(to: number, stops?: boolean) => Promise<void>} */
  async function go(to, stops = false) {
    const [request, from] = [++requests, shown?.step ?? 0];
    wanted = Math.max(0, Math.min(to, Number.MAX_SAFE_INTEGER));
    const moment = await travel({ from, to: wanted, breakpoints: stops ? [...breakpoints] : [] });
    if (request !== requests) return;
    const isUnending = moment?.step === from + STRIDE && !moment.end;
    wanted = moment?.step ?? from;
    if (moment) show(moment, isUnending);
  }

  /** @param {Snapshot} snapshot */
  function pictureOf({ position, cells }) {
    const state = Object.fromEntries(columns.map((name, at) => [name, cells[at]]));
    return { state, areas: areasOf(machine, { program, names, position, state }) };
  }

  /** @type {(moment: Moment, isUnending: boolean) => void} */
  function show(moment, isUnending) {
    const { step, now, before, rule, end } = (shown = moment);
    const done = (before && program.at(before.position)?.detail.replace(/;$/, "")) ?? "";
    fill(
      story,
      rule
        ? h("p", {}, h("code", {}, coloured(done)), " ", sentence(rule, done), " ", cite(rule))
        : !end && h("p.hint", {}, say(WORDS.first)),
      end &&
        h(`p.end.${end.outcome}`, {}, say(WORDS[end.outcome]), " ", end.message, " ", end.reason && cite(end.reason)),
      isUnending && h("p.end.limit", {}, say(WORDS.unending)),
    );
    question.hidden = end?.outcome !== "waiting";
    const row = code.row(now.position);
    code.mark(now.position, before?.position, breakpoints);
    reveal(code.element, row);
    source.show(program.at(now.position)?.span, breakpoints);
    const picture = pictureOf(now);
    state.show(picture, before ? pictureOf(before) : picture);
    buttons.forEach((it, at) => (it.ariaDisabled = String(at < 3 ? step === 0 : Boolean(end))));
    measure(moment);
    slider.value = counter.value = String(step);
    changed(moment);
  }

  /** Learns how long the run is from one of its states. @param {Pick<Moment, "step" | "end">} moment */
  function measure({ step, end }) {
    if (step >= length.steps) length = { steps: step, isExact: Boolean(end) && end?.outcome !== "waiting" };
    slider.max = String(length.steps);
    slider.value = String(shown?.step ?? 0);
    total.textContent = say(WORDS.of, { n: length.steps }) + (length.isExact ? "" : "+");
  }

  /** @param {KeyboardEvent} event */
  function key(event) {
    const [left, right] = event.shiftKey ? [moves.rewind, moves.proceed] : [moves.back, moves.forward];
    const move = {
      ArrowLeft: left,
      PageUp: left,
      ArrowRight: right,
      PageDown: right,
      Home: moves.start,
      End: moves.end,
    }[event.key];
    const isTyping =
      event.target instanceof Element && event.target.matches("textarea, select, input:not([type=range])");
    if (!move || isTyping || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    void move();
  }

  /** @type {(title: string, content: HTMLElement, ...legend: HTMLElement[]) => HTMLElement} */
  const pane = (title, content, ...legend) => h("section.pane", {}, h("h2", {}, title, ...legend), content);
  const legend = [
    h("small.now", { "aria-hidden": "true" }, say(WORDS.next)),
    h("small.done", { "aria-hidden": "true" }, say(WORDS.done)),
  ];
  const element = h(
    "div.stepper",
    {},
    h(
      "div.controls",
      {},
      h("div.moves", {}, ...buttons),
      slider,
      h("label.count", {}, say(WORDS.step), counter, total),
    ),
    story,
    question,
    h(
      "div.panes",
      {},
      pane(say(WORDS.source), source.element),
      pane(machine, code.element, ...legend),
      pane(say(WORDS.state), state.element),
    ),
  );
  /** For when the input has changed, and so the run's length. */
  const forget = () => void (length = { steps: 0, isExact: false });
  return { element, go, measure, forget, key };
}
