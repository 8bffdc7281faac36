//! What the lines of EBNF or BNF say by their arrangement: comments, text and alternatives.

use super::cursor::is_letter;
use super::form::{Kind::*, Layout, Lexeme};
use super::preamble::SKIPPED;
use super::rules::stray;
use crate::base::{Refusal, Set};

const TEXT: &str = "text that belongs to no rule is skipped";

pub(super) fn lines<'l, 's>(lexemes: &'l [Lexeme<'s>]) -> impl Iterator<Item = &'l [Lexeme<'s>]> {
    lexemes.chunk_by(|_, next| next.indent.is_none())
}

pub(super) fn defines(line: &[Lexeme]) -> bool {
    line.iter().any(|it| it.kind == Definer)
}

pub(super) fn is_bar(it: &Lexeme) -> bool {
    it.is(Symbol, &["|"])
}

/// Reads a defining sign that starts a line inside a rule as a bar.
pub(super) fn mark_repeated_definers(lexemes: &mut [Lexeme], definer: &str) {
    let (mut in_rule, mut margin) = (false, None);
    let mut indent = lexemes.first().and_then(|it| it.indent);
    for at in 1..lexemes.len() {
        let it = lexemes[at];
        let is_sign = it.text == definer && matches!(it.kind, Symbol | Definer);
        let is_open = is_bar(&lexemes[at - 1]) || lexemes[at - 1].kind == Definer;
        let is_head = at > 1 && lexemes[at - 2].is(Symbol, &[".", ";"]) && it.kind == Definer;
        if is_sign && it.indent.is_some() && in_rule && !is_open && !is_head {
            lexemes[at] = it.turned(Symbol, "|");
        }
        margin = if lexemes[at].kind == Definer { indent } else { margin };
        indent = it.indent.or(indent);
        let is_alone = lexemes.get(at + 1).is_none_or(|next| next.indent.is_some());
        let goes_on = it.indent.is_none() || it.indent > margin && !is_alone;
        in_rule = it.kind == Definer || is_bar(&lexemes[at]) || in_rule && goes_on;
    }
}

/// Drops headings and paragraphs: what starts at the margin after an empty line, and is no rule.
pub(super) fn drop_text(
    lexemes: &mut Vec<Lexeme>,
    text: &str,
    definer: &str,
    notes: &mut Layout,
) -> Result<(), Refusal> {
    let all = Vec::from_iter(lines(lexemes));
    let names =
        Set::from_iter(lexemes.windows(2).filter(|it| it[1].kind == Definer).map(|it| it[0].text));
    let rules = all.iter().filter(|line| defines(line) || is_bar(&line[0]));
    let known = Set::from_iter(rules.copied().flatten().map(|it| it.text));
    let is_new = |it: &Lexeme| it.kind == Word && !known.contains(it.text);
    let is_prose = |line: &[Lexeme]| match line {
        [first, second, third, ..] if first.kind == Word && is_new(second) && is_new(third) => true,
        [first, second, ..] => is_new(first) && (second.kind == Word || second.text == ":"),
        _ => false,
    };
    // Where keywords would be quoted, a line of unknown words needs no empty line before it.
    let quotes_words =
        lexemes.iter().filter(|it| it.kind == Quoted && it.text.starts_with(is_letter)).count() > 1;
    let is_remark = |line: &[Lexeme]| {
        quotes_words
            && line.len() > 2
            && is_new(&line[0])
            && (line[1].text == ":" || line[1..3].iter().all(is_new))
    };
    let is_open = |last: &Lexeme| last.kind == Definer || last.is(Symbol, &["|", ","]);
    let has_ends =
        all.windows(2).any(|it| defines(it[1]) && it[0][it[0].len() - 1].is(Symbol, &[".", ";"]));
    // As in `Author: A. N. Other`, before rules that are written with colons too.
    let is_title = |at: usize| match all[at] {
        [name, colon, rest @ ..] if colon.is(Definer, &[":"]) && name.touches(colon) => {
            rest.len() > 1
                && rest
                    .iter()
                    .all(|it| !names.contains(it.text) && !is_bar(it) && it.kind != Quoted)
                && all.get(at + 1).is_some_and(|next| defines(next))
                && lexemes.iter().filter(|it| it.text == name.text).count() == 1
        }
        _ => false,
    };
    let is_head = |at: usize| {
        defines(&all[at][1..]) || all.get(at + 1).is_some_and(|next| next[0].kind == Definer)
    };
    let (mut kept, mut margin, mut at) = (Vec::<Lexeme>::new(), None, 0);
    let mut skipped = Vec::new();
    while let Some(line) = all.get(at) {
        let is_apart = |last: &Lexeme| {
            let gap = &text[last.span.end()..line[0].span.start()];
            gap.matches('\n').count() > 1 && !is_open(last)
        };
        let mut end = at + 1;
        if at < 10 && kept.is_empty() && is_title(at) {
            notes.remark(line[0].span, SKIPPED);
            at = end;
            continue;
        } else if is_head(at) {
            margin = line[0].indent;
        } else if line[0].indent <= margin && !defines(line) && kept.last().is_some_and(is_apart) {
            end = (at..all.len()).find(|at| is_head(*at)).unwrap_or(all.len());
            let (block, before) = (all[at..end].concat(), &kept[kept.len() - 1]);
            let is_ended = block[block.len() - 1].is(Symbol, &[".", ";"]);
            let is_section = text[before.span.end()..line[0].span.start()].contains("===");
            // A rule that has lost its sign starts with a name that the others use.
            let is_lost = known.contains(line[0].text) && !names.contains(line[0].text)
                || line.iter().any(is_bar);
            let is_loose = line[0].is_name() && !(is_ended && (has_ends || end < all.len()));
            if is_text(&block, before)
                || (is_section || is_prose(line)) && !(is_ended && definer == "=")
                || is_loose && end == all.len() && !is_lost
            {
                skipped.push((line[0].span, TEXT.into()));
                at = end;
                continue;
            } else if is_loose && (is_lost || !names.contains(line[0].text)) {
                return Err(stray(line[0].span, definer));
            }
        } else if line[0].indent <= margin
            && !defines(line)
            && is_remark(line)
            && kept.last().is_some_and(|it| !is_open(it))
        {
            skipped.push((line[0].span, TEXT.into()));
            at = end;
            continue;
        }
        kept.extend(all[at..end].iter().copied().flatten());
        at = end;
    }
    notes.remark_on_each(skipped.into_iter());
    *lexemes = kept;
    Ok(())
}

