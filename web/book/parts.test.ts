// The parts of the book that need no other program.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { defaults, fromFragment, type State, toFragment } from "../src/link.ts";
import { ROOT } from "./build.ts";
import { bibtex, readCitation } from "./citation.ts";
import { consoleOf, stateOf, steps } from "./examples.ts";
import { summary } from "./lists.ts";
import { fenced, outline } from "./markdown.ts";
import { formula, parseRules, typesetEquations } from "./rules.ts";

test("each chapter starts with its source, what is ours, and its status", () => {
  for (const name of readdirSync(join(ROOT, "spec")).filter((it) => it.endsWith(".md") && it !== "README.md")) {
    const top = readFileSync(join(ROOT, "spec", name), "utf8").split("\n##")[0];
    const form = /^- \*\*Source\.\*\* [^]+^- \*\*Ours\.\*\* [^]+^- \*\*Status\.\*\* .*\(\.\.\/proofs-notes\/README\.md\)/m;
    assert.match(top, form, `the top of spec/${name} lacks the list that spec/am0.md has`);
  }
});

test("a rule is its premises, its name and case, and its conclusion", () => {
  assert.deepEqual(parseRules("a  b   c\nd\n─── x.eval.if-else (true, one branch)\ne\n\n── x.y\nf"), [
    { premises: [["a  b", "c"], ["d"]], name: "x.eval.if-else", case: "true, one branch", conclusion: "e" },
    { premises: [], name: "x.y", case: undefined, conclusion: "f" },
  ]);
});

test("a malformed rule is refused", () => {
  const cases: [string, RegExp][] = [
    ["", /one bar/],
    ["a\n--- x\nb", /one bar/],
    ["── x\na\n── y\nb", /one bar/],
    ["a\n── x", /one line of conclusion/],
    ["── x\na\nb", /one line of conclusion/],
    ["──\na", /rule's name/],
    ["── x true\na", /rule's name/],
    ["a ── x\nb", /rule's name/],
  ];
  for (const [block, why] of cases) assert.throws(() => parseRules(block), why, block);
});

test("letters are variables, words are upright, and signs stay text", () => {
  const typeset = (text: string) => formula(text, (name) => (name === "a-fault" ? "page.html#a-fault" : undefined));
  assert.equal(typeset("σₙ₋₁ < ε"), "<var>σ</var><sub><var>n</var>−1</sub> &lt; ε");
  assert.equal(typeset('scanf("%i", &x)'), '<span class="word">scanf</span>(<span class="string">&quot;%i&quot;</span>, &amp;<var>x</var>)');
  assert.equal(typeset("stuck(a-fault)"), '<span class="word">stuck(<a href="page.html#a-fault">a-fault</a>)</span>');
  assert.equal(typeset("stuck(r)"), '<span class="word">stuck(r)</span>');
});

test("an equation's own sign is marked, and its program's is not", () => {
  const html = '<span class="scheme">sttrans</span>(x = &lt;e&gt;) <span class="sign">=</span> A';
  assert.equal(typesetEquations("sttrans(x = <e>) = A"), `<pre class="equations" tabindex="0">${html}</pre>`);
});

test("a command becomes the playground's state", () => {
  const files: Partial<Record<string, string>> = { "a.hs": "H", "t.am0": "T", "s.am0": "S", "g.y": "G" };
  const cases: [string, Partial<State>][] = [
    [
      `echo 'x = "|";' | keller compile - --lang c1 --abstract --strict --symbols ''`,
      { lang: "c1", text: 'x = "|";', view: "tree", options: { strict: "true", symbols: "" } },
    ],
    ["keller derive a.hs --first 11", { lang: "h0", text: "H", view: "derivation", options: { first: "11" } }],
    ["keller eval a.hs --input '-12 18' --variables", { lang: "h0", text: "H", input: "-12 18", ended: true }],
    ["keller trace --format tuples t.am0 -i 3 --from '(1, ε)'", { mode: "run", lang: "am0", text: "T", input: "3", from: "(1, ε)", ended: true }],
    ["keller grade t.am0 s.am0", { mode: "practise", kind: "own", course: "am0", task: "T", answer: "S" }],
    ["keller grammar parse g.y 'a b' --start S", { mode: "grammar", grammar: "G", word: "a b", reading: { notation: "yacc", start: "S" } }],
  ];
  for (const [command, expected] of cases) {
    assert.deepEqual(fromFragment(toFragment(stateOf(command, (file) => files[file]) ?? {})), { ...defaults(), ...expected }, command);
  }
  for (const command of ["cat t.am0", "keller explain am0.lit"]) assert.equal(stateOf(command, (file) => files[file]), undefined);
});

test("a file that cat shows serves the later blocks of its page", () => {
  assert.deepEqual(steps("$ a\n1\n\n2 $ 3\n$ b"), [{ command: "a", output: "1\n\n2 $ 3" }, { command: "b", output: "" }]);
  const typeset = consoleOf("play.html", () => undefined);
  assert.doesNotMatch(typeset("$ cat a.c0\n<b>"), /<a|<b>/);
  assert.match(typeset("$ keller check a.c0"), /href="play\.html#v=1&amp;text=%3Cb%3E%0A"/);
});

test("the contents follow the table, and lose no chapter", () => {
  const chapters = ["a", "b", "c", "d"].map((name) => ({ place: `${name}.md`, ...outline(`# ${name}`) }));
  const contents = summary(chapters, "| [x](d.md), [y](b.md) | see [z](a.md) |\n| [z](c.md) | |", []);
  assert.match(contents, /\n- \[d\]\(d\.md\)\n {2}- \[b\]\(b\.md\)\n- \[c\]\(c\.md\)\n- \[a\]\(a\.md\)\n/);
});

test("a file cannot close the fence around it", () => {
  const text = "a\n```\n[b](c)";
  assert.deepEqual(outline(fenced("text", text)).code.map((block) => block.text), [text]);
});

test("the citation has the crate's version, and BibTeX gets only what it says", () => {
  const cff = "title: A & B_c\nversion: 1.10\nauthors:\n  - name: The group\n  - {given-names: Given, family-names: Family}\n";
  const cargo = (version: string) => `[dependencies.a]\nversion = "1.10"\n[package]\nversion = "${version}"`;
  assert.throws(() => readCitation(cff, cargo("1.11")), /CITATION.cff has version 1.10, but Cargo.toml has 1.11/);
  assert.equal(
    bibtex(readCitation(cff, cargo("1.10"))),
    "@misc{keller-1.10,\n  author = {{The group} and Family, Given},\n  title  = {{A \\& B\\_c}},\n  note   = {Version 1.10},\n}",
  );
  assert.match(bibtex(readCitation(`${cff}date-released: 2001-02-03`, cargo("1.10"))), /year {3}= \{2001\}/);
});
