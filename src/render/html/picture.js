// A state in the lecture's notation, taken apart into registers, frames and cells.

import { operands } from "./outline.js";

/** @import { Program } from "./outline.js" */
/** @import { Names, Routine } from "./names.js" */
/** @import { Shape } from "./shapes.js" */

/**
 * @typedef {object} Meaning
 * @property {string} [name]
 * @property {"pointer" | "static" | "dynamic" | "code" | "saved"} [role] Unless it is a plain value.
 * @property {number} [target] The address that it leads to.
 * @property {Shape} [shape]
 */
/** @typedef {Meaning & { address: number, value: string, frame?: string, skipped?: number }} Cell `frame` is the title of one that starts here. */
/** @typedef {{ name: string, cells: Cell[], addressed: boolean }} Area */
/** @typedef {{ start: number, title: string, meaning: (address: number) => Meaning }} Frame */
/** @typedef {{ program: Program, names: Names, position: number, state: Record<string, string> }} Context */

/** The cells that are drawn of a long area, at its start and at its end. */
const DRAWN = [100, 300];

/** The registers that hold a cell's address. */
export const POINTING = ["REF", "B", "T", "SP", "FP"];

/** @param {string} text */
const valuesOf = (text) => (text === "ε" ? [] : text.replace(/\[|\]|[A-Z]{2}=/g, "").split(/[: ]/));

/**
 * The columns of a state that are stacks or stores.
 * @param {string} machine
 * @param {Context} context
 * @returns {Area[]}
 */
export function areasOf(machine, context) {
  /** @type {Area[]} */
  const areas = [];
  for (const [name, text] of Object.entries(context.state)) {
    // The library has cut it short, so its addresses are unknown.
    if (text.includes("…")) continue;
    /** @type {(cells: Cell[]) => void} */
    const add = (cells) => void areas.push({ name, cells, addressed: name !== "DK" });
    if (name === "DK") add(cellsOf(machine === "FM" ? valuesOf(text) : valuesOf(text).reverse(), 0, []));
    if (name === "HS") add(memory(text, context.names));
    if (name === "LK") add(cellsOf(valuesOf(text), 1, runtimeFrames(valuesOf(text), context)));
    if (name === "FK") add(cellsOf(valuesOf(text).reverse(), 1, functionFrames(valuesOf(text).reverse(), context)));
    if (name === "s" || name === "stack") add(cellsOf(valuesOf(text), 0, markedFrames(text, name === "s", context)));
    if (name === "heap") add(heap(valuesOf(text), Number(context.state.NP), areas[0]?.cells ?? []));
  }
  return areas;
}

/**
 * @param {string[]} values
 * @param {number} first The address of the first.
 * @param {Frame[]} frames From the lowest up.
 */
function cellsOf(values, first, frames) {
  /** @type {Cell[]} */
  const cells = [];
  for (let index = 0, next = 0; index < values.length; index++) {
    const skipped = index === DRAWN[0] ? Math.max(0, values.length - DRAWN[1] - index) : 0;
    const address = first + (index += skipped);
    const before = next;
    while (frames[next]?.start <= address) next++;
    const frame = frames[next - 1];
    cells.push({
      address,
      value: values[index],
      skipped,
      frame: next > before ? frame.title : undefined,
      ...frame?.meaning(address),
    });
  }
  return cells;
}

/**
 * The part of a variable that a cell is.
 * @param {Routine | undefined} routine
 * @param {number} offset
 * @param {string} value
 * @returns {Meaning}
 */
function variableAt(routine, offset, value) {
  let start = -Infinity;
  for (const at of routine?.variables.keys() ?? []) if (at <= offset) start = Math.max(start, at);
  const variable = routine?.variables.get(start);
  return variable && offset < start + variable.shape.extent()
    ? partOf(variable.name, variable.shape, offset - start, value)
    : {};
}

/** @type {(name: string, whole: Shape, offset: number, value: string) => Meaning} */
function partOf(name, whole, offset, value) {
  const { path, shape } = whole.cell(offset);
  const pointed = value === "0" ? "" : shape?.target().pointed;
  return {
    name: name + path,
    shape,
    ...(pointed && { role: pointed === "code" ? "code" : "pointer", target: Number(value) }),
  };
}

/** AM0's `[1/5, 2/7]`. @type {(text: string, names: Names) => Cell[]} */
function memory(text, { globals }) {
  const entries = text === "[]" ? [] : text.slice(1, -1).split(", ");
  return cellsOf(entries, 0, []).map((cell) => {
    const [address, value] = cell.value.split("/");
    return { ...cell, address: Number(address), value, name: globals.variables.get(Number(address))?.name };
  });
}

/** AM1's frames, which REF chains. @type {(values: string[], context: Context) => Frame[]} */
function runtimeFrames(values, { program, names, position, state }) {
  /** @type {Frame[]} */
  const frames = [];
  const returns = program.instructions.filter((it) => it.detail.startsWith("RET"));
  for (let ref = Number(state.REF), top = values.length; ref >= 2 && ref <= top;) {
    const [base, routine, [back, caller]] = [ref, names.routineAt(position), values.slice(ref - 2, ref).map(Number)];
    const parameters = Number(operands(returns.find((it) => it.position >= position))[0] ?? 0);
    /** @type {Meaning[]} */
    const links = [
      { name: "REF", role: "dynamic", target: caller },
      { name: "BZ", role: "code", target: back },
    ];
    frames.push({
      start: ref - 1 - parameters,
      title: routine?.name ?? "",
      meaning: (at) => links[base - at] ?? variableAt(routine, at - base, values[at - 1]),
    });
    [top, ref, position] = [ref - 2, caller, back - 1];
  }
  return [{ start: 1, title: "", meaning: (at) => variableAt(names.globals, at, values[at - 1]) }, ...frames.reverse()];
}

