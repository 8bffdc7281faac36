//! BNF and the blackboard's notation, where punctuation is a terminal unless it is clearly notation.

use super::form::{Kind::*, Layout, Lexeme, RawRule, join};
use super::lex::HAT;
use super::lines::{is_bar, lines};
use super::rules::{ARROWS, is_postfix, split, stray};
use crate::base::{Refusal, Set, Span};
use crate::ebnf::{Brackets, Notation};

const BRACKETS: &[&str] = &["(", ")", "[", "]", "{", "}"];
const KEYWORDS: &[&str] = &[
    "if", "else", "while", "for", "do", "repeat", "switch", "case", "break", "continue", "return",
    "let", "var", "print", "read", "write", "input", "output", "import", "class", "function",
    "program",
];

pub(super) fn read<'s>(
    lexemes: &[Lexeme<'s>],
    text: &'s str,
    definer: &str,
    notation: Notation,
) -> Result<Layout<'s>, Refusal> {
    let mut layout = Layout { bare: true, ..split(&with_inner_signs(lexemes), &[])? };
    let is_like = |sign: &str| {
        sign == definer || sign == "|=" || ARROWS.contains(&sign) && ARROWS.contains(&definer)
    };
    if let Some(it) = lexemes.iter().find(|it| it.kind == Definer && !is_like(it.text)) {
        layout.remark(
            it.span,
            format!("`{}` starts a rule too; indent its line if it is a terminal", it.text),
        );
    }
    layout.drop_ends(definer)?;
    layout.drop_comments();
    let has_escapes = layout.mark_escapes();
    layout.join_tagged(text);
    let by_letters = layout.split_words(text, notation.spelling);
    layout.drop_angle_escapes();
    let hatted = |it: &&Lexeme| it.kind == Meta && text[it.span.range()].ends_with(HAT);
    let has_hats = layout.right_sides().any(|it| hatted(&it));
    if !layout.right_sides().filter(hatted).any(|it| it.text == "|") {
        layout.mark_bars();
    }
    layout.mark_keywords();
    layout.attach_operators();
    layout.remark_on_doubts(ARROWS.contains(&definer));
    if has_hats {
        return Ok(layout);
    }
    match notation.brackets {
        Some(Brackets::Ebnf) => layout.mark(BRACKETS),
        Some(Brackets::Mixed) => layout.mark(&BRACKETS[2..]),
        Some(Brackets::Terminals) => {}
        None => layout.guess_brackets(definer, by_letters, has_escapes),
    }
    if !by_letters && notation.brackets != Some(Brackets::Terminals) {
        layout.mark_postfix();
    }
    Ok(layout)
}

/// Where rules have lines of their own, an `=` inside one is a terminal. So is an arrow, unless it
/// comes after a name that has no line.
fn with_inner_signs<'s>(lexemes: &[Lexeme<'s>]) -> Vec<Lexeme<'s>> {
    let heads = lines(lexemes).filter(|line| line.get(1).is_some_and(|it| it.kind == Definer));
    let (mut all, heads) = (lexemes.to_vec(), Vec::from_iter(heads.map(|line| line[0])));
    let Some(margin) = heads.first().filter(|_| heads.len() > 2).map(|it| it.indent) else {
        return all;
    };
    let names = Set::from_iter(heads.iter().map(|it| it.text));
    for line in all.chunk_by_mut(|_, next| next.indent.is_none()) {
        let is_head = line[0].indent <= margin && line[0].is_name() || line[0].kind == Definer;
        let mut is_inside = false;
        for at in 0..line.len() {
            let (it, is_listed) = (line[at], at > 1 && line[at - 2].is(Symbol, &[",", ";", "."]));
            let is_terminal = match it.text {
                "=" => is_inside || !is_head,
                "->" | "→" if is_inside && !is_listed => {
                    !line[at - 1].is_name() || names.contains(line[at - 1].text)
                }
                _ => false,
            };
            is_inside |= it.kind == Definer || is_bar(&it);
            line[at].kind = if is_terminal && it.kind == Definer { Symbol } else { it.kind };
        }
    }
    all
}

impl<'s> Layout<'s> {
    fn mark(&mut self, signs: &[&str]) {
        self.right_sides_mut().filter(|it| it.is(Symbol, signs)).for_each(|it| it.kind = Meta);
    }

