// Mutates links at random, and checks what `src/link.ts` makes of them: npm run fuzz -- SECONDS [SEED]
import assert from "node:assert/strict";
import { MODES, defaults, fromFragment, toFragment } from "./src/link.ts";

const LONGEST = 1 << 16;
const CORPUS = 200;

const SEEDS = [
  toFragment({ mode: "run", lang: "fun", text: "F(n) = n\n", options: { strategy: "name" }, input: "3", step: 2 }),
  toFragment({ mode: "practise", kind: "trace", level: 3, seed: 7, answer: "(1, ε, [], 7, ε)", embed: true }),
  toFragment({ mode: "grammar", grammar: 'S = "a" [S] .', reading: { notation: "ebnf" }, word: "a*" }),
];

const FIELDS = [...Object.keys(defaults()), "v", "__proto__", "constructor", "options.constructor", "reading.a-b"];
const PIECES = [
  ...FIELDS.map((name) => `&${name}=`),
  ...MODES,
  ..."& = # ? + % . * %00 %0D%0A %C3 %FF %ED%A0%80 %EF%BB%BF \ud800 \0 ε 😀 true -1 1e999 0x1 999999999999999".split(
    " ",
  ),
];

/** Whether the fragment holds a state. */
function check(fragment: string): boolean {
  const state = fromFragment(fragment);
  if (state === undefined || state === "newer") return false;
  const kinds = (it: object) => Object.entries(it).map(([name, value]) => [name, typeof value]);
  assert.deepEqual(kinds(state), kinds(defaults()));
  assert.ok(MODES.includes(state.mode));
  for (const value of Object.values(state)) {
    if (typeof value === "number") assert.ok(Number.isSafeInteger(value) && value >= 0);
    if (typeof value !== "object") continue;
    assert.equal(Object.getPrototypeOf(value), Object.prototype);
    assert.ok(Object.values(value).every((it) => typeof it === "string"));
  }
  const link = toFragment(state);
  assert.deepEqual(fromFragment(link), state);
  // A browser hands the link back as it is, and a character takes at most three escapes.
  assert.equal(new URL(link, "file:///").hash, link);
  assert.ok(link.length <= 9 * fragment.length + 1 && !/[.*]$/.test(link));
  return true;
}

/** The same seed gives the same cases. */
export function fuzzLinks(seed: number, goesOn: (done: number) => boolean): { cases: number; states: number } {
  const below = (bound: number) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * bound);
  };
  const pick = <T>(all: T[]) => all[below(all.length)];
  const slice = (text: string) => text.slice(below(text.length)).slice(0, below(40));
  const corpus = [...SEEDS];
  const insertions = [
    () => "",
    () => pick(PIECES),
    () => pick(PIECES) + pick(PIECES),
    () => String.fromCharCode(below(pick([0x80, 0x10000]))),
    () => `%${below(256).toString(16)}`,
    () => slice(pick(corpus)).repeat(below(200) ? 1 : below(2000)),
  ];
  let [cases, states] = [0, 0];
  for (; goesOn(cases); cases++) {
    let fragment = pick(pick([SEEDS, corpus]));
    for (let left = 1 + below(4); left > 0; left--) {
      const at = below(fragment.length + 1);
      fragment = fragment.slice(0, at) + pick(insertions)() + fragment.slice(at + pick([0, 0, 1, below(20)]));
    }
    fragment = fragment.slice(0, LONGEST);
    try {
      if (!check(fragment)) continue;
    } catch (cause) {
      throw new Error(`case ${cases}: ${JSON.stringify(fragment)}`, { cause });
    }
    states++;
    if (fragment.length < 1000) corpus[Math.min(corpus.length, below(CORPUS))] = fragment;
  }
  return { cases, states };
}

if (process.argv[1] === import.meta.filename) {
  const [seconds = 60, seed = Date.now() % 2 ** 32] = process.argv.slice(2).map(Number);
  console.log(`seed ${seed}`);
  const end = Date.now() + 1000 * seconds;
  const { cases, states } = fuzzLinks(seed, () => Date.now() < end);
  console.log(`${cases} links, of which ${states} hold a state`);
}
