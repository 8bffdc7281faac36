// One plain sentence for each rule of each machine, in English and German.

import { say } from "./words.js";

/** @import { Phrase } from "./words.js" */

/**
 * A key lists the rules that share a sentence; `RULE/mnemonic` is a more exact one for that instruction.
 * `{n}` is the instruction's last number, and `{l}` its first.
 * @type {Record<string, Phrase>}
 */
const SENTENCES = {
  "am0.read": ["Moves the next input value into cell {n}.", "Schreibt den nächsten Eingabewert in Zelle {n}."],
  "am0.write": ["Appends the value of cell {n} to the output.", "Hängt den Wert der Zelle {n} an die Ausgabe an."],
  "am0.load": ["Pushes the value of cell {n}.", "Legt den Wert der Zelle {n} auf den Keller."],
  "am0.store": [
    "Pops the top value into cell {n}.",
    "Nimmt den obersten Wert vom Keller und schreibt ihn in Zelle {n}.",
  ],
  "am0.lit am1.lit m0.lit cma.push/loadc": ["Pushes the number {n}.", "Legt die Zahl {n} auf den Keller."],
  "am0.add am1.add": ["Replaces the top two values by their sum.", "Ersetzt die obersten zwei Werte durch ihre Summe."],
  "am0.sub am1.sub": [
    "Replaces the top two values by the second minus the top.",
    "Ersetzt die obersten zwei Werte durch den zweiten minus den obersten.",
  ],
  "am0.mul am1.mul": [
    "Replaces the top two values by their product.",
    "Ersetzt die obersten zwei Werte durch ihr Produkt.",
  ],
  "am0.div am1.div": [
    "Replaces the top two values by the second divided by the top, as an integer.",
    "Ersetzt die obersten zwei Werte durch den zweiten, ganzzahlig geteilt durch den obersten.",
  ],
  "am0.mod am1.mod": [
    "Replaces the top two values by the remainder of the second divided by the top.",
    "Ersetzt die obersten zwei Werte durch den Rest, den der zweite geteilt durch den obersten lässt.",
  ],
  "am0.eq am1.eq": [
    "Replaces the top two values by 1 if they are equal, else by 0.",
    "Ersetzt die obersten zwei Werte durch 1, wenn sie gleich sind, sonst durch 0.",
  ],
  "am0.ne am1.ne": [
    "Replaces the top two values by 1 if they differ, else by 0.",
    "Ersetzt die obersten zwei Werte durch 1, wenn sie verschieden sind, sonst durch 0.",
  ],
  "am0.lt am1.lt": [
    "Replaces the top two values by 1 if the second is less than the top, else by 0.",
    "Ersetzt die obersten zwei Werte durch 1, wenn der zweite kleiner als der oberste ist, sonst durch 0.",
  ],
  "am0.gt am1.gt": [
    "Replaces the top two values by 1 if the second is greater than the top, else by 0.",
    "Ersetzt die obersten zwei Werte durch 1, wenn der zweite größer als der oberste ist, sonst durch 0.",
  ],
  "am0.le am1.le": [
    "Replaces the top two values by 1 if the second is at most the top, else by 0.",
    "Ersetzt die obersten zwei Werte durch 1, wenn der zweite höchstens so groß wie der oberste ist, sonst durch 0.",
  ],
  "am0.ge am1.ge": [
    "Replaces the top two values by 1 if the second is at least the top, else by 0.",
    "Ersetzt die obersten zwei Werte durch 1, wenn der zweite mindestens so groß wie der oberste ist, sonst durch 0.",
  ],
  "am0.jmp am1.jmp fm.jmp m0.jmp cma.jump": ["Jumps to {n}.", "Springt nach {n}."],
  "am0.jmc-jump am1.jmc-jump m0.jpc-jump": [
    "Pops a 0, so it jumps to {n}.",
    "Nimmt eine 0 vom Keller und springt deshalb nach {n}.",
  ],
  "am0.jmc-next am1.jmc-next": [
    "Pops a 1, so it goes on with the next instruction.",
    "Nimmt eine 1 vom Keller und macht deshalb mit dem nächsten Befehl weiter.",
  ],

  "am1.load": [
    "Pushes the value of the addressed cell of LK on DK.",
    "Legt den Wert der adressierten Zelle des LK auf den DK.",
  ],
  "am1.store": [
    "Pops the top of DK into the addressed cell of LK.",
    "Nimmt den obersten Wert vom DK und schreibt ihn in die adressierte Zelle des LK.",
  ],
  "am1.read": [
    "Moves the next input value into the addressed cell of LK.",
    "Schreibt den nächsten Eingabewert in die adressierte Zelle des LK.",
  ],
  "am1.write": [
    "Appends the value of the addressed cell of LK to the output.",
    "Hängt den Wert der adressierten Zelle des LK an die Ausgabe an.",
  ],
  "am1.loadi": [
    "Follows the pointer at offset {n} from REF, and pushes the value there on DK.",
    "Folgt dem Zeiger im Abstand {n} von REF und legt den Wert dort auf den DK.",
  ],
  "am1.storei": [
    "Follows the pointer at offset {n} from REF, and pops the top of DK into the cell there.",
    "Folgt dem Zeiger im Abstand {n} von REF und verschiebt den obersten Wert des DK dorthin.",
  ],
  "am1.readi": [
    "Follows the pointer at offset {n} from REF, and moves the next input value there.",
    "Folgt dem Zeiger im Abstand {n} von REF und schreibt den nächsten Eingabewert dorthin.",
  ],
  "am1.writei": [
    "Follows the pointer at offset {n} from REF, and appends the value there to the output.",
    "Folgt dem Zeiger im Abstand {n} von REF und hängt den Wert dort an die Ausgabe an.",
  ],
  "am1.loada": [
    "Pushes the address of the cell, and not its value, on DK.",
    "Legt die Adresse der Zelle auf den DK, nicht ihren Wert.",
  ],
  "am1.push": [
    "Moves the top of DK to the end of LK, as a parameter.",
    "Verschiebt den obersten Wert des DK als Parameter ans Ende des LK.",
  ],
  "am1.init": [
    "Appends cells for variables to LK, {n} in all, each holding 0.",
    "Hängt Zellen für Variablen an den LK an, insgesamt {n}, jede mit dem Wert 0.",
  ],
  "am1.call": [
    "Saves the return address and REF on LK, points REF at the new frame, and jumps to {n}.",
    "Sichert Rücksprungadresse und REF auf dem LK, richtet REF auf den neuen Rahmen und springt nach {n}.",
  ],
  "am1.ret": [
    "Removes the frame with its parameters, restores REF, and jumps to the return address.",
    "Entfernt den Rahmen samt Parametern, stellt REF wieder her und springt zur Rücksprungadresse.",
  ],

  "fm.exec-constant": ["Pushes the constant on DK.", "Legt die Konstante auf den DK."],
  "fm.exec-unary": ["Applies the operator to the top of DK.", "Wendet den Operator auf den obersten Wert des DK an."],
  "fm.exec-binary m0.arithmetic cma.binary": [
    "Replaces the top two values by the operator's result, with the top as its right operand.",
    "Ersetzt die obersten zwei Werte durch das Ergebnis des Operators; der oberste ist der rechte Operand.",
  ],
  "fm.jmc-jump": ["Pops ff, so it jumps to {n}.", "Nimmt ff vom Keller und springt deshalb nach {n}."],
  "fm.jmc-next": [
    "Pops tt, so it goes on with the next instruction.",
    "Nimmt tt vom Keller und macht deshalb mit dem nächsten Befehl weiter.",
  ],
  "fm.load": ["Pushes argument {n} of the top frame on DK.", "Legt Argument {n} des obersten Rahmens auf den DK."],
  "fm.create-by-value": [
    "Moves the arguments from DK into a new frame, whose return address is {n}.",
    "Verschiebt die Argumente vom DK in einen neuen Rahmen mit der Rücksprungadresse {n}.",
  ],
  "fm.ret-by-value fm.ret-by-name": [
    "Removes the top frame and jumps to its return address; the result stays on DK.",
    "Entfernt den obersten Rahmen und springt zu seiner Rücksprungadresse; das Ergebnis bleibt auf dem DK.",
  ],
  "fm.create-by-name": [
    "Makes an F frame that holds the addresses of the arguments' code, and the return address {n}.",
    "Legt einen F-Rahmen an, mit den Codeadressen der Argumente und der Rücksprungadresse {n}.",
  ],
  "fm.call-input": [
    "Argument {l} is an input value, so it is pushed on DK at once.",
    "Argument {l} ist ein Eingabewert und kommt deshalb gleich auf den DK.",
  ],
  "fm.call-argument": [
    "Jumps to the code of argument {l}, under an X frame that points to the caller's environment.",
    "Springt zum Code von Argument {l}, mit einem X-Rahmen, der auf die Umgebung des Aufrufers zeigt.",
  ],

  "m0.neg": ["Negates the top value.", "Kehrt das Vorzeichen des obersten Werts um."],
  "m0.odd": [
    "Replaces the top value by 1 if it is odd, else by 0.",
    "Ersetzt den obersten Wert durch 1, wenn er ungerade ist, sonst durch 0.",
  ],
  "m0.comparison": [
    "Compares the second value with the top, and replaces both by 1 for true or 0 for false.",
    "Vergleicht den zweiten Wert mit dem obersten und ersetzt beide durch 1 für wahr oder 0 für falsch.",
  ],
  "m0.nop": ["Does nothing.", "Tut nichts."],
  "m0.read": ["Pushes the next input value.", "Legt den nächsten Eingabewert auf den Keller."],
  "m0.write": [
    "Pops the top value and appends it to the output.",
    "Nimmt den obersten Wert vom Keller und hängt ihn an die Ausgabe an.",
  ],
  "m0.lod": [
    "Follows the static links to the frame at distance {l}, and pushes its cell {n}.",
    "Folgt den statischen Verweisen zum Rahmen im Abstand {l} und legt dessen Zelle {n} auf den Keller.",
  ],
  "m0.sto": [
    "Follows the static links to the frame at distance {l}, and pops the top into its cell {n}.",
    "Folgt den statischen Verweisen zum Rahmen im Abstand {l} und verschiebt den obersten Wert in dessen Zelle {n}.",
  ],
  "m0.cal": [
    "Starts a frame with static link, dynamic link and return address, and jumps to {n}.",
    "Beginnt einen Rahmen mit statischem Verweis, dynamischem Verweis und Rücksprungadresse und springt nach {n}.",
  ],
  "m0.int": [
    "Moves T by {n}, which makes room for the links and the variables.",
    "Verschiebt T um {n} und schafft so Platz für die Verweise und die Variablen.",
  ],
  "m0.ret": [
    "Removes the frame, follows its dynamic link, and jumps to its return address.",
    "Entfernt den Rahmen, folgt seinem dynamischen Verweis und springt zu seiner Rücksprungadresse.",
  ],
  "m0.jpc-next": [
    "Pops a value that is not 0, so it goes on with the next instruction.",
    "Nimmt einen Wert ungleich 0 vom Keller und macht deshalb mit dem nächsten Befehl weiter.",
  ],

  "cma.push": ["Pushes a copy of the top value.", "Legt eine Kopie des obersten Werts auf den Keller."],
  "cma.push/loadrc": [
    "Pushes the address at offset {n} from FP.",
    "Legt die Adresse im Abstand {n} von FP auf den Keller.",
  ],
  "cma.pop": ["Drops cells from the top of the stack.", "Entfernt Zellen oben vom Keller."],
  "cma.alloc": [
    "Raises SP by {n}; the new cells keep what they last held.",
    "Erhöht SP um {n}; die neuen Zellen behalten ihren alten Inhalt.",
  ],
  "cma.unary": ["Applies the operator to the top value.", "Wendet den Operator auf den obersten Wert an."],
  "cma.load": [
    "Copies what is stored at the address to the top of the stack.",
    "Kopiert den Inhalt an der Adresse oben auf den Keller.",
  ],
  "cma.load/load": [
    "Replaces the address on top by what is stored there.",
    "Ersetzt die Adresse oben auf dem Keller durch den Inhalt dort.",
  ],
  "cma.store/store": [
    "Pops an address and stores the value below it there; the value stays.",
    "Nimmt eine Adresse vom Keller und speichert dort den Wert darunter; der Wert bleibt.",
  ],
  "cma.store": [
    "Stores the value at the address; the value stays on the stack.",
    "Speichert den Wert an der Adresse; der Wert bleibt auf dem Keller.",
  ],
  "cma.jumpz": [
    "Pops the top value, and jumps to {n} if it is 0.",
    "Nimmt den obersten Wert vom Keller und springt nach {n}, falls er 0 ist.",
  ],
  "cma.jumpi": [
    "Pops the top value, and jumps to {n} plus that value.",
    "Nimmt den obersten Wert vom Keller und springt nach {n} plus diesem Wert.",
  ],
  "cma.mark": [
    "Prepares a call by saving EP and FP on the stack.",
    "Bereitet einen Aufruf vor und sichert dazu EP und FP auf dem Keller.",
  ],
  "cma.call": [
    "Points FP at the new frame, saves the return address there, and jumps to the address that was on top.",
    "Richtet FP auf den neuen Rahmen, sichert dort die Rücksprungadresse und springt zur Adresse, die oben lag.",
  ],
  "cma.slide": [
    "Moves the result down, over {l} cells that are no longer needed.",
    "Schiebt das Ergebnis nach unten, über {l} nicht mehr benötigte Zellen.",
  ],
  "cma.enter": [
    "Sets EP to SP plus {n}, the highest cell that this call may use.",
    "Setzt EP auf SP plus {n}, die höchste Zelle, die dieser Aufruf benutzen darf.",
  ],
  "cma.return": [
    "Restores PC, EP and FP from the frame, and removes it.",
    "Stellt PC, EP und FP aus dem Rahmen wieder her und entfernt ihn.",
  ],
  "cma.new": [
    "Replaces a size by the address of that many new heap cells, or by 0 if there is no room.",
    "Ersetzt eine Größe durch die Adresse so vieler neuer Zellen der Halde, oder durch 0, wenn der Platz fehlt.",
  ],
  "cma.shuffle": [
    "Brings the second value (swap) or the third (rot) to the top.",
    "Holt den zweiten (swap) oder den dritten Wert (rot) nach oben.",
  ],
  "cma.clear": [
    "Pops an address, and fills the cells from there on with 0, {n} in all.",
    "Nimmt eine Adresse vom Keller und füllt ab dort Zellen mit 0, insgesamt {n}.",
  ],
  "cma.scan": [
    "Reads values into the addresses on the stack, and leaves the number read, or −1 at the end of the text.",
    "Liest Werte an die Adressen auf dem Keller und hinterlässt ihre Anzahl, oder −1 am Ende des Texts.",
  ],
  "cma.print": [
    "Writes values from the stack as the format says, and leaves the number of bytes.",
    "Schreibt Werte vom Keller so, wie das Format es angibt, und hinterlässt die Anzahl der Bytes.",
  ],
};

/** @type {(key: string) => Phrase | undefined} */
const phraseFor = (key) => Object.entries(SENTENCES).find(([keys]) => keys.split(" ").includes(key))?.[1];

/**
 * @param {string} rule
 * @param {string} instruction The one that it was applied to.
 */
export function sentence(rule, instruction) {
  const [phrase, numbers] = [
    phraseFor(`${rule}/${instruction.split(" ")[0]}`) ?? phraseFor(rule),
    instruction.match(/-?\d+/g),
  ];
  return phrase ? say(phrase, { l: numbers?.[0], n: numbers?.at(-1) }) : "";
}