/** FM's frames, each of which says how long it is. @type {(values: string[], context: Context) => Frame[]} */
function functionFrames(values, { program, names }) {
  /** @type {Frame[]} */
  const frames = [];
  for (let top = values.length; top > 0; top = frames[frames.length - 1].start - 1) {
    const tag = /^[IFX]$/.exec(values[top - 1])?.[0];
    const head = tag ? top - 1 : top;
    const [back, length] = [Number(values[head - 1]), Number(values[head - 2])];
    // The jump before the return address has led into the function.
    const routine =
      tag === "X" ? undefined : names.routineAt(back === 0 ? program.first : Number(operands(program.at(back - 1))[0]));
    /** @type {Meaning[]} */
    const links = [
      { name: "ra", role: "code", target: back },
      tag === "X" ? { name: "d", role: "static", target: head - 1 - length } : { name: "n+1", role: "saved" },
    ];
    /** @type {(at: number) => Meaning} */
    const argument = (at) => ({
      name: routine?.variables.get(head - 1 - at)?.name,
      ...(tag === "F" && { role: "code", target: Number(values[at - 1]) }),
    });
    const start = tag === "X" ? head - 1 : length >= 1 ? head - length : 1;
    frames.push({
      start,
      title: routine?.name ?? "",
      meaning: (at) => (at > head ? { role: "saved" } : (links[head - at] ?? argument(at))),
    });
  }
  return frames.reverse();
}

/**
 * The frames of M/0 and the CMa, whose three links stand in brackets.
 * @param {string} text
 * @param {boolean} isM0
 * @param {Context} context
 * @returns {Frame[]}
 */
function markedFrames(text, isM0, { names, position }) {
  const values = valuesOf(text);
  /** @type {number[]} */
  const marks = [];
  text.split(":").forEach((cell, index) => cell.startsWith("[") && marks.push(index + 2 * marks.length));
  const frames = marks.map((mark, index) => {
    const routine = names.routineAt(index + 1 < marks.length ? Number(values[marks[index + 1] + 2]) - 1 : position);
    const [a, b, c] = values.slice(mark, mark + 3).map(Number);
    /** @type {Meaning[]} */
    const links = isM0
      ? [
          { name: "SL", role: "static", target: a },
          { name: "DL", role: "dynamic", target: b },
          { name: "RA", role: "code", target: c },
        ]
      : [
          { name: "EP", role: "saved" },
          { name: "FP", role: "dynamic", target: b },
          { name: "PC", role: "code", target: c },
        ];
    const base = isM0 ? mark : mark + 2;
    const start = [...(routine?.variables.keys() ?? [])].reduce(
      (lowest, offset) => Math.min(lowest, base + offset),
      mark,
    );
    return {
      start,
      title: routine?.name ?? "",
      meaning: (/** @type {number} */ at) => links[at - mark] ?? variableAt(routine, at - base, values[at]),
    };
  });
  return [{ start: 0, title: "", meaning: (at) => variableAt(names.globals, at, values[at]) }, ...frames];
}

/**
 * The heap, with a frame round each struct or cell that a pointer leads to from the stack.
 * @param {string[]} values
 * @param {number} np
 * @param {Cell[]} stack
 */
function heap(values, np, stack) {
  /** @type {Map<number, Meaning>} */
  const meanings = new Map();
  /** @type {Set<number>} */
  const borders = new Set();
  const isInside = (/** @type {number} */ address) => address >= np && address < np + values.length;
  /** @type {Meaning[]} */
  const pointers = [...stack];
  for (const { role, target = -1, shape, name } of pointers) {
    if (role !== "pointer" || !shape || !isInside(target) || meanings.has(target) || meanings.size > 5000) continue;
    const pointee = shape.target();
    const end = Math.min(target + pointee.extent(), np + values.length, target + 5000);
    if (pointee.members.size > 0) borders.add(target).add(end);
    for (let at = target; at < end; at++) {
      const meaning = partOf(
        pointee.members.size > 0 || name?.startsWith(".") ? "" : `*${name}`,
        pointee,
        at - target,
        values[at - np],
      );
      meanings.set(at, meaning);
      pointers.push(meaning);
    }
  }
  const frames = [np, ...borders]
    .sort((a, b) => a - b)
    .map((start) => ({ start, title: "", meaning: (/** @type {number} */ at) => meanings.get(at) ?? {} }));
  const cells = cellsOf(values, np, frames);
  // In a large store, a nameless value is hardly a heap address by chance.
  for (const cell of np > 1 << 16 ? [...stack, ...cells] : []) {
    if (!cell.name && isInside(Number(cell.value)))
      Object.assign(cell, { role: "pointer", target: Number(cell.value) });
  }
  return cells;
}
