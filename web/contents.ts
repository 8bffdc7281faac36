// What the page offers, as the module tells it: languages, examples, kinds of exercise, and the spec's names.
import { readFileSync, readdirSync } from "node:fs";
import { extname, join } from "node:path";
import { loadModule } from "./module.ts";
import type { Catalogue, Example } from "./src/replies.ts";

const read = (path: string) => readFileSync(join(import.meta.dirname, "..", path), "utf8");

/** The input of each example that reads any. These come first, in this order. */
const INPUTS: Record<string, string> = {
  "sum.c0": "3",
  "factorial.c0": "5",
  "gcd.c0": "12 18",
  "primes.c0": "20",
  "swap.c1": "3 1 2",
  "power.c1": "2 5",
  "power.h0": "2 5",
  "collatz.h0": "6",
  "ackermann.fun": "1 2",
  "parity.fun": "3",
  "unused.fun": "5",
  "hanoi.pl0": "2",
  "list.c": "4 5 6",
  "words.c": "ada 36 bob 7",
};
const OPTIONS: Record<string, Record<string, string>> = { "unused.fun": { strategy: "name" } };

const GRAMMARS: [name: string, text: string, word: string][] = [
  ["expressions.ebnf", read("examples/expressions.ebnf"), "x + x * x"],
  ["left-recursive.bnf", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | x\n", ""],
  ["dangling-else.bnf", "S -> if c then S R | a\nR -> else S | ε\n", ""],
  ...["pl0.ebnf", "c0.ebnf"].map((name): [string, string, string] => [name, read(`grammar/${name}`), ""]),
];

export async function contents(): Promise<Catalogue> {
  const { catalogue, ask, body } = await loadModule();
  const own = JSON.parse(catalogue()) as Omit<Catalogue, "grammarKinds" | "examples" | "chapters">;

  const files = new Set([...Object.keys(INPUTS), ...readdirSync(join(import.meta.dirname, "../examples")).sort()]);
  const examples = [...files].flatMap((name): Example[] => {
    const language = own.languages.find((it) => `.${it.extension}` === extname(name));
    if (!language) return [];
    const program = {
      name,
      lang: language.extension,
      text: read(`examples/${name}`),
      input: INPUTS[name] ?? "",
      ended: ["list.c", "words.c"].includes(name),
      options: OPTIONS[name] ?? {},
    };
    const { listing } = body<{ listing: string }>({
      command: "compile",
      files: [{ name, text: program.text }],
      options: { ...program.options, abstract: "true" },
    });
    return [
      program,
      { ...program, name: name.replace(/\w+$/, language.listing), lang: language.listing, text: listing },
    ];
  });
  examples.push(
    ...GRAMMARS.map(([name, text, input]) => ({ name, lang: "grammar", text, input, ended: false, options: {} })),
  );

  const kindsOn = (lang: string) =>
    own.kinds.filter((kind) => !ask({ command: "exercise", options: { kind, level: "1", lang } }).error);
  const languages = own.languages.map((it) => ({ ...it, kinds: kindsOn(it.extension) }));
  const grammarKinds = own.kinds.filter((kind) => languages.every((it) => !it.kinds.includes(kind)));

  const sections = body<{ names: string[]; chapter: string }[]>({ command: "explain" }).filter((it) =>
    it.chapter.startsWith("spec/"),
  );
  const chapters = sections.flatMap(({ names, chapter }) =>
    names.map((name) => [name, chapter.slice("spec/".length, -".md".length)] as const),
  );
  return { ...own, languages, grammarKinds, examples, chapters: Object.fromEntries(chapters) };
}