    fn guess_brackets(&mut self, definer: &str, by_letters: bool, has_escapes: bool) {
        let is_bare = |it: &&Lexeme| it.is(Symbol, BRACKETS);
        let Some(span) = self.right_sides().find(is_bare).map(|it| it.span) else { return };
        if !by_letters {
            self.mark_groups();
        }
        // Who quotes or names a bracket as a terminal does not also leave it bare.
        let quotes = self.right_sides().any(|it| it.is(Quoted, &["("]));
        let [notation, terminals] = if has_escapes || quotes || self.has_bracket_tokens() {
            self.mark(BRACKETS);
            [true, false]
        } else {
            self.judge_brackets(definer, by_letters)
        };
        let left = self.right_sides().find(is_bare).map(|it| it.span);
        let span = left.filter(|_| !notation).unwrap_or(span);
        self.remark(span, match (notation, terminals) {
            _ if left.is_none() => "brackets without quotes are read as EBNF; `--brackets terminals` or `mixed` give the other readings",
            (false, _) => "brackets are read as terminals; `--brackets ebnf` or `mixed` give the other readings",
            (true, false) => "`( )` are read as terminals, `[ ]` and `{ }` as EBNF; `--brackets ebnf` or `terminals` give the other readings",
            (true, true) => "each pair of brackets is judged by itself; quote the terminals, or see `--brackets`",
        });
    }

    /// In `if -> if x then y`, the second `if` is the keyword, or the rule would never end.
    fn mark_keywords(&mut self) {
        let counts = self.counts();
        let mut first = None;
        for RawRule { left, right, .. } in &mut self.rules {
            let is_own = |it: &Lexeme| it.kind == Word && it.text == left[0].text;
            if left[0].is(Word, KEYWORDS)
                && counts[left[0].text] == 1
                && right.split(|it| it.is(Meta, &["|"])).all(|it| it.first().is_some_and(is_own))
            {
                first = first.or(Some(right[0]));
                right.split_mut(|it| it.is(Meta, &["|"])).for_each(|it| it[0].kind = Token);
            }
        }
        if let Some(Lexeme { span, text, .. }) = first {
            self.remark(span, format!("this `{text}` is read as a keyword, not as its rule"));
        }
    }

