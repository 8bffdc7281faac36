// The program that is edited and run: its toolbar, and the requests about it.
import { h } from "../../src/render/html/dom.js";
import { type Phrase, say } from "../../src/render/html/words.js";
import { MACHINES, SOURCES, examplesOf, languageOf } from "./catalogue.ts";
import type { State } from "./link.ts";
import type { Example, Request } from "./replies.ts";
import { choose, replace, state } from "./store.ts";
import { TEXTS } from "./texts.ts";
import { choices, field, select } from "./widgets.ts";

/** What refers to places in the code, and is void once that changes. */
export const UNSTARTED = { step: 0, breakpoints: "", unfolded: "" };

const stateOf = ({ lang, text, input, ended, options }: Example): Partial<State> => {
  return { ...UNSTARTED, lang, text, input, options, ended, from: "", round: 0 };
};

export function requestFor(command: string, more: Record<string, string> = {}): Request {
  return {
    command,
    files: [{ name: `program.${state.lang}`, text: state.text }],
    options: { ...state.options, ...more },
  };
}

/** The options of a run on an input. */
export const startOn = (input: string): Record<string, string> => (state.from ? { from: state.from } : { input });

export function languageChoices(): HTMLElement[] {
  const group = (label: Phrase, all: [string, string][]) => h("optgroup", { label: say(label) }, ...choices(all));
  return [group(TEXTS.programs, SOURCES), group(TEXTS.listings, MACHINES)];
}

/** An empty value takes the option away. */
function setOption(name: string, value: string): void {
  const options = Object.entries({ ...state.options, [name]: value }).filter((it) => it[1]);
  choose({ ...UNSTARTED, options: Object.fromEntries(options) });
}

function optionField(name: string, values: string[]): HTMLElement | false {
  const label = (TEXTS as Record<string, Phrase>)[name];
  if (values.length === 0) {
    const control: HTMLInputElement = h("input", {
      type: "number",
      min: 1,
      placeholder: "2²⁴",
      value: state.options[name],
      onchange: () => setOption(name, control.value),
    });
    return field(label, control);
  }
  if (values.includes("true")) {
    const control: HTMLInputElement = h("input", {
      type: "checkbox",
      checked: state.options[name] === "true",
      onchange: () => setOption(name, control.checked ? "true" : ""),
    });
    return field(label, control);
  }
  return values.length > 1 && select(label, choices(values), state.options[name], (value) => setOption(name, value));
}

export function toolbar(): HTMLElement {
  const [{ options }, examples] = [languageOf(state.lang), examplesOf(state.lang)];
  const example = examples.find((it) => it.text === state.text);
  const chip = (text: string, onclick: () => void) =>
    h("button.button.chip", { title: say(TEXTS.remove), onclick }, `${text} ×`);
  // Only a link can bring these.
  const others = Object.entries(state.options).filter(([name]) => !Object.hasOwn(options, name));
  const pickLanguage = (lang: string) => {
    // A text of the reader's own is kept: it may have been pasted first.
    if (examples.some((it) => it.text === state.text) || !state.text.trim()) replace(stateOf(examplesOf(lang)[0]));
    else choose({ ...UNSTARTED, lang, options: {}, from: "" });
  };
  return h(
    "div.toolbar.choosing",
    {},
    select(TEXTS.language, languageChoices(), state.lang, pickLanguage),
    examplePicker(examples, example, (it) => replace(stateOf(it))),
    ...Object.entries(options).map(([name, values]) => optionField(name, values)),
    ...others.map(([name, value]) => chip(`--${name} ${value}`, () => setOption(name, ""))),
    state.from && chip(`--from ${state.from}`, () => choose({ from: "", step: 0 })),
  );
}

export function examplePicker(
  examples: Example[],
  picked: Example | undefined,
  pick: (it: Example) => void,
): HTMLElement {
  const options = [
    h("option", { value: "", hidden: true }, say(TEXTS.ownText)),
    ...choices(examples.map((it) => it.name)),
  ];
  return select(TEXTS.example, options, picked?.name ?? "", (name) =>
    examples.filter((it) => it.name === name).forEach(pick),
  );
}

/** Once its text is changed, an example can be picked again. */
export function leaveExample(): void {
  const picker = document.getElementById(TEXTS.example[0]);
  if (picker instanceof HTMLSelectElement) picker.value = "";
}
