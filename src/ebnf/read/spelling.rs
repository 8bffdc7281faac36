//! Where one symbol ends and the next begins, if terminals have no quotes.

use super::form::{Kind::*, Layout, Lexeme, RawRule, join};
use crate::base::{Set, abridged};
use crate::ebnf::Spelling;

/// Words that stay whole among single letters.
const TOKENS: &[&str] = &["id", "num", "int", "ident", "number", "true", "false"];

impl<'s> Layout<'s> {
    /// Says whether each letter is a symbol.
    pub(super) fn split_words(&mut self, text: &'s str, chosen: Option<Spelling>) -> bool {
        let names = self.names();
        let holds_name =
            |word: &str| letters(word, &names).any(|(from, to)| names.contains(&word[from..to]));
        let is_long = |it: &Lexeme| it.text.chars().nth(4).is_some() && names.contains(it.text);
        let has_long_names = self.right_sides().any(is_long);
        // Among long names, `NUM` is a token even if `N` has a rule.
        let is_token = |word: &str| {
            has_long_names
                && word.bytes().all(|it| it.is_ascii_uppercase())
                && letters(word, &names).any(|(from, to)| !names.contains(&word[from..to]))
        };
        // `aBc` may be a left side of several symbols, while `Block` is just a name.
        let is_doubtful = |it: &&Lexeme| {
            let is_name = names.contains(it.text) && !it.text.starts_with(char::is_lowercase);
            let is_long = letters(it.text, &names).nth(1).is_some() && !it.text.contains('-');
            it.kind == Word && !is_name && is_long && holds_name(it.text) && !is_token(it.text)
        };
        // Where nonterminals are in angles, no word holds one.
        let has_angles = self.right_sides().any(|it| it.kind == Angled && names.contains(it.text));
        let doubtful = self.right_sides().find(is_doubtful).copied().filter(|_| !has_angles);
        let spaced =
            |rule: &RawRule| rule.right.windows(2).any(|pair| pair.iter().all(Lexeme::is_name));
        let starts_with_letter =
            matches!(self.rules[0].left[..], [start] if letters(start.text, &names).count() == 1);
        // Any word may happen to hold a small letter that has a rule.
        let has_capitals = names.iter().any(|it| it.starts_with(char::is_uppercase));
        let has_blanks = |rule: &RawRule| {
            let mut all = rule.right.split(|it| it.is(Symbol, &["|"]));
            all.any(|it| it.chunk_by(Lexeme::touches).count() > 1)
        };
        let is_dense = doubtful.is_some()
            && starts_with_letter
            && (has_capitals || !self.rules.iter().any(has_blanks))
            && !self.rules.iter().any(spaced)
            && !has_long_names;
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
        let words = Set::from_iter(self.right_sides().map(|it| it.text));
        let is_symbol = |part: &str| {
            part.len() < 3 || names.contains(part) || words.contains(part) || TOKENS.contains(&part)
        };
        for side in self.sides_mut() {
            let pieces = |it: Lexeme<'s>| match it.kind {
                Word if chosen.is_none() && TOKENS.contains(&it.text) => vec![it],
                Word if by_letters => {
                    letters(it.text, &names).map(|(from, to)| it.piece(from, to)).collect()
                }
                // In `E-T` the hyphen is a minus, and in `if-statement` it is not.
                Word if !names.contains(it.text)
                    && it.text.split('-').any(|part| names.contains(part))
                    && it.text.split('-').all(is_symbol) =>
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
        by_letters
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
