"use strict";

/** The most cells of a stack that are drawn, from its top. */
const MOST_CELLS = 200;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const instructions = /** @type {HTMLElement[]} */ ([...byId("code").children]);
const columns = [...byId("state").children];
const source = byId("source").dataset.text ?? "";
const { machine, end, first } = document.body.dataset;

/** @type {{position: number, cells: string[]}[]} */
const rows = [];
for (const line of (byId("steps").dataset.rows ?? "").split("\n")) {
  const [position, ...changes] = line.split("\t");
  const cells = changes.map((change, column) => {
    const old = rows.at(-1)?.cells[column] ?? "";
    const [, head, tail, middle] = /^(\d+),(\d+),(.*)$/s.exec(change) ?? [];
    return change ? old.slice(0, Number(head)) + middle + old.slice(old.length - Number(tail)) : old;
  });
  rows.push({ position: Number(position), cells });
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(string | Node)[]} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * The parameters of the AM1 function that returns to a position, as its first `RET` counts them.
 * @param {number} back
 */
function parameters(back) {
  const start = Number(/CALL (\d+)/.exec(instructions[back - 1 - Number(first)]?.textContent ?? "")?.[1]);
  for (let at = start - Number(first); instructions[at]; at++) {
    const count = /RET (\d+)/.exec(instructions[at].textContent ?? "")?.[1];
    if (count) return Number(count);
  }
  return 0;
}

/**
 * A stack's frames and their cells, both from the top down, or nothing for another column.
 * @param {string} column
 * @param {string} text
 * @param {string[]} state
 * @returns {string[][] | undefined}
 */
function stackFrames(column, text, state) {
  const cells = text === "ε" ? [] : text.split(":");
  /** @type {string[][]} */
  const all = [];
  if (column === "DK") return [machine?.startsWith("AM") ? cells : cells.reverse()];
  if (column === "LK") {
    for (let ref = Number(state[3]); ref >= 2 && ref <= cells.length; ) {
      const [back, caller] = cells.slice(ref - 2, ref).map(Number);
      all.push(cells.splice(Math.max(0, ref - 2 - parameters(back))).reverse());
      ref = caller;
    }
    return cells.length > 0 ? [...all, cells.reverse()] : all;
  }
  if (column === "FK") {
    for (let at = 0; at < cells.length; at += all[all.length - 1].length) {
      const tagged = /^[IF]$/.test(cells[at]) ? 1 : 0;
      const size = cells[at] === "X" ? 3 : tagged + 1 + Number(cells[at + tagged + 1]);
      all.push(cells.slice(at, size > 1 ? at + size : undefined));
    }
    return all;
  }
  if (column !== "s" && column !== "stack") return undefined;
  for (const cell of cells) {
    if (cell.startsWith("[") || all.length === 0) all.push([]);
    all[all.length - 1].push(...cell.replace(/[[\]]/g, "").split(" "));
  }
  return all.reverse().map((frame) => frame.reverse());
}

/**
 * A column's value, with what differs from the state before marked.
 * @param {string} column
 * @param {number} at
 * @param {string[]} state
 * @param {string[]} previous
 * @returns {(string | Node)[]}
 */
function draw(column, at, state, previous) {
  const [text, old] = [state[at], previous[at]];
  const frames = stackFrames(column, text, state);
  if (column === "HS" && text !== "[]") {
    const before = new Set(old.slice(1, -1).split(", "));
    const cells = text.slice(1, -1).split(", ", MOST_CELLS);
    return [element("div", "frame", ...cells.map((it) => element("span", before.has(it) ? "" : "changed", it)))];
  }
  if (!frames || text === "ε") return [element("span", text === old ? "" : "changed", text)];
  const before = (stackFrames(column, old, previous) ?? []).flat().reverse();
  let height = frames.flat().length;
  const lowest = height - MOST_CELLS;
  /** @type {(string | Node)[]} */
  const drawn = [];
  for (const frame of frames) {
    if (height <= lowest) break;
    const cells = frame.slice(0, height - lowest);
    const spans = cells.map((it) => element("span", it === before[--height] ? "" : "changed", it));
    drawn.push(element("div", "frame", ...spans));
  }
  return height > 0 ? [...drawn, `… ${height} more`] : drawn;
}

/**
 * Scrolls a pane, and not the page, so that an element in it can be seen.
 * @param {HTMLElement} pane
 * @param {HTMLElement} it
 */
function reveal(pane, it) {
  const offset = it.offsetTop - pane.scrollTop;
  if (offset < 0 || offset > pane.clientHeight - 40) pane.scrollTop = it.offsetTop - pane.clientHeight / 3;
}

/** @param {HTMLElement | undefined} instruction */
function markSource(instruction) {
  if (!instruction?.dataset.span) return byId("source").replaceChildren(source);
  const [from, to] = instruction.dataset.span.split(",").map(Number);
  const start = from === 0 ? 0 : source.lastIndexOf("\n", from - 1) + 1;
  const stop = source.includes("\n", to) ? source.indexOf("\n", to) : source.length;
  const mark = element("mark", "", source.slice(from, to));
  const line = element("span", "line", source.slice(start, from), mark, source.slice(to, stop));
  byId("source").replaceChildren(source.slice(0, start), line, source.slice(stop));
  reveal(byId("source"), mark);
}

let step = 0;
let pendingUrl = 0;

/** @param {number} wanted */
function show(wanted) {
  step = Math.max(0, Math.min(rows.length - 1, wanted));
  const { position, cells } = rows[step];
  columns.forEach((column, at) => {
    const previous = rows[Math.max(0, step - 1)].cells;
    column.children[1].replaceChildren(...draw(column.children[0].textContent ?? "", at, cells, previous));
  });
  const instruction = instructions[position - Number(first)];
  document.querySelector(".now")?.classList.remove("now");
  instruction?.classList.add("now");
  if (instruction) reveal(byId("code"), instruction);
  markSource(instruction);
  slider.value = String(step);
  byId("status").textContent = `step ${step} of ${rows.length - 1}${step === rows.length - 1 ? `: ${end}` : ""}`;
  // Browsers ignore a flood of changes to the URL, as from a key that is held down.
  clearTimeout(pendingUrl);
  pendingUrl = setTimeout(() => history.replaceState(null, "", `#step=${step}`), 100);
}

const showUrl = () => show(Number(/step=(\d+)/.exec(location.hash)?.[1] ?? 0));

byId("back").addEventListener("click", () => show(step - 1));
byId("forward").addEventListener("click", () => show(step + 1));
slider.addEventListener("input", () => show(Number(slider.value)));
byId("code").addEventListener("click", (event) => {
  const position = Number(first) + instructions.indexOf(/** @type {HTMLElement} */ (event.target));
  const next = rows.findIndex((row, at) => at > step && row.position === position);
  if (next >= 0) show(next);
});
addEventListener("keydown", (event) => {
  /** @type {Record<string, number>} */
  const moves = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1, Home: -Infinity, End: Infinity };
  if (!(event.key in moves) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(step + moves[event.key]);
});
addEventListener("hashchange", showUrl);
showUrl();
