//! The choices that a grammar's text may leave open.

/// How to read what a grammar's text leaves open. What is `None` is guessed, with a [`Remark`](super::Remark).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notation {
    /// Whether brackets without quotes are notation or terminals.
    pub brackets: Option<Brackets>,
    /// Whether `aB` is one symbol or two.
    pub spelling: Option<Spelling>,
    /// The reader.
    pub dialect: Option<Dialect>,
}

crate::base::named! {
    /// A family of notations, with a reader of its own.
    Dialect {
        /// Terminals are in quotes: Wirth, ISO, W3C and their kin.
        Ebnf = "ebnf",
        /// Terminals need no quotes: BNF and the blackboard.
        Bnf = "bnf",
        /// Yacc and Bison.
        Yacc = "yacc",
        /// ANTLR.
        Antlr = "antlr",
        /// Coco/R.
        Coco = "coco",
        /// RFC 5234.
        Abnf = "abnf",
        /// Lark.
        Lark = "lark",
        /// nearley.
        Nearley = "nearley",
    }
}

crate::base::named! {
    /// What brackets without quotes are.
    Brackets {
        /// Groups, options and repetitions.
        Ebnf = "ebnf",
        /// Terminals.
        Terminals = "terminals",
        /// `[ ]` and `{ }` are notation, and `( )` are terminals.
        Mixed = "mixed",
    }
}

crate::base::named! {
    /// Where one symbol ends and the next begins.
    Spelling {
        /// A word is a symbol.
        Words = "words",
        /// A letter is a symbol, with any primes after it.
        Letters = "letters",
    }
}