    fn drop_ends(&mut self, definer: &str) -> Result<(), Refusal> {
        for end in [".", ";"] {
            let has_end =
                |rule: &&RawRule| rule.right.last().is_some_and(|it| it.is(Symbol, &[end]));
            let count = self.rules.iter().filter(has_end).count();
            // A few may be forgotten. A terminal would be quoted as elsewhere, and have no line of its own.
            let is_end = self.right_sides().any(|it| it.is(Quoted, &[end])) && end == ";"
                || self
                    .rules
                    .iter()
                    .filter(has_end)
                    .filter(|it| it.right[it.right.len() - 1].indent.is_some())
                    .count()
                    > 1;
            let is_habit =
                5 * count >= 4 * self.rules.len() || is_end && 3 * count > self.rules.len();
            match self.rules.iter().find(|rule| !has_end(rule)).map(|rule| rule.left[0].span) {
                lacking if lacking.is_none() || is_habit => {
                    // A name at the margin after an end starts a rule that has lost its sign.
                    for rule in &self.rules {
                        let is_lost = |it: &&[Lexeme]| {
                            it[0].is(Symbol, &[end])
                                && it[1].is_name()
                                && it[1].indent.is_some()
                                && it[1].indent <= rule.left[0].indent
                        };
                        if let Some(pair) = rule.right.windows(2).find(is_lost) {
                            return Err(stray(pair[1].span, definer));
                        }
                    }
                    let rules = self.rules.iter_mut();
                    let ends = Vec::from_iter(
                        rules.filter_map(|it| it.right.pop_if(|it| it.is(Symbol, &[end]))),
                    );
                    let which = if lacking.is_none() { "each rule ends" } else { "rules end" };
                    let message = format!(
                        "{which} in `{end}`, which is taken for its end; quote it if it is a terminal"
                    );
                    self.remark(ends[0].span, message);
                    break;
                }
                Some(span) if 2 * count > self.rules.len() => {
                    self.remark(span, format!("`{end}` is read as a terminal, since this rule does not end in it as most do"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// A file with `\[` and `\]` marks its terminals with backslashes. Says whether it marks `( )` so.
    fn mark_escapes(&mut self) -> bool {
        let escapes =
            |a: &Lexeme, b: &Lexeme| a.is(Symbol, &["\\"]) && b.kind == Symbol && a.touches(b);
        let has = |sign| {
            self.rules
                .iter()
                .flat_map(|it| it.right.windows(2))
                .any(|it| escapes(&it[0], &it[1]) && it[1].text == sign)
        };
        let has_round = has("(") && has(")");
        if !(has_round || has("[") && has("]") || has("{") && has("}")) {
            return false;
        }
        for side in self.sides_mut() {
            side.dedup_by(|second, first| {
                let is_escape = escapes(first, second);
                if is_escape {
                    *first = Lexeme {
                        span: first.span.to(second.span),
                        ..first.turned(Quoted, second.text)
                    };
                }
                is_escape
            });
        }
        has_round
    }

    /// Beside `<names>`, `\<` and `\>` are the signs themselves.
    fn drop_angle_escapes(&mut self) {
        let is_escape = |it: &Lexeme, start| it.kind == Symbol && it.text.starts_with(start);
        if self.right_sides().any(|it| it.kind == Angled) {
            let escapes =
                self.right_sides_mut().filter(|it| is_escape(it, "\\<") || is_escape(it, "\\>"));
            escapes.for_each(|it| it.text = &it.text[1..]);
        }
    }

    /// `KEYWORD:if` is one token.
    fn join_tagged(&mut self, text: &'s str) {
        let together = |a: &Lexeme, b: &Lexeme| {
            a.is(Word, &["KEYWORD", "keyword", "KWRD", "KW"]) && b.text == ":" && a.touches(b)
                || a.is(Word, &["KEYWORD:", "keyword:", "KWRD:", "KW:"])
                    && b.kind == Word
                    && b.indent.is_none()
        };
        self.sides_mut().for_each(|side| join(side, text, together));
    }

    /// A file with `(x)*` and no operators among its terminals means the same by `(x) *`.
    fn attach_operators(&mut self) {
        let is_operator = |it: &Lexeme| it.is(Symbol, &["?", "*", "+"]);
        let (mut spaced, mut attached) = (Vec::new(), false);
        for (rule, side) in self.rules.iter().map(|it| &it.right).enumerate() {
            for at in (0..side.len())
                .filter(|at| side[*at].kind == Symbol && !side[*at].is(Symbol, BRACKETS))
            {
                if is_postfix(side, at) {
                    attached |= side[at - 1].text == ")";
                } else if at > 0 && is_operator(&side[at]) && side[at - 1].is(Symbol, &[")"]) {
                    spaced.push((rule, at));
                } else {
                    return;
                }
            }
        }
        for (rule, at) in spaced.into_iter().filter(|_| attached) {
            let side = &mut self.rules[rule].right;
            side[at].span = Span::new(side[at - 1].span.end(), side[at].span.end());
        }
    }

    fn mark_postfix(&mut self) {
        let mut first = None;
        let has_options = self
            .rules
            .iter()
            .map(|rule| &rule.right)
            .any(|side| (1..side.len()).any(|at| side[at].text == "?" && is_postfix(side, at)));
        let quotes_brackets = self.right_sides().any(|it| it.is(Quoted, &["("]));
        for side in self.rules.iter_mut().map(|rule| &mut rule.right) {
            for at in 1..side.len() {
                // `R*` is how a grammar of regular expressions has its star.
                let before = side[at - 1];
                let is_letter = before.kind == Word && before.text.chars().nth(1).is_none();
                let is_last =
                    side.get(at + 1).is_none_or(|next| next.is(Meta, &["|", ")", "]", "}"]));
                let is_spaced =
                    has_options && is_last && side[at].is(Symbol, &["?"]) && before.is_name()
                        || quotes_brackets
                            && before.is(Meta, &[")"])
                            && side[at].is(Symbol, &["?", "*", "+"]);
                if (is_postfix(side, at) || is_spaced) && before.kind != Symbol && !is_letter {
                    side[at].kind = Meta;
                    // One without a place of its own stands for `...`.
                    first = first.or(Some(side[at]).filter(|it| !it.span.range().is_empty()));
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
}
