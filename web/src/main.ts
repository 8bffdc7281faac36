// The page: its header, and the part that the state asks for.
import { fill, h } from "../../src/render/html/dom.js";
import { say } from "../../src/render/html/words.js";
import { catalogue, examplesOf } from "./catalogue.ts";
import { edit } from "./edit.ts";
import { giveUp, lanes } from "./engine.ts";
import { grammar } from "./grammar.ts";
import { MODES } from "./link.ts";
import { practise } from "./practise.ts";
import { run } from "./run.ts";
import { linkHere, share } from "./share.ts";
import { choose, load, state, stored } from "./store.ts";
import { TEXTS } from "./texts.ts";
import { type Screen, button } from "./widgets.ts";

const root = document.documentElement;
const toast = h("div.toast", { role: "status" });
let screen: Screen | undefined;

function switchTheme(): void {
  const isDark = (root.style.colorScheme || (matchMedia("(prefers-color-scheme: dark)").matches && "dark")) === "dark";
  stored("theme", (root.style.colorScheme = isDark ? "light" : "dark"));
}

function switchTongue(): void {
  const tongue = root.lang === "de" ? "en" : "de";
  stored("tongue", tongue);
  choose({ tongue });
}

function header(): HTMLElement {
  const modes = !state.embed ? MODES : state.mode === "edit" || state.mode === "run" ? MODES.slice(0, 2) : [];
  const tabs = modes.map((mode) =>
    h(
      "button",
      { id: mode, "aria-current": mode === state.mode && "page", onclick: () => choose({ mode }) },
      say(TEXTS[mode]),
    ),
  );
  const refresh = (event: Event) => ((event.target as HTMLAnchorElement).href = linkHere());
  const tools = state.embed
    ? [h("a", { href: linkHere(), target: "_blank", onfocus: refresh, onpointerdown: refresh }, say(TEXTS.fullPage))]
    : [
        h("a", { href: "spec/index.html", target: "_blank" }, say(TEXTS.spec)),
        h(
          "button.button",
          { id: "tongue", title: say(TEXTS.otherTongue), onclick: switchTongue },
          root.lang === "de" ? "EN" : "DE",
        ),
        h("button.button.theme", { title: say(TEXTS.theme), "aria-label": say(TEXTS.theme), onclick: switchTheme }),
        button(TEXTS.share, share),
      ];
  return h("header", {}, !state.embed && h("h1", {}, "keller"), h("nav", {}, ...tabs), h("div.tools", {}, ...tools));
}

function draw(): void {
  const focused = document.activeElement?.id;
  giveUp();
  screen?.leave?.();
  root.lang = (state.tongue || stored("tongue") || navigator.language).startsWith("de") ? "de" : "en";
  root.classList.toggle("embedded", state.embed);
  document.title = say(TEXTS.title);
  screen = { edit, run, practise, grammar }[state.mode]();
  fill(document.body, header(), h("main.screen", {}, screen.element), toast);
  if (focused) document.getElementById(focused)?.focus();
}

function open(): void {
  const isRead = load();
  // A link without a text opens its language's first example.
  const example = (state.lang !== "grammar" && examplesOf(state.lang)[0]) || catalogue.examples[0];
  const { lang, text, input, ended, options } = example;
  if (!state.text)
    Object.assign(state, { lang, text, options: { ...options, ...state.options } }, !state.input && { input, ended });
  draw();
  if (!isRead) document.body.prepend(h("p.trouble.problem", { role: "alert" }, say(TEXTS.newer)));
}

let patience: number | undefined;
addEventListener("busy", () => {
  if (Object.values(lanes).some((it) => it.isBusy)) {
    patience ??= window.setTimeout(() => fill(toast, say(TEXTS.working), button(TEXTS.stop, giveUp)), 700);
  } else {
    clearTimeout(patience);
    patience = undefined;
    fill(toast);
  }
});
addEventListener("redraw", draw);
addEventListener("popstate", open);
root.style.colorScheme = stored("theme");
open();
