// The state. It is kept in the URL, and in the browser's storage for a visit without a link.
import { type State, defaults, fromFragment, toFragment } from "./link.ts";

/** Browsers refuse much longer URLs, and much more frequent changes. */
const [LONGEST_URL, PAUSE] = [1_000_000, 150];

export const state = defaults();

/** Reads a stored value, or writes one. A browser may forbid both, or be full. */
export function stored(key: string, value?: string): string {
  try {
    if (value !== undefined) localStorage.setItem(`keller.${key}`, value);
    return localStorage.getItem(`keller.${key}`) ?? "";
  } catch {
    return "";
  }
}

/** Takes the state from the URL, and says whether it could. */
export function load(): boolean {
  clearTimeout(pause);
  pause = undefined;
  const found = fromFragment(location.hash) ?? fromFragment(stored("state"));
  Object.assign(state, typeof found === "object" ? found : defaults());
  return found !== "newer";
}

/** Set while a change is not saved yet. */
let pause: number | undefined;

function save(): void {
  clearTimeout(pause);
  pause = undefined;
  const fragment = toFragment(state);
  history.replaceState(null, "", fragment.length <= LONGEST_URL ? fragment : "#");
  if (!state.embed) stored("state", fragment);
}
addEventListener("beforeunload", () => pause !== undefined && save());

export function update(change: Partial<State>): void {
  Object.assign(state, change);
  pause ??= window.setTimeout(save, PAUSE);
}

/** A change after which the page is drawn anew, by the event `redraw`. */
export function choose(change: Partial<State>): void {
  update(change);
  dispatchEvent(new Event("redraw"));
}

/** The same for a change that replaces the reader's work, which the browser's Back button brings back. */
export function replace(change: Partial<State>): void {
  save();
  history.pushState(null, "");
  choose(change);
}

/** The numbers in a field such as `breakpoints`. */
export const numbersIn = (list: string): Set<number> => new Set(list.match(/\b\d{1,9}\b/g)?.map(Number));
