// The names of frames and cells. They are read off the source map, so a cell that no instruction
// addresses has none, and no rule for placing variables is stated here.

import { operands } from "./outline.js";
import { Shape, pointerTo } from "./shapes.js";
import { followUses } from "./uses.js";

/** @import { Part, Program } from "./outline.js" */
/** @typedef {{ name: string, shape: Shape }} Variable */
/** @typedef {{ name: string, variables: Map<number, Variable>, part?: Part, outer?: Routine }} Routine The keys are offsets in its frame. */
/** @typedef {{ globals: Routine, routineAt: (position: number) => Routine | undefined }} Names */

/**
 * @param {Program} program
 * @returns {Names}
 */
export function namesOf(program) {
  /** @type {Routine} */
  const globals = { name: "", variables: new Map() };
  /** @type {Map<Part | undefined, Routine | undefined>} */
  const routines = new Map();
  for (const part of program.tokens.length > 0 ? program.parts : []) {
    const outer = routines.get(part.parent);
    const own = part.kind === "call" ? routineOf(program, part, outer) : undefined;
    routines.set(part, own ?? outer);
    if (part.kind === "instruction") noteVariable(program, part, outer, globals);
  }
  if (program.lang === "c") followUses(program, (part) => routines.get(part), globals);
  return { globals, routineAt: (position) => routines.get(program.at(position)) };
}

/** @type {(program: Program, span: [number, number]) => string[]} */
const namesIn = (program, span) => program.words(span).flatMap((it) => (it.kind === "name" ? [it.text] : []));

/**
 * The function or procedure whose code a call gives, if it is one's.
 * @param {Program} program
 * @param {Part} part
 * @param {Routine | undefined} outer
 * @returns {Routine | undefined}
 */
function routineOf(program, part, outer) {
  const { rule, span, parent, parts } = part;
  /** @type {(name?: string) => Routine} */
  const routine = (name = "") => ({ name, variables: new Map(), part, outer });
  if (rule === "c1.functrans.function") return routine(namesIn(program, span)[0]);
  if (rule === "c.code.function" || rule === "c.code.linked")
    return routine(parts[0]?.text.slice("_".length, -":".length));
  if (rule === "pl0.blocktrans.block")
    return routine(outer ? namesIn(program, [outer.part?.span[0] ?? 0, span[0]]).at(-1) : "main");
  if (parent?.rule !== "fun.trans.program") return undefined;
  // The head of a definition stands between two bodies.
  const before = parent.parts.findLast((it) => it.kind === "call" && it.position < part.position);
  const [name, ...parameters] = namesIn(program, [before?.span[1] ?? 0, span[0]]);
  return { ...routine(name), variables: new Map(parameters.map((name, k) => [k + 1, { name, shape: new Shape() }])) };
}

/**
 * Names the cell that an instruction addresses.
 * @param {Program} program
 * @param {Part} instruction
 * @param {Routine | undefined} routine
 * @param {Routine} globals
 */
function noteVariable(program, instruction, routine, globals) {
  const { rule, span, detail, parent } = instruction;
  const numbers = operands(instruction).map(Number);
  /** @type {(owner: Routine | undefined, index?: number, shape?: Shape) => void} */
  const note = (owner, index = /scanf|printf/.test(rule) ? -1 : 0, shape) => {
    const offset = numbers.at(-1) ?? 0;
    if (!owner || (owner.variables.has(offset) && !shape)) return;
    const name = namesIn(program, span).at(index) ?? program.words(span)[0]?.text ?? "";
    owner.variables.set(offset, { name, shape: shape ?? new Shape() });
  };
  if (/^c0\.|^h0\.exptrans/.test(rule) && /^(LOAD|STORE|READ|WRITE) /.test(detail)) note(globals);
  if (rule.startsWith("c1.") && detail.includes("(")) {
    const isPointer = detail.includes("I(") || /pointer$|of-address$/.test(rule);
    note(detail.includes("global") ? globals : routine, undefined, isPointer ? pointerTo() : undefined);
  }
  if (/^c\.code_L\.(local|global)$/.test(rule)) note(rule.endsWith("global") ? globals : routine);
  if (rule.startsWith("pl0.") && /^(LOD|STO) /.test(detail)) {
    for (let level = numbers[0]; level > 0; level--) routine = routine?.outer;
    note(routine, parent?.parts.filter((it) => it.detail.startsWith(detail.slice(0, 3))).indexOf(instruction));
  }
}