/// Whether these lexemes are neither more of the rule that ends in `before`, nor a mistyped rule.
fn is_text(lexemes: &[Lexeme], before: &Lexeme) -> bool {
    let last = &lexemes[lexemes.len() - 1];
    let is_ended = last.is(Symbol, &[".", ";"]) && last.text == before.text;
    let is_grammar = |it: &Lexeme| is_bar(it) || matches!(it.kind, Quoted | Angled);
    !is_ended
        && !lexemes[0].is(Symbol, &[".", ";", ",", ")", "]", "}"])
        && !lexemes.iter().any(is_grammar)
}

/// A bar that starts a rule's second line is an ornament if most rules with bars have it.
pub(super) fn drop_leading_bars(lexemes: &mut Vec<Lexeme>, text: &str, notes: &mut Layout) {
    let is_leading = |a: &Lexeme, b: &Lexeme| {
        let is_next = || text[a.span.end()..b.span.start()].trim().is_empty();
        a.kind == Definer && is_bar(b) && b.indent.is_some() && is_next()
    };
    let leading = Vec::from_iter(lexemes.windows(2).filter(|it| is_leading(&it[0], &it[1])));
    let Some(span) = leading.first().map(|it| it[1].span) else { return };
    let bodies = lexemes.split(|it| it.kind == Definer);
    let listed = bodies.filter(|body| body.iter().any(|it| is_bar(it) && it.indent.is_some()));
    if leading.len() > 1 && 3 * leading.len() > 2 * listed.count() {
        notes.remark(
            span,
            "a bar before the first alternative is skipped; write `ε` for an empty one",
        );
        lexemes.dedup_by(|second, first| is_leading(first, second));
    } else {
        notes.remark(span, "an empty alternative is read before this bar");
    }
}

/// How many bars stand outside brackets.
fn outer_bars(lexemes: &[Lexeme]) -> usize {
    let mut depth = 0;
    let is_outer = |it: &&Lexeme| {
        depth += i32::from(it.is(Symbol, &["(", "[", "{"]));
        depth -= i32::from(it.is(Symbol, &[")", "]", "}"]));
        depth <= 0 && is_bar(it)
    };
    lexemes.iter().filter(is_outer).count()
}

/// Language standards have no bars, and list the alternatives under the name, one a line.
pub(super) fn add_bars(lexemes: &mut Vec<Lexeme>, notes: &mut Layout) {
    let all = Vec::from_iter(lines(lexemes));
    let is_head = |line: &[Lexeme]| line[line.len() - 1].kind == Definer;
    let is_list = all.iter().all(|line| is_head(line) || !defines(line));
    let is_ended = |line: &[Lexeme]| line[line.len() - 1].is(Symbol, &[".", ";"]);
    let mut ends = all.split(|line| is_head(line)).skip(1).filter_map(|body| body.last());
    // A few bars inside lines may be the language's own operators.
    let bars = all.iter().map(|line| outer_bars(line)).sum::<usize>();
    let is_wrapped = all.iter().any(|line| is_bar(&line[0]) || is_bar(&line[line.len() - 1]));
    let breaks = all.windows(2).filter(|it| !is_head(it[0]) && !is_head(it[1])).count();
    // With groups, a long sequence may just be wrapped. Then no line would start with its rule's name.
    let recurs = all.windows(2).any(|it| is_head(it[0]) && it[0][0].text == it[1][0].text);
    let has_groups = lexemes.iter().any(is_bar) && bars == 0 && !recurs;
    if !is_list || has_groups || is_wrapped || 4 * bars > breaks || ends.all(|line| is_ended(line))
    {
        return;
    }
    // A line that is indented further than the first alternative goes on with the one before it.
    let (mut barred, mut margin, mut name) = (Vec::<Lexeme>::new(), None, "");
    for line in all {
        if let [.., head, definer] = barred[..]
            && definer.kind == Definer
        {
            (margin, name) = (line[0].indent, head.text);
        } else if line[0].indent == margin && !is_head(line) {
            notes.remark(line[0].span, "there are no bars, so each line is read as an alternative");
            barred.push(line[0].turned(Symbol, "|"));
        }
        barred.extend(line);
        if let [first, bar, next, ..] = line
            && first.text == name
            && is_bar(bar)
            && !is_bar(next)
        {
            let at = barred.len() + 1 - line.len();
            barred[at].kind = Token;
        }
    }
    *lexemes = barred;
}
