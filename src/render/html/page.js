// The offline page: a stepper over the states that are written into it.

import { h } from "./dom.js";
import { programOf } from "./outline.js";
import { createStepper } from "./stepper.js";

/** @import { End, Moment, Way } from "./stepper.js" */

const written = /** @type {Record<string, string>} */ (document.getElementById("run")?.dataset);
const fieldsOf = (/** @type {string} */ lines) => (lines ? lines.split("\n").map((line) => line.split("\t")) : []);

/** @type {{ position: number, rule: string, cells: string[] }[]} */
const states = [];
for (const [position, rule, ...changes] of fieldsOf(written.rows)) {
  const cells = changes.map((change, column) => {
    const old = states.at(-1)?.cells[column] ?? "";
    const [, head, tail, middle] = /^(\d+),(\d+),(.*)$/s.exec(change) ?? [];
    return change ? old.slice(0, Number(head)) + middle + old.slice(old.length - Number(tail)) : old;
  });
  states.push({ position: Number(position), rule, cells });
}
const last = { step: states.length - 1, end: /** @type {End} */ ({ ...written, outcome: written.outcome }) };

/** @type {(way: Way) => Moment} */
function momentAt({ from, to, breakpoints }) {
  const goal = Math.min(to, last.step);
  let step = from;
  do step += Math.sign(goal - step);
  while (step !== goal && !breakpoints.includes(states[step].position));
  return {
    step,
    now: states[step],
    before: states[step - 1],
    rule: states[step - 1]?.rule,
    end: step === last.step ? last.end : undefined,
  };
}

const fragment = () => new URLSearchParams(location.hash.slice(1));
document.documentElement.lang = (fragment().get("tongue") ?? navigator.language).startsWith("de") ? "de" : "en";

const items = fieldsOf(written.items).map(([kind, depth, rule, from, to, text, detail]) => {
  return {
    kind,
    depth: Number(depth),
    rule,
    span: /** @type {[number, number]} */ ([Number(from), Number(to)]),
    text,
    detail,
  };
});
let pendingUrl = 0;
const stepper = createStepper({
  program: programOf({ source: written.source, first: Number(written.first), items, cut: false }),
  machine: written.machine,
  columns: written.columns.split(" "),
  breakpoints: new Set(),
  travel: (way) => Promise.resolve(states.length > 0 ? momentAt(way) : undefined),
  cite: (name) => h("span.cite", { title: `keller explain ${name}` }, name),
  changed({ step }) {
    const fields = fragment();
    fields.set("step", String(step));
    // Browsers ignore a flood of changes to the URL, as from a key that is held down.
    clearTimeout(pendingUrl);
    pendingUrl = window.setTimeout(() => history.replaceState(null, "", `#${fields}`), 100);
  },
});
document.body.append(h("h1", {}, document.title), stepper.element);
stepper.measure(last);

const showUrl = () => void stepper.go(Math.floor(Number(fragment().get("step"))) || 0);
addEventListener("keydown", stepper.key);
addEventListener("hashchange", showUrl);
showUrl();
