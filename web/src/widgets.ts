// Small pieces that the views share.
import { type Child, h } from "../../src/render/html/dom.js";
import { type Phrase, say } from "../../src/render/html/words.js";
import { catalogue } from "./catalogue.ts";
import type { Problem } from "./replies.ts";
import { TEXTS } from "./texts.ts";

/** One of the page's parts. `leave` is called before it is removed. */
export interface Screen {
  element: HTMLElement;
  leave?: () => void;
}

/** A value, or a value with its text. */
type Choice = string | [string, string];

export const choices = (all: Choice[]): HTMLElement[] =>
  all.map((it) => (typeof it === "string" ? h("option", {}, it) : h("option", { value: it[0] }, it[1])));

/** A control with its label. The label is its id too, so that it keeps the focus when the page is redrawn. */
export function field(label: Phrase, control: HTMLElement): HTMLElement {
  control.id = label[0];
  return h("div.field", {}, h("label", { for: control.id }, say(label)), control);
}

export function select(
  label: Phrase,
  options: HTMLElement[],
  value: string | undefined,
  change: (value: string) => void,
): HTMLElement {
  const control: HTMLSelectElement = h("select", { onchange: () => change(control.value) }, ...options);
  control.value = value ?? control.value;
  return field(label, control);
}

/** A field for text, which grows with its lines. */
export function textField(label: Phrase, value: string, change: (value: string) => void): HTMLElement {
  const control: HTMLTextAreaElement = h(
    "textarea",
    { rows: 1, spellcheck: "false", autocapitalize: "off", oninput: () => change(control.value) },
    value,
  );
  return field(label, control);
}

export const button = (label: Phrase, onclick: () => unknown, isMain = false): HTMLButtonElement =>
  h(isMain ? "button.button.main" : "button.button", { type: "button", id: label[0], onclick }, say(label));

/** A pane with a title, and controls beside that. */
export const pane = (title: string, controls: Child[], ...content: Child[]): HTMLElement =>
  h("section.pane", {}, h("div.head", {}, h("h2", {}, title), ...controls), ...content);

/** The name of a rule, a fault or a refusal, as a link into the spec if it is there. */
export function cite(name: string): HTMLElement {
  if (!Object.hasOwn(catalogue.chapters, name)) return h("span.cite", {}, name);
  return h("a.cite", { href: `spec/${catalogue.chapters[name]}.html#${name}`, target: "_blank" }, name);
}

const LONGEST = 20_000;

export const abridged = (text: string): string =>
  text.length <= LONGEST ? text : `${text.slice(0, LONGEST)}\n… ${say(TEXTS.tooLarge)}`;

/** A message of the library's, in which code stands between backticks. */
export const prose = (message: string): Child[] =>
  abridged(message)
    .split(/`([^`]+)`/)
    .map((part, at) => (at % 2 ? h("code", {}, part) : part));

export function problem({ code, message, help, line }: Problem): HTMLElement {
  const place = line ? h("b", {}, `${say(TEXTS.line, { n: line })}: `) : "";
  return h(
    "div.problem",
    {},
    h("p", {}, place, ...prose(message), " ", cite(code)),
    help && h("p.hint", {}, ...prose(help)),
  );
}
