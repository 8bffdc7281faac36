//! Tells the notations apart, and brings each into one form: rules with marked brackets and bars.

use super::Remark;
use super::lex::{Kind, Kind::*, Lexeme};
use crate::base::{Refusal, Set, Span, abridged};

const DEFINERS: &[&str] = &["=", "::=", "->", "-->", "→", "⟶"];
const ROUND: &[&str] = &["(", ")"];
const SQUARE_AND_CURLY: &[&str] = &["[", "]", "{", "}"];

/// How to read what a grammar's text leaves open. What is `None` is guessed, with a [`Remark`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notation {
    /// Whether brackets without quotes are notation or terminals.
    pub brackets: Option<Brackets>,
    /// Whether `aB` is one symbol or two.
    pub spelling: Option<Spelling>,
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

pub(super) struct RawRule<'s> {
    pub left: Vec<Lexeme<'s>>,
    pub definer: Span,
    pub right: Vec<Lexeme<'s>>,
}

pub(super) struct Layout<'s> {
    pub rules: Vec<RawRule<'s>>,
    /// Whether terminals are in quotes, so that a bare name should have a rule.
    pub quotes: bool,
    pub remarks: Vec<Remark>,
}

pub(super) fn layout<'s>(
    text: &'s str,
    lexemes: &[Lexeme<'s>],
    notation: Notation,
) -> Result<Layout<'s>, Refusal> {
    let Some(definer) = lexemes.iter().find(|it| it.is(Symbol, DEFINERS)).map(|it| it.text) else {
        let span = lexemes.first().map(|it| it.span).unwrap_or_default();
        return Err(Refusal::syntax(span, "a grammar needs a rule with `=`, `::=` or `->`"));
    };
    let definers = if DEFINERS[2..].contains(&definer) { &DEFINERS[2..] } else { &[definer] };
    let has_quotes = lexemes.iter().any(|it| it.kind == Quoted);
    let is_notation = |it: &Lexeme| {
        [definers, ROUND, SQUARE_AND_CURLY, &["|", ".", ";", ","]]
            .iter()
            .any(|set| it.is(Symbol, set))
    };
    let quotes = definer == "="
        || has_quotes && lexemes.iter().all(|it| it.kind != Symbol || is_notation(it));
    let rules = split_rules(lexemes, definers, quotes)?;
    let mut layout = Layout { rules, quotes, remarks: Vec::new() };
    if quotes {
        layout.join_iso_names(text);
    } else {
        layout.drop_final_periods();
        layout.split_words(text, notation.spelling);
        layout.remark_on_operators();
    }
    layout.mark(definer, notation.brackets)?;
    Ok(layout)
}

/// A rule starts after a `.` or `;` where terminals are quoted, and else with the line of its definer.
fn split_rules<'s>(
    lexemes: &[Lexeme<'s>],
    definers: &[&str],
    quotes: bool,
) -> Result<Vec<RawRule<'s>>, Refusal> {
    let is_end = |it: &Lexeme| quotes && it.is(Symbol, &[".", ";"]);
    let has_ends = lexemes.iter().any(is_end);
    let (mut rules, mut pending) = (Vec::<RawRule>::new(), Vec::<Lexeme>::new());
    let mut open = false;
    for &lexeme in lexemes {
        if is_end(&lexeme) {
            let Some(rule) = rules.last_mut().filter(|_| open) else {
                let span = pending.first().map_or(lexeme.span, |it| it.span);
                return Err(stray(span, definers[0]));
            };
            (rule.right, open) = (std::mem::take(&mut pending), false);
        } else if lexeme.is(Symbol, definers) {
            let mut left = std::mem::take(&mut pending);
            if let Some(rule) = rules.last_mut().filter(|_| open) {
                let start = left.iter().rposition(|it| it.starts_line);
                let Some(start) = start.filter(|_| !has_ends) else {
                    let span = left.last().map_or(lexeme.span, |it| it.span);
                    let message = match has_ends {
                        true => {
                            "a new rule starts here, but the last one has no `.` or `;` at its end"
                        }
                        false => {
                            "a second rule starts here; write one rule a line, and quote a terminal like this"
                        }
                    };
                    return Err(Refusal::syntax(span, message));
                };
                rule.right = left.drain(..start).collect();
            }
            if left.is_empty() || left.iter().any(|it| it.is(Symbol, &["|"]) || it.is_epsilon()) {
                return Err(Refusal::syntax(lexeme.span, "a name must come before this"));
            }
            rules.push(RawRule { left, definer: lexeme.span, right: Vec::new() });
            open = true;
        } else {
            pending.push(lexeme);
        }
    }
    match (rules.last_mut().filter(|_| open), pending.first()) {
        (Some(rule), _) => rule.right = pending,
        (None, Some(first)) => return Err(stray(first.span, definers[0])),
        (None, None) => {}
    }
    Ok(rules)
}

