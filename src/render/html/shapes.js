// What a C variable holds, as far as the code that uses it shows: members, elements and pointers.

export class Shape {
  /** Another shape, once this one is known to be the same. @type {Shape | undefined} */
  #same;
  /** By their offsets. @type {Map<number, { name: string, shape: Shape }>} */
  members = new Map();
  /** For an array. @type {Shape | undefined} */
  element;
  /** What it would point to. It is a pointer if that is `pointed` at. @type {Shape | undefined} */
  pointee;
  /** @type {"" | "cell" | "code"} */
  pointed = "";
  /** The least number of its cells, and of an array's elements. */
  size = 1;
  length = 1;

  /** @returns {Shape} */
  get it() {
    let root = this.#same;
    while (root && root.#same) root = root.#same;
    return (this.#same = root) ?? this;
  }

  /** @param {Shape["pointed"]} pointed What it is now known to point to. */
  target(pointed = "") {
    const target = (this.it.pointee ??= new Shape()).it;
    target.pointed ||= pointed;
    return target;
  }

  /** @param {Shape} other */
  join(other) {
    for (const pairs = [[this, other]]; pairs.length > 0;) {
      const [a, b] = (pairs.pop() ?? []).map((shape) => shape.it);
      if (a === b || !a.element !== !b.element) continue;
      b.#same = a;
      [a.pointed, a.size] = [a.pointed || b.pointed, Math.max(a.size, b.size)];
      if (a.element && b.element) pairs.push([a.element, b.element]);
      if (a.pointee && b.pointee) pairs.push([a.pointee, b.pointee]);
      a.pointee ??= b.pointee;
      for (const [offset, member] of b.members) {
        const own = a.members.get(offset);
        if (own) pairs.push([own.shape, member.shape]);
        else a.members.set(offset, member);
      }
    }
  }

  /**
   * The cells that are known to belong to it. Casts can make a shape part of itself, hence the depth.
   * @returns {number}
   */
  extent(depth = 4) {
    const { size, element, length, members } = this.it;
    if (depth === 0) return size;
    const ends = [...members].map(([offset, { shape }]) => offset + shape.extent(depth - 1));
    return Math.max(size, element ? length * element.extent(depth - 1) : 0, ...ends);
  }

  /**
   * The way to one of its cells, such as `[2].next`, and what that cell holds.
   * @param {number} offset
   * @returns {{ path: string, shape?: Shape }}
   */
  cell(offset, depth = 4) {
    const { element, members } = this.it;
    /** @type {(step: string, inner: Shape, rest: number) => { path: string, shape?: Shape }} */
    const within = (step, inner, rest) => {
      const { path, shape } = inner.cell(rest, depth - 1);
      return { path: step + path, shape };
    };
    if (depth > 0 && element)
      return within(`[${Math.floor(offset / element.extent())}]`, element, offset % element.extent());
    const [start, member] = [...members].filter(([at]) => at <= offset).sort(([a], [b]) => b - a)[0] ?? [];
    if (depth > 0 && member && offset < start + member.shape.extent())
      return within(`.${member.name}`, member.shape, offset - start);
    return offset === 0 ? { path: "", shape: this } : { path: `+${offset}` };
  }
}

/**
 * The shape of a pointer.
 * @param {Shape} target
 * @param {"cell" | "code"} pointed
 */
export function pointerTo(target = new Shape(), pointed = "cell") {
  const pointer = new Shape();
  pointer.pointee = target;
  pointer.target(pointed);
  return pointer;
}
