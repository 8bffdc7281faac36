//! Finds the rules among the lexemes of EBNF or BNF.

use super::form::{Kind::*, Layout, Lexeme, RawRule};
use super::preamble::SKIPPED;
use crate::base::{Refusal, Span};

pub(super) const DEFINERS: &[&str] = &["=", "::=", "->", "-->", "→", "⟶"];
pub(super) const ARROWS: &[&str] = &["->", "-->", "→", "⟶", "=>", "⇒", "==>", "===>", "--->"];
/// These define only after a name that starts a line.
const AT_HEADS: &[&str] =
    &[":=", "=>", "⇒", "==>", "===>", "--->", "::==", ":==", "::", ":", "~", "<-", "←", "≔", "|="];
const COLONS: &[&str] = &["::", ":"];

/// Marks the defining signs, and gives the main one.
pub(super) fn mark_definers<'s>(
    lexemes: &mut Vec<Lexeme<'s>>,
    text: &'s str,
) -> Result<&'s str, Refusal> {
    tidy_heads(lexemes, text);
    let is_head = |all: &[Lexeme], at: usize| {
        let is_sign = all[at].is(Symbol, DEFINERS) || all[at].is(Symbol, AT_HEADS);
        at > 0 && is_sign && all[at - 1].is_name() && all[at - 1].indent.is_some()
    };
    let heads = |signs: &[&str]| {
        (0..lexemes.len())
            .filter(|at| is_head(lexemes, *at) && signs.contains(&lexemes[*at].text))
            .count()
    };
    // `Grammar:` may be a title.
    let colons = 2 * heads(COLONS) > heads(DEFINERS) + heads(AT_HEADS)
        && lexemes.iter().filter(|it| it.is(Symbol, &DEFINERS[1..])).count() < heads(COLONS);
    // A single `~` is more likely a terminal.
    let tildes = heads(&["~"]) > 1;
    let may_define = |all: &[Lexeme], at| {
        is_head(all, at) && (colons || all[at].text != ":") && (tildes || all[at].text != "~")
    };
    let first =
        (0..lexemes.len()).find(|at| lexemes[*at].is(Symbol, DEFINERS) || may_define(lexemes, *at));
    let Some(first) = first else {
        let span = lexemes.first().map(|it| it.span).unwrap_or_default();
        let refusal = Refusal::syntax(span, "a grammar needs a rule with `=`, `::=` or `->`");
        let is_hidden = |line: &str| {
            line.trim_start().starts_with('#') && DEFINERS.iter().any(|it| line.contains(it))
        };
        return Err(match text.lines().any(is_hidden) {
            true => {
                refusal.help("a line that starts with `#` is a comment; remove it before a rule")
            }
            false => refusal,
        });
    };
    let (main, margin) = (lexemes[first].text, lexemes[first.saturating_sub(1)].indent);
    // A line such as `CR = Enter` may come before the rules proper.
    let is_commoner = |sign: &&str| main == "=" && heads(&[sign]) > heads(&["="]);
    let main = DEFINERS.iter().copied().find(is_commoner).unwrap_or(main);
    for at in first..lexemes.len() {
        let it = lexemes[at];
        let is_main = it.is(Symbol, DEFINERS)
            && (it.text == main || ARROWS.contains(&main) && ARROWS.contains(&it.text));
        // An alternative such as `<name> = <value>` may start a line too.
        let stands_alone = || {
            let goes_on = |before: &Lexeme| before.kind == Definer || before.is(Symbol, &["|"]);
            it.text == main
                || at == first
                || lexemes[at - 1].indent <= margin && !goes_on(&lexemes[at - 2])
        };
        if is_main || may_define(lexemes, at) && stands_alone() {
            lexemes[at].kind = Definer;
        }
    }
    Ok(main)
}

