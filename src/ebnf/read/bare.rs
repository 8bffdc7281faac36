//! BNF and the blackboard's notation, where punctuation is a terminal unless it is clearly notation.

use super::form::{Kind::*, Layout, Lexeme, RawRule};
use super::lex::HAT;
use super::rules::{ARROWS, is_postfix, split};
use crate::base::Refusal;
use crate::ebnf::{Brackets, Notation};

const BRACKETS: &[&str] = &["(", ")", "[", "]", "{", "}"];

pub(super) fn read<'s>(
    lexemes: &[Lexeme<'s>],
    text: &'s str,
    definer: &str,
    notation: Notation,
) -> Result<Layout<'s>, Refusal> {
    let mut layout = Layout { bare: true, ..split(lexemes, &[])? };
    let is_like =
        |sign: &str| sign == definer || ARROWS.contains(&sign) && ARROWS.contains(&definer);
    if let Some(it) = lexemes.iter().find(|it| it.kind == Definer && !is_like(it.text)) {
        layout.remark(
            it.span,
            format!("`{}` starts a rule too; indent its line if it is a terminal", it.text),
        );
    }
    layout.drop_ends();
    layout.drop_comments();
    let by_letters = layout.split_words(text, notation.spelling);
    layout.remark_on_doubts();
    let hatted = |it: &&Lexeme| it.kind == Meta && text[it.span.range()].ends_with(HAT);
    let has_hats = layout.right_sides().any(|it| hatted(&it));
    if !layout.right_sides().filter(hatted).any(|it| it.text == "|") {
        layout.mark(&["|"]);
    }
    if has_hats {
        return Ok(layout);
    }
    // Who quotes a bracket as a terminal does not also leave it bare.
    let guess = match definer {
        _ if lexemes.iter().any(|it| it.is(Quoted, &["("])) => Brackets::Ebnf,
        _ if ARROWS.contains(&definer) => Brackets::Terminals,
        _ => Brackets::Mixed,
    };
    let bracket = layout.right_sides().find(|it| it.is(Symbol, BRACKETS)).map(|it| it.span);
    if notation.brackets.is_none() && !by_letters {
        layout.mark_groups(guess == Brackets::Mixed);
    }
    if let (Some(span), None) = (bracket, notation.brackets) {
        let is_left = layout.right_sides().any(|it| it.is(Symbol, BRACKETS));
        layout.remark(span, match guess {
            Brackets::Terminals if is_left => "brackets are read as terminals; `--brackets ebnf` or `mixed` give the other readings",
            Brackets::Mixed if is_left => "`( )` are read as terminals, `[ ]` and `{ }` as EBNF; `--brackets ebnf` or `terminals` give the other readings",
            _ => "brackets without quotes are read as EBNF; `--brackets terminals` or `mixed` give the other readings",
        });
    }
    layout.mark(match notation.brackets.unwrap_or(guess) {
        Brackets::Ebnf => BRACKETS,
        Brackets::Mixed => &BRACKETS[2..],
        Brackets::Terminals => &[],
    });
    if !by_letters && notation.brackets != Some(Brackets::Terminals) {
        layout.mark_postfix();
    }
    Ok(layout)
}

impl Layout<'_> {
    fn mark(&mut self, signs: &[&str]) {
        self.right_sides_mut().filter(|it| it.is(Symbol, signs)).for_each(|it| it.kind = Meta);
    }

    fn drop_ends(&mut self) {
        for end in [".", ";"] {
            let has_end =
                |rule: &&RawRule| rule.right.last().is_some_and(|it| it.is(Symbol, &[end]));
            let count = self.rules.iter().filter(has_end).count();
            match self.rules.iter().find(|rule| !has_end(rule)).map(|rule| rule.left[0].span) {
                None => {
                    let ends =
                        Vec::from_iter(self.rules.iter_mut().filter_map(|it| it.right.pop()));
                    let message = format!(
                        "each rule ends in `{end}`, which is taken for its end; quote it if it is a terminal"
                    );
                    return self.remark(ends[0].span, message);
                }
                Some(span) if 3 * count > 2 * self.rules.len() => {
                    self.remark(span, format!("`{end}` is read as a terminal, since this rule does not end in it as most do"));
                }
                Some(_) => {}
            }
        }
    }

    /// Round brackets are a group if an operator follows them, or perhaps if they hold a bar.
    fn mark_groups(&mut self, by_bars: bool) {
        let mut first = None;
        for side in self.rules.iter_mut().map(|rule| &mut rule.right) {
            let (mut open, is_bar) = (Vec::new(), |it: &Lexeme| it.is(Meta, &["|"]));
            for at in 0..side.len() {
                if side[at].is(Symbol, &["("]) {
                    open.push((at, false));
                } else if let Some((_, has_bar)) = open.last_mut().filter(|_| is_bar(&side[at])) {
                    *has_bar = by_bars;
                } else if side[at].is(Symbol, &[")"])
                    && let Some((from, has_bar)) = open.pop()
                {
                    let is_repeated = at + 1 < side.len()
                        && is_postfix(side, at + 1)
                        && side.get(at + 2).is_none_or(|next| {
                            !side[at + 1].touches(next)
                                || next.kind == Meta
                                || next.is(Symbol, &[")", "]", "}"])
                        });
                    let is_list =
                        at == from + 1 || is_bar(&side[from + 1]) || is_bar(&side[at - 1]);
                    if (has_bar || is_repeated) && !is_list {
                        (side[from].kind, side[at].kind) = (Meta, Meta);
                        first = first.or(Some(side[from].span));
                    }
                }
            }
        }
        if let Some(span) = first {
            self.remark(span, "`( )` around a bar or before an operator are read as a group");
        }
    }

    fn mark_postfix(&mut self) {
        let mut first = None;
        for side in self.rules.iter_mut().map(|rule| &mut rule.right) {
            for at in 1..side.len() {
                // `R*` is how a grammar of regular expressions has its star.
                let before = side[at - 1];
                let is_letter = before.kind == Word && before.text.chars().nth(1).is_none();
                if is_postfix(side, at) && before.kind != Symbol && !is_letter {
                    side[at].kind = Meta;
                    first = first.or(Some(side[at]));
                }
            }
        }
        if let Some(Lexeme { span, text, .. }) = first {
            self.remark(
                span,
                format!(
                    "`{text}` is read as an operator; set it off by a space if it is a terminal"
                ),
            );
        }
    }

    /// Points out what other notations read otherwise.
    fn remark_on_doubts(&mut self) {
        let doubtful = |pair: &[Lexeme]| {
            let reading = match (pair[0].kind, pair[0].text, pair[1].kind, pair[1].text) {
                (Symbol, "|", Symbol, "|") if pair[0].touches(&pair[1]) => {
                    "makes an empty alternative; quote `||` if it is a terminal"
                }
                (.., Symbol, ".." | "..." | "…") => "is read as a terminal, not as a range",
                (.., Symbol, "\"" | "'") => "is not closed on its line, and is read as a terminal",
                _ => return None,
            };
            Some((pair[1].span, format!("`{}` {reading}", pair[1].text)))
        };
        let pairs = self.rules.iter().flat_map(|rule| rule.right.windows(2));
        for (span, message) in Vec::from_iter(pairs.filter_map(doubtful)) {
            self.remark(span, message);
        }
    }
}
