// The spec's `console` blocks: their commands, and the playground's state for each.
import { extname } from "node:path";
import { parseArgs } from "node:util";
import { split } from "shlex";
import { type State, toFragment } from "../src/link.ts";
import { escape } from "./markdown.ts";

export interface Step {
  command: string;
  output: string;
}

/** The text of a file that a command names, if there is one. */
export type Read = (file: string) => string | undefined;

export function steps(block: string): Step[] {
  if (!block.startsWith("$ ")) throw new Error("a console block starts with `$ `");
  return block.split(/^\$ /m).slice(1).map((step) => {
    const [command, ...output] = step.replace(/\n$/, "").split("\n");
    return { command, output: output.join("\n") };
  });
}

const LANGUAGE_OPTIONS = ["edition", "division", "strategy", "store", "strict", "symbols", "address", "statement", "first"];
const GRAMMAR_OPTIONS = ["notation", "start", "brackets", "spelling"];
const OTHER_OPTIONS = ["lang", "input", "from", "expect", "format", "to", "steps", "max-steps", "token", "recursion"];
const OPTIONS = Object.fromEntries(
  [...LANGUAGE_OPTIONS, ...GRAMMAR_OPTIONS, ...OTHER_OPTIONS].map((name) => [
    name,
    { type: name === "strict" ? "boolean" : "string", ...(name === "input" && { short: "i" }) } as const,
  ]),
);

// A link has no file name, so it says what the extension would.
const LANGUAGES: Partial<Record<string, string>> = { hs: "h0", am: "am0" };
const NOTATIONS: Partial<Record<string, string>> = { y: "yacc", yy: "yacc", g4: "antlr", atg: "coco", abnf: "abnf" };

/** What the playground needs to show a command's example, or nothing if it has no program, listing or grammar. */
export function stateOf(command: string, read: Read): Partial<State> | undefined {
  const words = split(command);
  const start = words[0] === "echo" ? words.indexOf("|") + 1 : 0;
  if (words[start] !== "keller") return undefined;
  const piped = start > 0 ? words.slice(1, start - 1).join(" ") : undefined;
  const { values, positionals } = parseArgs({ args: words.slice(start + 1), options: OPTIONS, strict: false });
  const option = (name: string) => (values[name] === undefined ? undefined : String(values[name]));
  const given = (names: string[]) => Object.fromEntries(names.filter((it) => it in values).map((it) => [it, String(values[it])]));

  const tool = positionals[0];
  const [file = "", second] = positionals.slice(tool === "grammar" ? 2 : 1);
  const text = file === "-" ? piped : read(file);
  if (text === undefined) return undefined;
  const extension = extname(file).slice(1);
  if (tool === "grammar") {
    const notation = NOTATIONS[extension];
    const reading = { ...(notation && { notation }), ...given(GRAMMAR_OPTIONS) };
    // The playground has no `--token`, without which the sentence would fail.
    return { mode: "grammar", grammar: text, reading, word: values.token ? "" : (second ?? option("input")) };
  }
  const lang = option("lang") ?? LANGUAGES[extension] ?? extension;
  if (tool === "grade") {
    const task = { task: text, course: lang, edition: option("edition"), expect: option("expect"), given: option("input") };
    return { mode: "practise", kind: "own", ...task, answer: read(second) };
  }
  const program = { lang, text, options: given(LANGUAGE_OPTIONS), input: option("input"), from: option("from") };
  // An example's input is all there is, so a run that wants more is stuck, as it is on the page.
  if (tool === "trace") return { ...program, mode: "run", ended: true };
  if (tool === "run" || tool === "eval") return { ...program, ended: true };
  return { ...program, view: tool === "derive" ? "derivation" : values.abstract ? "tree" : "linear" };
}

/** Typesets a page's blocks in their order, because `cat` gives a file to all later ones. */
export function consoleOf(playground: string, readExample: Read): (block: string) => string {
  const files = new Map<string, string>();
  const read: Read = (file) => (file.startsWith("examples/") ? readExample(file) : files.get(file));
  const typeset = ({ command, output }: Step) => {
    if (command.startsWith("cat ")) files.set(command.slice("cat ".length), `${output}\n`);
    const state = stateOf(command, read);
    const link = state && `<a class="open" href="${escape(playground + toFragment(state))}">open in the playground</a>`;
    return (
      `<div class="step"><pre class="command"><code class="nohighlight">${escape(command)}</code></pre>` +
      `${output && `<pre class="output" tabindex="0">${escape(output)}</pre>`}${link ?? ""}</div>`
    );
  };
  return (block) => `<div class="console">${steps(block).map(typeset).join("")}</div>`;
}