/// Drops the number before a rule or an alternative, and joins the signs of `:=` after its name.
fn tidy_heads<'s>(lexemes: &mut Vec<Lexeme<'s>>, text: &'s str) {
    let (mut tidy, mut rest) = (Vec::with_capacity(lexemes.len()), &lexemes[..]);
    let is_number =
        |it: &Lexeme| it.kind == Word && it.text.starts_with(|c: char| c.is_ascii_digit());
    let is_sign =
        |it: &Lexeme| it.is(Symbol, DEFINERS) || it.is(Symbol, &[":", "<", "--->", "==>", "===>"]);
    let (has_long_signs, mut is_numbered) = (text.contains("::="), false);
    let has_bars =
        text.lines().map(str::trim_start).any(|it| it.starts_with('|') && !it.starts_with("|= "));
    while let Some(&first) = rest.first() {
        let number = match rest {
            _ if first.indent.is_none() => 0,
            [a, n, b, ..]
                if a.is(Symbol, &["[", "("]) && is_number(n) && b.is(Symbol, &["]", ")"]) =>
            {
                3
            }
            [n, b, ..] if is_number(n) && b.is(Symbol, &[".", ")", ":"]) => 2,
            [n, name, ..] if is_number(n) && name.text.chars().nth(1).is_some() => 1,
            // Elsewhere `0 A` is a left side of two symbols.
            [n, name, ..]
                if is_number(n) && name.kind == Angled && (is_numbered || tidy.is_empty()) =>
            {
                1
            }
            _ => 0,
        };
        match rest[number..] {
            [name, sign, ..]
                if first.indent.is_some()
                    && name.is_name()
                    && is_sign(&sign)
                    && (number == 0 || name.indent.is_none()) =>
            {
                (rest, is_numbered) = (&rest[number + 1..], number > 0 || is_numbered);
                tidy.push(Lexeme { indent: first.indent, ..name });
                tidy.push(take_sign(&mut rest, text, has_long_signs));
            }
            [name, bar, sign, _, ..]
                if number == 0
                    && name.indent.is_some()
                    && name.is_name()
                    && &text[bar.span.to(sign.span).range()] == "|=" =>
            {
                tidy.extend([
                    name,
                    Lexeme { span: bar.span.to(sign.span), ..bar.turned(Symbol, "|=") },
                ]);
                rest = &rest[3..];
            }
            // Without its name, `|=` is a bar in a file that has no other.
            [bar, sign, next, ..]
                if number == 0
                    && !has_bars
                    && bar.indent.is_some()
                    && bar.text == "|"
                    && sign.text == "="
                    && next.indent.is_none() =>
            {
                tidy.push(bar);
                rest = &rest[2..];
            }
            [bar, ..] if is_numbered && number > 1 && bar.is(Symbol, &["|"]) => {
                rest = &rest[number + 1..];
                tidy.push(Lexeme { indent: first.indent, ..bar });
            }
            _ if first.indent.is_some() && is_sign(&first) => {
                tidy.push(take_sign(&mut rest, text, false));
            }
            _ => tidy.extend(rest.split_off_first()),
        }
    }
    *lexemes = tidy;
}

/// Takes a sign, which may be in pieces. Beside `::=`, even `:: =` is one.
fn take_sign<'s>(rest: &mut &[Lexeme<'s>], text: &'s str, has_long_signs: bool) -> Lexeme<'s> {
    let first = rest[0];
    let pair = rest.get(1).map(|next| &text[first.span.to(next.span).range()]);
    let (length, text) = match (*rest, pair) {
        ([a, b, c, ..], _) if has_long_signs && [a.text, b.text, c.text] == [":", ":", "="] => {
            (3, "::=")
        }
        (_, Some(pair @ (":=" | "=>" | "::" | "<-"))) => (2, pair),
        _ => (1, first.text),
    };
    let span = first.span.to(rest[length - 1].span);
    *rest = &rest[length..];
    Lexeme { span, text, ..first }
}