fn stray(span: Span, definer: &str) -> Refusal {
    let message = format!("this belongs to no rule; a rule is a name, `{definer}` and a body");
    Refusal::syntax(span, message)
}

impl<'s> Layout<'s> {
    fn right_sides(&self) -> impl Iterator<Item = &Lexeme<'s>> {
        self.rules.iter().flat_map(|rule| &rule.right)
    }

    fn sides_mut(&mut self) -> impl Iterator<Item = &mut Vec<Lexeme<'s>>> {
        self.rules.iter_mut().flat_map(|rule| [&mut rule.left, &mut rule.right])
    }

    fn remark(&mut self, span: Span, message: String) {
        self.remarks.push(Remark { span, message });
    }

    /// With ISO's commas between symbols, a name may have several words.
    fn join_iso_names(&mut self, text: &'s str) {
        let has_long_name = self
            .rules
            .iter()
            .any(|rule| rule.left.len() > 1 && rule.left.iter().all(|it| it.kind == Word));
        if has_long_name && self.right_sides().any(|it| it.is(Symbol, &[","])) {
            self.sides_mut().for_each(|side| {
                join(side, text, |a, b| a.kind == Word && b.kind == Word && !b.starts_line)
            });
        }
    }

    fn drop_final_periods(&mut self) {
        if self.rules.iter().all(|rule| rule.right.last().is_some_and(|it| it.is(Symbol, &["."]))) {
            let periods: Vec<_> =
                self.rules.iter_mut().filter_map(|rule| rule.right.pop()).collect();
            let message =
                "each rule ends in `.`, which is taken for its end; quote it if it is a terminal";
            self.remark(periods[0].span, message.into());
        }
    }

    fn split_words(&mut self, text: &'s str, chosen: Option<Spelling>) {
        let single = self.rules.iter().filter(|rule| rule.left.len() == 1);
        let names: Set<&str> = single.map(|rule| rule.left[0].text).collect();
        let holds_name =
            |word: &str| letters(word, &names).any(|(from, to)| names.contains(&word[from..to]));
        // `aBc` may be a left side of several symbols, while `Block` is just a name.
        let is_doubtful = |it: &&Lexeme| {
            let is_name = names.contains(it.text) && !it.text.starts_with(char::is_lowercase);
            let is_long = letters(it.text, &names).nth(1).is_some() && !it.text.contains('-');
            it.kind == Word && !it.is_epsilon() && !is_name && is_long && holds_name(it.text)
        };
        let doubtful = self.right_sides().find(is_doubtful).copied();
        let spaced =
            |rule: &RawRule| rule.right.windows(2).any(|pair| pair.iter().all(Lexeme::is_name));
        let starts_with_letter =
            matches!(self.rules[0].left[..], [start] if letters(start.text, &names).count() == 1);
        let is_dense = doubtful.is_some() && starts_with_letter && !self.rules.iter().any(spaced);
        let guess = if is_dense { Spelling::Letters } else { Spelling::Words };
        if let (Some(word), None) = (doubtful, chosen) {
            let (reading, other) = match guess {
                Spelling::Letters => ("several symbols", "words"),
                Spelling::Words => ("one symbol", "letters"),
            };
            let hint = format!("`--spelling {other}` gives the other reading");
            self.remark(
                word.span,
                format!("`{}` is read as {reading}; {hint}", abridged(word.text)),
            );
        }

        let by_letters = chosen.unwrap_or(guess) == Spelling::Letters;
        for side in self.sides_mut() {
            let pieces = |it: Lexeme<'s>| match it.kind {
                Word if it.is_epsilon() => vec![it],
                Word if by_letters => {
                    letters(it.text, &names).map(|(from, to)| it.piece(from, to)).collect()
                }
                // In `E-T` the hyphen is a minus, and in `if-statement` it is not.
                Word if !names.contains(it.text)
                    && it.text.split('-').any(|part| names.contains(part)) =>
                {
                    let mut cuts: Vec<_> =
                        it.text.match_indices('-').flat_map(|(at, _)| [at, at + 1]).collect();
                    cuts.push(it.text.len());
                    cuts.into_iter()
                        .scan(0, |from, to| Some(it.piece(std::mem::replace(from, to), to)))
                        .collect()
                }
                _ => vec![it],
            };
            *side = side.drain(..).flat_map(pieces).collect();
            if !by_letters {
                let is_operator = |it: &Lexeme| {
                    it.kind == Symbol
                        && !it.text.contains(['(', ')', '[', ']', '{', '}', '|', ',', ';'])
                };
                join(side, text, |a, b| {
                    is_operator(a) && is_operator(b) && a.span.end() == b.span.start()
                });
            }
        }
    }

    /// Points out what other notations take for an operator or a range.
    fn remark_on_operators(&mut self) {
        let doubtful = |pair: &[Lexeme]| {
            let touches = pair[0].span.end() == pair[1].span.start();
            match (pair[0].kind, pair[0].text, pair[1].kind, pair[1].text) {
                (Quoted | Angled, _, Symbol, "*" | "+" | "?") if touches => {
                    Some("is read as a terminal; EBNF writes `{x}` and `[x]`")
                }
                (Symbol, "|", Symbol, "|") if touches => {
                    Some("makes an empty alternative; quote `||` if it is a terminal")
                }
                (.., Symbol, ".." | "..." | "…") => Some("is read as a terminal, not as a range"),
                _ => None,
            }
            .map(|reading| (pair[1].span, format!("`{}` {reading}", pair[1].text)))
        };
        if let Some((span, message)) =
            self.rules.iter().flat_map(|rule| rule.right.windows(2)).find_map(doubtful)
        {
            self.remark(span, message);
        }
    }

    /// Decides which punctuation is notation.
    fn mark(&mut self, definer: &str, chosen: Option<Brackets>) -> Result<(), Refusal> {
        let guess = match definer {
            _ if self.quotes => Brackets::Ebnf,
            "::=" => Brackets::Mixed,
            _ => Brackets::Terminals,
        };
        let bracket =
            self.right_sides().find(|it| it.is(Symbol, ROUND) || it.is(Symbol, SQUARE_AND_CURLY));
        if let Some(span) = bracket.map(|it| it.span).filter(|_| chosen.is_none() && !self.quotes) {
            let reading = match guess {
                Brackets::Mixed => {
                    "`( )` are read as terminals, `[ ]` and `{ }` as EBNF; `--brackets ebnf` or `terminals` give the other readings"
                }
                _ => {
                    "brackets are read as terminals; `--brackets ebnf` or `mixed` give the other readings"
                }
            };
            self.remark(span, reading.into());
        }
        let (brackets, quotes) = (chosen.unwrap_or(guess), self.quotes);
        for rule in &mut self.rules {
            rule.right.retain(|it| !(quotes && it.is(Symbol, &[","])));
            for it in rule.right.iter_mut().filter(|it| it.kind == Symbol) {
                let is_meta = match it.text {
                    "|" => true,
                    "(" | ")" => brackets == Brackets::Ebnf,
                    "[" | "]" | "{" | "}" => brackets != Brackets::Terminals,
                    _ if quotes => return Err(unquoted(it)),
                    _ => false,
                };
                it.kind = if is_meta { Kind::Meta } else { Symbol };
            }
        }
        Ok(())
    }
}

