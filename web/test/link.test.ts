import assert from "node:assert/strict";
import { test } from "node:test";
import { fuzzLinks } from "../fuzz.ts";
import { type State, defaults, fromFragment, toFragment } from "../src/link.ts";

test("a link of version 1 keeps its meaning", () => {
  const link =
    "#v=1&mode=run&lang=fun&text=F%28n%29+%3D+n%0A&options.strategy=name&input=3&ended=true&step=2&breakpoints=1%2C4&embed=true";
  const state = {
    mode: "run",
    lang: "fun",
    text: "F(n) = n\n",
    options: { strategy: "name" },
    input: "3",
    ended: true,
    step: 2,
    breakpoints: "1,4",
    embed: true,
  };
  assert.deepEqual(fromFragment(link), { ...defaults(), ...state });
  const { mode, lang, view, kind, course, level, seed } = fromFragment("#v=1") as State;
  assert.deepEqual([mode, lang, view, kind, course, level, seed], ["edit", "c0", "linear", "translate", "c0", 1, 1]);
});

test("any text survives a link, which ends in no punctuation", () => {
  for (const text of ["a&b=c #%+ \n\tε😀", "END.", "/*"]) {
    const link = toFragment({ text });
    assert.deepEqual(fromFragment(link), { ...defaults(), text });
    assert.match(link, /\w$/);
  }
});

test("what is no field or no value of one is left out, and another version is told", () => {
  assert.deepEqual(
    fromFragment("#v=1&mode=fly&step=-1&seed=1e99&options=x&__proto__=x&options.__proto__=x&later=x"),
    defaults(),
  );
  assert.deepEqual(["#v=2&text=x", "#top", ""].map(fromFragment), ["newer", undefined, undefined]);
});

test("a mutated link is refused, or gives a state that survives another link", () => {
  const { cases, states } = fuzzLinks(1, (done) => done < 2000);
  assert.ok(states > cases / 4 && states < cases, `${states} of ${cases} are read`);
});
