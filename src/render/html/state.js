// The stepper's pane for the state: registers, tapes, and cells with arrows between them.

import { fill, h, reveal, roving } from "./dom.js";
import { POINTING } from "./picture.js";
import { COLUMNS, WORDS, say } from "./words.js";

/** @import { Area, Cell } from "./picture.js" */
/** @typedef {{ state: Record<string, string>, areas: Area[] }} Picture */

const SVG = "http://www.w3.org/2000/svg";
const MOST_ARROWS = 60;

/** @param {(position: number) => void} showCode */
export function statePane(showCode) {
  const [registers, board] = [h("dl.registers"), h("div.areas")];
  const scroller = roving(h("div.scrolls", { role: "group", "aria-label": say(WORDS.state) }, board));
  const arrows = document.createElementNS(SVG, "svg");
  /** The row of each address. @type {Map<number, HTMLElement>} */
  const rows = new Map();
  /** @type {{ from: HTMLElement, cell: Cell }[]} */
  let links = [];

  /** @param {Cell} cell */
  function follow({ role, target = -1 }) {
    if (role === "code") return showCode(target);
    reveal(scroller, rows.get(target));
    (rows.get(target)?.querySelector("button") ?? rows.get(target))?.focus({ preventScroll: true });
  }

  /** @type {(area: Area, before: Area | undefined, state: Picture["state"]) => HTMLElement} */
  function drawArea({ name, cells, addressed }, before, state) {
    const old = new Map(before?.cells.map((it) => [it.address, it.value]));
    /** @type {HTMLElement[]} */
    const frames = [];
    for (const cell of cells) {
      const { address, value, role, target, skipped } = cell;
      if (skipped) frames.push(h("p.skipped", {}, `⋮ ${say(WORDS.more, { n: skipped })}`));
      if (skipped || cell.frame !== undefined || frames.length === 0)
        frames.push(h("div.frame", {}, cell.frame && h("h4", {}, cell.frame)));
      const pointing = addressed
        ? POINTING.filter((it) => state[it] === String(address)).join(" ")
        : cell === cells.at(-1) && say(WORDS.top);
      const content =
        target === undefined
          ? value
          : h(
              "button.stop",
              { tabindex: -1, title: say(WORDS.follow, { n: String(target) }), onclick: () => follow(cell) },
              value,
            );
      const row = h(
        old.get(address) === value ? "div.cell" : "div.cell.changed",
        { tabindex: -1, "data-role": role, "data-address": addressed && String(address) },
        h("span.pointing", {}, pointing),
        h("span.address", {}, addressed && String(address)),
        h("span.name", { title: cell.name }, cell.name),
        h("span.value", {}, content),
      );
      frames.at(-1)?.append(row);
      if (addressed) rows.set(address, row);
      if (target !== undefined && role !== "code") links.push({ from: row, cell });
    }
    return h(
      "section.area",
      { "data-name": name },
      h("h3", {}, ...heading(name)),
      cells.length > 0 ? h("div.frames", {}, ...frames) : h("p.empty", {}, state[name]),
    );
  }

  function drawArrows() {
    const origin = board.getBoundingClientRect();
    const unit = parseFloat(getComputedStyle(board).fontSize);
    /** @param {HTMLElement} row */
    const place = (row) => {
      const [{ right, top, height }, { left }] = [row.children[3], row.children[1]].map((it) =>
        it.getBoundingClientRect(),
      );
      return { left: left - origin.left, right: right - origin.left, y: top + height / 2 - origin.top };
    };
    const paths = links.slice(-MOST_ARROWS).flatMap(({ from, cell }) => {
      const to = rows.get(cell.target ?? -1);
      if (!to || to === from) return [];
      const [a, b] = [place(from), place(to)];
      const bend = unit * Math.min(2.4, 0.9 + Math.abs(a.y - b.y) / unit / 9);
      // It comes to an area further right from the left, and else from the right.
      const [x, side] = b.left > a.right ? [b.left, -1] : [b.right + 2, 1];
      const turn = side > 0 ? Math.max(a.right, x) + bend : a.right + bend;
      const tip = (unit / 3) * side;
      const path = document.createElementNS(SVG, "path");
      path.setAttribute(
        "d",
        `M${a.right} ${a.y}C${turn} ${a.y} ${side > 0 ? turn : x - bend} ${b.y} ${x} ${b.y}m${tip} ${-tip * 0.7}L${x} ${b.y}l${tip} ${tip * 0.7}`,
      );
      path.dataset.role = cell.role;
      for (const event of ["mouseenter", "mouseleave", "focusin", "focusout"]) {
        from.addEventListener(event, () =>
          [path, to].forEach((it) => it.classList.toggle("followed", /enter|sin/.test(event))),
        );
      }
      return [path];
    });
    fill(arrows, ...paths);
  }
  new ResizeObserver(drawArrows).observe(board);

  /** @type {(now: Picture, before: Picture) => void} */
  function show({ state, areas }, before) {
    const others = Object.keys(state).filter((name) => areas.every((it) => it.name !== name));
    fill(
      registers,
      ...others.map((name) => {
        const [title, text] = [COLUMNS[name] && say(COLUMNS[name]), state[name]];
        const short = text.length <= 400 ? text : name === "Out" ? `…${text.slice(-400)}` : `${text.slice(0, 400)}…`;
        return h(
          text === before.state[name] ? "div" : "div.changed",
          { title, "data-name": name },
          h("dt", {}, name),
          h("dd", {}, short),
        );
      }),
    );
    rows.clear();
    links = [];
    fill(
      board,
      ...areas.map((area) =>
        drawArea(
          area,
          before.areas.find((it) => it.name === area.name),
          state,
        ),
      ),
      arrows,
    );
    drawArrows();
    const changed = [...board.querySelectorAll(".changed")];
    reveal(scroller, changed.at(-1) ?? rows.get(Number(state.SP ?? state.T)));
  }
  return { element: h("div.state", {}, registers, scroller), show };
}

/** @param {string} name */
const heading = (name) => [name, COLUMNS[name] && h("small", {}, ` ${say(COLUMNS[name])}`)];
