// The stepper's words, in English and German.

/** @typedef {readonly [english: string, german: string]} Phrase */

/**
 * A phrase in the page's language. `{name}` stands for one of the values.
 * @param {Phrase} phrase
 * @param {Record<string, string | number | undefined>} values
 */
export function say(phrase, values = {}) {
  const tongue = document.documentElement.lang;
  return phrase[Number(tongue === "de")].replace(
    /\{(\w+)\}/g,
    (_, /** @type {string} */ name) => values[name]?.toLocaleString(tongue) ?? "",
  );
}

/** @satisfies {Record<string, Phrase>} */
export const WORDS = {
  source: ["Source", "Quelltext"],
  code: ["Code", "Code"],
  done: ["last", "zuletzt"],
  next: ["next", "danach"],
  state: ["State", "Zustand"],
  step: ["Step", "Schritt"],
  of: ["of {n}", "von {n}"],
  start: ["To the start (Home)", "Zum Anfang (Pos1)"],
  rewind: ["Back to a breakpoint (Shift ←)", "Zurück zu einem Haltepunkt (Umschalt ←)"],
  back: ["One step back (←)", "Einen Schritt zurück (←)"],
  forward: ["One step forward (→)", "Einen Schritt vor (→)"],
  proceed: ["Run to a breakpoint (Shift →)", "Bis zu einem Haltepunkt ausführen (Umschalt →)"],
  end: ["Run to the end (End)", "Bis zum Ende ausführen (Ende)"],
  breakpoint: ["Set or remove a breakpoint", "Haltepunkt setzen oder entfernen"],
  first: [
    "The first state. Step with the arrow keys; a click on an instruction sets a breakpoint.",
    "Der Anfangszustand. Die Pfeiltasten gehen schrittweise weiter; ein Klick auf einen Befehl setzt einen Haltepunkt.",
  ],
  top: ["top", "oben"],
  more: ["{n} more", "{n} weitere"],
  follow: ["Follow to {n}", "Weiter zu {n}"],
  halted: ["The machine has halted.", "Die Maschine hat angehalten."],
  stuck: ["The machine is stuck:", "Die Maschine bleibt stecken:"],
  limit: ["A limit is reached:", "Eine Grenze ist erreicht:"],
  waiting: ["The program asks for input.", "Das Programm wartet auf eine Eingabe."],
  running: ["The trace ends here, but the run goes on.", "Das Protokoll endet hier, aber der Lauf geht weiter."],
  unending: ["The run has not ended yet. It may never.", "Der Lauf ist noch nicht zu Ende. Vielleicht endet er nie."],
};

/** What the columns of a state are called. @type {Record<string, Phrase | undefined>} */
export const COLUMNS = {
  BZ: ["instruction counter", "Befehlszähler"],
  PC: ["program counter", "Befehlszähler"],
  DK: ["data stack", "Datenkeller"],
  HS: ["main memory", "Hauptspeicher"],
  LK: ["run-time stack", "Laufzeitkeller"],
  FK: ["function stack", "Funktionskeller"],
  REF: ["reference pointer", "Referenzzeiger"],
  s: ["stack", "Keller"],
  stack: ["", "Keller"],
  heap: ["", "Halde"],
  B: ["base of the frame", "Basis des Rahmens"],
  T: ["top of the stack", "Spitze des Kellers"],
  SP: ["stack pointer", "Kellerzeiger"],
  FP: ["frame pointer", "Rahmenzeiger"],
  EP: ["extreme pointer", "höchste Zelle des Aufrufs"],
  NP: ["new pointer", "Haldenzeiger"],
  Inp: ["input", "Eingabeband"],
  Out: ["output", "Ausgabeband"],
};
