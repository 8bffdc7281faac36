//! What an exercise can be about, and how a sheet says it.

use crate::lang::Kind;

crate::base::named! {
    /// What an exercise asks for. The first four are the [`Kind`]s.
    Topic {
        /// From a program to its code.
        Translate = "translate",
        /// From abstract addresses to a numbered listing.
        Linearise = "linearise",
        /// From a listing and an input to the sequence of states.
        Trace = "trace",
        /// From a listing to a program.
        Decompile = "decompile",
        /// From statements and a symbol table to their code.
        Fragment = "fragment",
        /// From a program to a function's symbol table.
        Symbols = "symbols",
        /// From a listing and a state in mid-run to the next states.
        Resume = "resume",
        /// From a program to one in another language.
        Convert = "convert",
        /// From a program and its faulty code to the instruction that is wrong.
        Correct = "correct",
        /// From a grammar to its first and follow sets.
        FirstFollow = "first-follow",
        /// From a grammar to its LL(1) table.
        Ll1Table = "ll1-table",
    }
}

crate::base::editions! {
    /// The language of a sheet and of its feedback.
    Tongue {
        /// English.
        English = "en",
        /// German.
        German = "de",
    }
}

impl Tongue {
    pub(crate) fn of<T>(self, english: T, german: T) -> T {
        if self == Self::English { english } else { german }
    }
}

impl Topic {
    pub(crate) fn kind(self) -> Option<Kind> {
        Kind::ALL.iter().copied().find(|kind| kind.name() == self.name())
    }

    pub(crate) fn is_for_grammars(self) -> bool {
        matches!(self, Self::FirstFollow | Self::Ll1Table)
    }

    /// `L` and `M` stand for the language and the machine, and `1` and `2` for what else is given.
    #[rustfmt::skip]
    pub(super) fn question(self, tongue: Tongue, has_tree_addresses: bool) -> &'static str {
        match self {
            Self::Translate if has_tree_addresses => tongue.of(
                "Translate this {L} program into {M} with tree addresses.",
                "Übersetzen Sie dieses {L}-Programm in {M}-Code mit baumstrukturierten Adressen."),
            Self::Translate => tongue.of(
                "Translate this {L} program into {M}. Number the instructions, or use labels of your own.",
                "Übersetzen Sie dieses {L}-Programm in {M}-Code. Nummerieren Sie die Befehle, oder verwenden Sie eigene Marken."),
            Self::Linearise => tongue.of("Linearise this {M} program.", "Linearisieren Sie dieses {M}-Programm."),
            Self::Trace => tongue.of(
                "Give every state of {M} as it runs this program on the input {1}.",
                "Geben Sie jeden Zustand der {M} an, während sie dieses Programm mit der Eingabe {1} ausführt."),
            Self::Decompile => tongue.of(
                "Give a {L} program whose code this is. Call the variable in cell i xi.",
                "Geben Sie ein {L}-Programm an, dessen Code dies ist. Die Variable in Zelle i heißt xi."),
            Self::Fragment => tongue.of(
                "Translate this piece of {L} into {M} with tree addresses, under the table [{1}]. Its first statement has the address {2}.",
                "Übersetzen Sie dieses {L}-Fragment in {M}-Code mit baumstrukturierten Adressen, mit der Symboltabelle [{1}]. Die erste Anweisung hat die Adresse {2}."),
            Self::Symbols => tongue.of(
                "Give the symbol table under which the statements of the function {1} are translated.",
                "Geben Sie die Symboltabelle an, mit der die Anweisungen der Funktion {1} übersetzt werden."),
            Self::Resume => tongue.of(
                "{M} runs this program, and is in the state {1}. Give its next {2} states.",
                "Die {M} führt dieses Programm aus und ist im Zustand {1}. Geben Sie die nächsten {2} Zustände an."),
            Self::Convert => tongue.of(
                "Turn this {L} program into a whole {1} program.",
                "Wandeln Sie dieses {L}-Programm in ein vollständiges {1}-Programm um."),
            Self::Correct => tongue.of(
                "One instruction in the {M} code of this {L} program is wrong. Give its number and the right instruction.",
                "Ein Befehl im {M}-Code dieses {L}-Programms ist falsch. Geben Sie seine Nummer und den richtigen Befehl an."),
            Self::FirstFollow => tongue.of(
                "Give the first and the follow set of each nonterminal. Write ε for the empty word, and $ for the end of the input.",
                "Geben Sie für jedes Nichtterminal die First- und die Follow-Menge an. Schreiben Sie ε für das leere Wort und $ für das Ende der Eingabe."),
            Self::Ll1Table => tongue.of(
                "Give the LL(1) table of this grammar. A cell holds the right side of each production that applies, with / between two.",
                "Geben Sie die LL(1)-Tabelle dieser Grammatik an. In einer Zelle steht die rechte Seite jeder passenden Produktion, mit / zwischen zweien."),
        }
    }
}
