// CodeMirror, with keller's colours, its refusals, and marks that tie the text to its code.
import { defaultKeymap, history, historyKeymap, insertNewlineKeepIndent } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { LONGEST, type Span } from "../../src/render/html/outline.js";
import { tokenise } from "../../src/render/html/syntax.js";
import type { Problem } from "./replies.ts";

interface Setup {
  text: string;
  lang: string;
  label: string;
  hint?: string;
  /** Without it, the text cannot be changed. */
  changed?: (text: string) => void;
  /** Hears of the place under the mouse or the cursor. */
  pointed?: (offset: number | undefined) => void;
}

/** Decorations that are set from outside, and move with the text until then. */
function layer() {
  const set = StateEffect.define<Range<Decoration>[]>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(old, { effects, changes }) {
      const fresh = effects.find((it) => it.is(set));
      return fresh ? Decoration.set(fresh.value, true) : old.map(changes);
    },
    provide: (it) => EditorView.decorations.from(it),
  });
  return { set, field };
}
const [marks, bands] = [layer(), layer()];

function colours(doc: Text, lang: string): DecorationSet {
  const tokens = tokenise(doc.sliceString(0, LONGEST), lang).filter((it) => it.kind !== "name" && it.kind !== "symbol");
  return Decoration.set(tokens.map((it) => Decoration.mark({ class: it.kind }).range(it.from, it.to)));
}

export class Editor {
  readonly view: EditorView;

  constructor({ text, lang, label, hint, changed, pointed }: Setup) {
    const extensions = [
      ...[lineNumbers(), history(), bracketMatching(), EditorView.lineWrapping, placeholder(hint ?? "")],
      // Tab is left alone, so that it leaves the editor, and Ctrl+Enter is the page's.
      keymap.of([
        { key: "Enter", run: insertNewlineKeepIndent },
        { key: "Mod-Enter", run: () => true },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
      ]),
      EditorState.readOnly.of(!changed),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.decorations.compute(["doc"], ({ doc }) => colours(doc, lang)),
      ...[marks.field, bands.field],
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) changed?.(state.doc.toString());
        else if (selectionSet) queueMicrotask(() => pointed?.(state.selection.main.head));
      }),
      EditorView.domEventHandlers({
        mousemove: (event, view) => pointed?.(view.posAtCoords(event) ?? undefined),
        mouseleave: () => pointed?.(undefined),
      }),
    ];
    this.view = new EditorView({ doc: text, extensions });
  }

  get element(): HTMLElement {
    return this.view.dom;
  }

  replace(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  /** Underlines the word at each problem's place, or its whole line if it has no column. */
  underline(problems: Omit<Problem, "code">[], severity: Diagnostic["severity"] = "error"): void {
    const { state } = this.view;
    const diagnostics = problems.flatMap(({ line, column, message }) => {
      if (!line) return [];
      const { from, to, text } = state.doc.line(Math.min(line, state.doc.lines));
      if (!column) return [{ from, to, message, severity }];
      // A column counts characters. What is missing at the end of a line is marked on its last word.
      const at = Math.min(
        from + [...text.slice(0, 2 * column)].slice(0, column - 1).join("").length,
        Math.max(from, to - 1),
      );
      const word = state.wordAt(at + 1 > to ? at : at + 1);
      return [{ from: at, to: Math.min(to, word && word.from <= at ? word.to : at + 1), message, severity }];
    });
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  mark(span: Span | undefined, scrolls = false): void {
    const [from, to] = (span ?? [0, 0]).map((it) => Math.min(it, this.view.state.doc.length));
    const mark = marks.set.of(from < to ? [Decoration.mark({ tagName: "mark" }).range(from, to)] : []);
    this.view.dispatch({ effects: scrolls && from < to ? [mark, EditorView.scrollIntoView(from)] : [mark] });
  }

  /** Gives lines, counted from 1, their colours. */
  band(lines: Map<number, number>): void {
    const { doc } = this.view.state;
    const known = [...lines].filter(([line]) => line <= doc.lines);
    const decorate = ([line, band]: [number, number]) =>
      Decoration.line({ attributes: { "data-band": String(band) } }).range(doc.line(line).from);
    this.view.dispatch({ effects: bands.set.of(known.map(decorate)) });
  }
}