fn unquoted(it: &Lexeme) -> Refusal {
    let refusal = Refusal::syntax(it.span, format!("`{}` is not EBNF", abridged(it.text)));
    match it.text {
        _ if it.text.starts_with(['"', '\'']) => {
            Refusal::syntax(it.span, "this quote is not closed on its line")
        }
        "*" | "+" | "?" => refusal
            .help("write `{x}` for `x*`, `x {x}` for `x+` and `[x]` for `x?`, or quote a terminal"),
        _ => refusal.help("quote it if it is a terminal"),
    }
}

/// The ranges of a word's letters, each with its primes, and a capital with a subscript like `_1` too.
fn letters(word: &str, names: &Set<&str>) -> impl Iterator<Item = (usize, usize)> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let letter = word[from..].chars().next()?;
        let mut rest = &word[from + letter.len_utf8()..];
        if let Some(subscript) = rest.strip_prefix('_').filter(|_| letter.is_uppercase()) {
            rest = subscript.trim_start_matches(|c: char| c.is_ascii_digit());
        }
        // Digits belong to the capital before them if that is how a rule is named.
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() && letter.is_uppercase());
        if names.contains(&word[from..word.len() - after.len()]) {
            rest = after;
        }
        let to = word.len() - rest.trim_start_matches(['\'', '′', '₀', '₁', '₂', '₃', '₄']).len();
        Some((std::mem::replace(&mut from, to), to))
    })
}

/// Makes one lexeme of each two neighbours that belong `together`.
fn join<'s>(
    side: &mut Vec<Lexeme<'s>>,
    text: &'s str,
    together: impl Fn(&Lexeme, &Lexeme) -> bool,
) {
    side.dedup_by(|second, first| {
        let joins = together(first, second);
        if joins {
            first.span = first.span.to(second.span);
            first.text = &text[first.span.range()];
        }
        joins
    });
}