/// A rule starts after one of the `ends` if the text has any, and else with the line of its definer.
pub(super) fn split<'s>(lexemes: &[Lexeme<'s>], ends: &[&str]) -> Result<Layout<'s>, Refusal> {
    let mut layout = Layout::default();
    let definer = lexemes.iter().position(|it| it.kind == Definer).unwrap_or(0);
    let first = lexemes[..definer].iter().rposition(|it| it.indent.is_some()).unwrap_or(0);
    if first > 0 {
        layout.remark(lexemes[0].span, SKIPPED);
    }
    let has_ends = lexemes[first..].iter().any(|it| it.is(Symbol, ends));
    // Where most rules have an end, or the terminal is quoted, one that does not ends with its line.
    let count = |holds: fn(&Lexeme) -> bool| lexemes[first..].iter().filter(|it| holds(it)).count();
    let semicolons = count(|it| it.is(Symbol, &[";"]));
    let is_quoted = count(|it| it.is(Quoted, &[";"])) > 0 && count(|it| it.is(Symbol, &["."])) == 0;
    let all_ends = count(|it| it.is(Symbol, &[".", ";"]));
    let is_lax = all_ends > 1
        && 2 * all_ends > count(|it| it.kind == Definer)
        && (semicolons == 0 || semicolons == all_ends)
        || 3 * semicolons > 2 * count(|it| it.kind == Definer)
        || is_quoted && semicolons > 1;
    let are_rare = 4 * all_ends < count(|it| it.kind == Definer);
    let (mut forgotten, mut last_end) = (None, None::<Lexeme>);
    let (rules, mut pending, mut open) = (&mut layout.rules, Vec::<Lexeme>::new(), false);
    for &lexeme in &lexemes[first..] {
        if lexeme.is(Symbol, ends) {
            // `;;` is one end.
            if last_end
                .replace(lexeme)
                .is_some_and(|it| it.text == ";" && lexeme.text == ";" && it.touches(&lexeme))
            {
                continue;
            }
            let Some(rule) = rules.last_mut().filter(|_| open) else {
                return Err(stray(pending.first().unwrap_or(&lexeme).span, lexemes[definer].text));
            };
            (rule.right, open) = (std::mem::take(&mut pending), false);
        } else if lexeme.kind == Definer {
            if lexeme.indent.is_some() && pending.last().is_some_and(|it| it.is(Symbol, &["|"])) {
                let message = format!("this `{}` has a bar before it, and no name", lexeme.text);
                let help = "remove one of the two, or quote it if it is a terminal";
                return Err(Refusal::syntax(lexeme.span, message).help(help));
            }
            let mut left = std::mem::take(&mut pending);
            if let Some(rule) = rules.last_mut().filter(|_| open) {
                let start = left.iter().rposition(|it| it.indent.is_some());
                let Some(start) = start.filter(|at| !has_ends || is_lax && at + 1 == left.len())
                else {
                    let end = lexemes[first..].iter().find(|it| it.is(Symbol, ends));
                    if let Some(it) = end.filter(|_| are_rare) {
                        let message = format!("`{}` ends a rule, but few rules end so", it.text);
                        let help = "quote it if it is a terminal, or end every rule alike";
                        return Err(Refusal::syntax(it.span, message).help(help));
                    }
                    let message = match has_ends {
                        true => {
                            "a new rule starts here, but the last one has no `.` or `;` at its end"
                        }
                        false => {
                            "a second rule starts here; write one rule a line, and quote a terminal like this"
                        }
                    };
                    return Err(Refusal::syntax(left.last().unwrap_or(&lexeme).span, message));
                };
                forgotten = forgotten.or(has_ends.then_some(rule.definer));
                rule.right = left.drain(..start).collect();
            }
            let is_odd = |it: &Lexeme| {
                it.is(Symbol, &["|"])
                    || it.is(Word, &["ε"])
                    || it.is(Quoted, &[""])
                    || !matches!(it.kind, Word | Angled | Quoted | Symbol)
            };
            if left.is_empty() || left.iter().any(is_odd) {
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
        (None, Some(first)) => return Err(stray(first.span, lexemes[definer].text)),
        (None, None) => {}
    }
    if let Some(span) = forgotten {
        layout
            .remark(span, "this rule has no `.` or `;`, and is read as ending before the next one");
    }
    layout.add_missing_bars();
    layout.remark_on_loose_lines(has_ends && forgotten.is_none());
    let is_doubled =
        |it: &&Lexeme| it.kind == Quoted && it.text.len() > 3 && it.text.contains("\"\"");
    if let Some(it) = lexemes.iter().find(is_doubled) {
        layout.remark(
            it.span,
            "this is read as one terminal with a quote in it; a space would make it two",
        );
    }
    layout.mark_epsilon();
    layout.join_ranges();
    layout.mark_dots();
    Ok(layout)
}

pub(super) fn stray(span: Span, definer: &str) -> Refusal {
    let message = format!("this belongs to no rule; a rule is a name, `{definer}` and a body");
    Refusal::syntax(span, message).help("if it is a remark, put `//` before it")
}

/// Whether the lexeme at `at` is a `?`, `*` or `+` that hangs on what comes before it.
pub(super) fn is_postfix(side: &[Lexeme], at: usize) -> bool {
    let (it, Some(before)) = (&side[at], at.checked_sub(1).map(|at| &side[at])) else {
        return false;
    };
    let is_factor = before.text.len() == 1 && ")]}".contains(before.text)
        || matches!(before.kind, Word | Angled | Quoted | Token | Range(..) | Prose);
    // As in `E+T` and `i++`.
    let is_infix = side.get(at + 1).is_some_and(|next| {
        let is_operand = next.is_name() || next.is(Symbol, &["("]);
        it.touches(next) && (is_operand && before.is_name() || next.is(Symbol, &[it.text, "="]))
    });
    it.is(Symbol, &["?", "*", "+"]) && is_factor && before.touches(it) && !is_infix
}
