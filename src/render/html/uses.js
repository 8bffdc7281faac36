// Finds the shapes of a C program's variables, from the equations that translate their uses.

import { operands } from "./outline.js";
import { Shape, pointerTo } from "./shapes.js";

/** @import { Part, Program } from "./outline.js" */
/** @import { Routine } from "./names.js" */

/**
 * @param {Program} program
 * @param {(part: Part) => Routine | undefined} routineAround
 * @param {Routine} globals
 */
export function followUses(program, routineAround, globals) {
  const calls = program.tokens.length > 0 ? program.parts.filter((it) => it.kind === "call") : [];
  const functions = new Map(calls.flatMap((it) => routineAround(it) ?? []).map((it) => [it.name, it]));
  const results = new Map([...functions.values()].map((it) => [it, new Shape()]));
  /** @type {Map<Part | undefined, Shape>} */
  const shapes = new Map();
  /** Values that are copied. They are joined last, when it is known which are arrays. @type {[Shape, Shape][]} */
  const copies = [];

  /** @type {(part: Part) => Shape | undefined} */
  function shapeOf(part) {
    const inner = part.parts.filter((it) => it.kind === "call");
    const [first = new Shape(), second = new Shape(), third] = inner.map((it) => shapes.get(it) ?? new Shape());
    const own = part.parts.filter((it) => it.kind === "instruction");
    const number = Number(own.flatMap(operands)[0] ?? 1);
    const has = (/** @type {string} */ mnemonic) => own.some((it) => it.detail === mnemonic);
    /** @type {(shape: Shape, size: number) => Shape} */
    const sized = (shape, size) => Object.assign(shape, { size: Math.max(shape.size, size) });
    const routine = routineAround(part);
    switch (part.rule.split(".")[2]) {
      case "global":
        return globals.variables.get(number)?.shape;
      case "local":
        return routine?.variables.get(number)?.shape;
      case "member": {
        // An initialiser list gives offsets, and no names.
        if (part.span[1] === inner[0]?.span[1]) return void sized(first, number + 1);
        const name = program.words(part.span).findLast((it) => it.kind === "name")?.text ?? "";
        if (!first.members.has(number)) first.members.set(number, { name, shape: new Shape() });
        return first.members.get(number)?.shape;
      }
      case "array":
        first.length = declaredLength(program, inner[0], inner[0]?.rule.endsWith("local") ? routine?.part : undefined);
        return pointerTo((first.element ??= new Shape()));
      case "index":
        return sized(first.target("cell"), number);
      case "dereference":
        return first.target("cell");
      case "scaled":
        return has("div") ? undefined : pointerTo(sized((has("swap") ? second : first).target("cell"), number));
      case "address":
        return pointerTo(first);
      case "malloc":
      case "library":
        return has("new") || has("newz") ? pointerTo() : undefined;
      case "function":
        return pointerTo(undefined, "code");
      case "struct":
        return sized(first, number);
      case "load":
      case "postfix":
        return first;
      case "assignment":
        copies.push([sized(second, number), first]);
        return second;
      case "conditional":
        copies.push([second, third ?? second]);
        return second;
      case "return":
      case "book-return":
      case "struct-return":
        copies.push([(routine && results.get(routine)) ?? first, first]);
        return undefined;
      case "call":
      case "book-call":
      case "struct-call": {
        const callee = functions.get(inner.pop()?.parts[0]?.text.replace("loadc _", "") ?? "");
        const parameters = parametersOf(program, callee);
        inner.sort((a, b) => a.span[0] - b.span[0]);
        inner.forEach((it, i) => copies.push([parameters[i] ?? new Shape(), shapes.get(it) ?? new Shape()]));
        return callee && results.get(callee);
      }
    }
  }

  for (const part of calls.toReversed()) shapes.set(part, shapeOf(part) ?? new Shape());
  for (const [to, from] of copies) {
    if (from.it.size > 1 || from.it.members.size > 0) to.join(from);
    to.target().join(from.target());
  }
}

/**
 * The `n` of `name[n]` where an array's name first stands. It may be a macro for a number.
 * @param {Program} program
 * @param {Part | undefined} array
 * @param {Part | undefined} scope
 */
function declaredLength(program, array, scope) {
  const name = array && program.words(array.span).at(-1);
  if (name?.kind !== "name") return 1;
  /** @type {(word: string, span?: [number, number]) => string[]} */
  const after = (word, span = [0, Infinity]) => {
    const words = program.words(span);
    const at = words.findIndex((it) => it.text === word);
    return words.slice(at + 1, at + 4).map((it) => it.text);
  };
  const [open, length, close] = after(name.text, scope?.span);
  return (open === "[" && close === "]" && (Number(length) || Number(after(length)[0]))) || 1;
}

/**
 * The shapes of a function's parameters, in the order of its head.
 * @param {Program} program
 * @param {Routine | undefined} routine
 */
function parametersOf(program, routine) {
  if (routine?.part?.rule !== "c.code.function") return [];
  const variables = [...routine.variables.values()];
  /** @type {(Shape | undefined)[]} */
  const parameters = [undefined];
  let depth = 0;
  for (const { text } of program.words(routine.part.span)) {
    if (text === "{") break;
    depth += Number(text === "(") - Number(text === ")");
    if (text === "," && depth === 1) parameters.push(undefined);
    else if (depth > 0)
      parameters[parameters.length - 1] = variables.find((it) => it.name === text)?.shape ?? parameters.at(-1);
  }
  return parameters;
}
