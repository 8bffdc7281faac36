// What the library is asked, and the fields of its replies that the page reads. See docs/command-line.md.
import type { Outline } from "../../src/render/html/outline.js";
import type { End, Moment, Way } from "../../src/render/html/stepper.js";

export interface Request {
  command: string;
  files?: { name: string; text: string }[];
  options?: Record<string, string>;
}

export type View = { of: "outline"; calls: boolean } | { of: "ending" } | ({ of: "moment"; ended: boolean } & Way);

export interface Question {
  request: Request;
  view?: View;
}

export interface Problem {
  code: string;
  message: string;
  help?: string | null;
  file?: string | null;
  line?: number | null;
  column?: number | null;
}

/** `messages` is what the command line writes to standard error. */
export type Reply<T> = { status: number; messages: string } & ({ body: T; error?: undefined } | { error: Problem });

export interface Ran extends End {
  steps: number;
  output: string;
  result: number | string | boolean | null;
  stack?: number[] | null;
}

export interface Exercise {
  question: string;
  task: string;
  extension: string;
  solution: string;
}

export interface Graded {
  verdict: "right" | "equivalent" | "wrong" | "unreadable";
  explanation: string;
  slips: { line: number | null; place: string; is: string; should: string; rule: string | null }[];
}

export interface Analysed {
  nullable: string[];
  endable: string[];
  unreachable: string[];
  unproductive: string[];
  left_recursive: string[];
  first: Record<string, string[]>;
  follow: Record<string, string[]>;
  ll1: boolean;
  conflicts: {
    rule: string;
    line: number;
    column: number;
    alternatives: [string, string];
    tokens: string[];
    at_end: boolean;
    input: string[] | null;
  }[];
  chomsky: number;
}

export interface Tabled {
  productions: string[];
  terminals: string[];
  cells: { rule: string; terminal: string | null; productions: number[] }[];
  steps: { stack: string; input: string; action: string }[] | null;
  accepted: boolean | null;
}

export type { Moment, Outline };

export interface Language {
  name: string;
  extension: string;
  machine: string;
  listing: string;
  columns: string[];
  /** The values of each option, the default first. */
  options: Record<string, string[]>;
  /** The kinds of exercise on it. */
  kinds: string[];
}

export interface Example {
  name: string;
  lang: string;
  text: string;
  input: string;
  /** Whether it reads until its input ends. */
  ended: boolean;
  options: Record<string, string>;
}

/** What there is to pick from. The build asks the module, so the page can show it before that has loaded. */
export interface Catalogue {
  languages: Language[];
  kinds: string[];
  /** The kinds of exercise that need no language. */
  grammarKinds: string[];
  answers: string[];
  notations: string[];
  brackets: string[];
  examples: Example[];
  /** The spec's chapter for each name of a rule, a fault or a refusal. */
  chapters: Record<string, string>;
}

/** A reply of the module, as text. */
export function readReply<T>(text: string): Reply<T> {
  const { status, messages, body } = JSON.parse(text) as {
    status: number;
    messages: string;
    body: T & { error?: Problem };
  };
  return body.error ? { status, messages, error: body.error } : { status, messages, body };
}
