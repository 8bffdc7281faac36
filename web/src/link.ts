// The page's whole state, and its form in a URL's fragment: `#v=1&lang=c0&text=…`.
// Later releases keep reading version 1, so a field may be added here, but none renamed or given another default.

const VERSION = 1;

export const MODES = ["edit", "run", "practise", "grammar"] as const;
export type Mode = (typeof MODES)[number];

const DEFAULTS = {
  mode: "edit" as Mode,
  /** The extension of a language or of a machine's listings. */
  lang: "c0",
  /** The program or the listing. */
  text: "",
  /** The language's options by their names on the command line, such as `edition`. A switch is `true`. */
  options: {} as Record<string, string>,
  /** What stands beside the editor: `linear`, `tree` or `derivation`. */
  view: "linear",
  /** How many rounds of the derivation are unfolded. */
  round: 0,
  /** More calls that are unfolded, by their places in the whole derivation, with commas between. */
  unfolded: "",
  input: "",
  /** Whether the input is complete. If not, a program that wants more asks for it. */
  ended: false,
  /** The state to start from, as for `--from`. */
  from: "",
  step: 0,
  /** The positions of instructions, with commas between. */
  breakpoints: "",
  /** The kind of exercise, or `own` for a pasted task. */
  kind: "translate",
  /** The language and the edition of the exercise. */
  course: "c0",
  edition: "",
  level: 1,
  seed: 1,
  /** A pasted task, and what it asks, as for `--expect`. */
  task: "",
  expect: "",
  /** The input that the task gives. */
  given: "",
  answer: "",
  grammar: "",
  /** The grammar's options by their names on the command line, such as `notation` and `start`. */
  reading: {} as Record<string, string>,
  /** A word to parse by the grammar. */
  word: "",
  /** `en` or `de`. If empty, the reader's own choice holds. */
  tongue: "",
  /** Whether the page leaves out its header, to fit into another. */
  embed: false,
};

export type State = typeof DEFAULTS;

export const defaults = (): State => structuredClone(DEFAULTS);

/** The fragment, with its `#`. It names only what differs from the defaults. */
export function toFragment(state: Partial<State>): string {
  const fields = new URLSearchParams({ v: String(VERSION) });
  for (const name of Object.keys(DEFAULTS) as (keyof State)[]) {
    const value = state[name] ?? DEFAULTS[name];
    if (typeof value === "object") {
      for (const [option, setting] of Object.entries(value)) fields.set(`${name}.${option}`, setting);
    } else if (value !== DEFAULTS[name]) {
      fields.set(name, String(value));
    }
  }
  // Mail and chat programs take a final full stop or star for punctuation.
  return `#${fields.toString().replace(/[.*]$/, (last) => (last === "." ? "%2E" : "%2A"))}`;
}

/** The state that a fragment holds, `"newer"` if a later release wrote it, or nothing if it is no link. */
export function fromFragment(fragment: string): State | "newer" | undefined {
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const version = Number(fields.get("v"));
  if (version !== VERSION) return version > VERSION ? "newer" : undefined;
  const state = defaults();
  const slots: Record<string, unknown> = state;
  for (const [name, value] of fields) {
    const [, group, option] = /^(options|reading)\.([a-z][a-z-]*)$/.exec(name) ?? [];
    if (group) state[group as "options"][option] = value;
    if (!Object.hasOwn(DEFAULTS, name)) continue;
    if (typeof slots[name] === "string") slots[name] = value;
    if (typeof slots[name] === "boolean") slots[name] = value === "true";
    if (typeof slots[name] === "number" && /^\d{1,15}$/.test(value)) slots[name] = Number(value);
  }
  if (!MODES.includes(state.mode)) state.mode = DEFAULTS.mode;
  return state;
}
