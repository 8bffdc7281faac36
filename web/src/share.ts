// Share: a link to the part of the page that is in sight, and a frame for another page.
import { h } from "../../src/render/html/dom.js";
import { type Phrase, say } from "../../src/render/html/words.js";
import { type Mode, type State, toFragment } from "./link.ts";
import { state } from "./store.ts";
import { TEXTS } from "./texts.ts";
import { button, field } from "./widgets.ts";

const PROGRAM = [
  "lang",
  "text",
  "options",
  "view",
  "round",
  "unfolded",
  "input",
  "ended",
  "from",
  "step",
  "breakpoints",
] as const;

/** A link to a program must not give away an answer from another part. */
const SHARED: Record<Mode, readonly (keyof State)[]> = {
  edit: PROGRAM,
  run: PROGRAM,
  practise: ["kind", "course", "edition", "level", "seed", "task", "expect", "given", "answer"],
  grammar: ["grammar", "reading", "word"],
};

export function linkHere(embed = false): string {
  const shared = Object.fromEntries(SHARED[state.mode].map((name) => [name, state[name]]));
  return location.href.split("#")[0] + toFragment({ ...shared, mode: state.mode, embed });
}

export function share(): void {
  const offer = (label: Phrase, text: string) => {
    const control: HTMLInputElement = h("input", { readonly: true, value: text, onfocus: () => control.select() });
    const copy = async () => {
      control.select();
      // Without HTTPS there is no clipboard, and the reader copies the selection.
      if (!isSecureContext) return;
      await navigator.clipboard.writeText(text);
      copier.textContent = say(TEXTS.copied);
    };
    const copier = h("button.button.main", { onclick: copy }, say(TEXTS.copy));
    return h("div.offer", {}, field(label, control), copier);
  };
  const frame = `<iframe src="${linkHere(true).replaceAll("&", "&amp;")}" title="keller" width="100%" height="600"></iframe>`;
  const dialog: HTMLDialogElement = h(
    "dialog",
    { "aria-label": say(TEXTS.share), onclose: () => dialog.remove() },
    offer(TEXTS.link, linkHere()),
    offer(TEXTS.frame, frame),
    button(TEXTS.close, () => dialog.close()),
  );
  document.body.append(dialog);
  dialog.showModal();
}
