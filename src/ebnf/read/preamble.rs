//! What may come before the rules: a legend, or the symbols and the start as in a textbook's tuple.

use super::form::{Kind::*, Layout, Lexeme};
use super::lines::lines;
use super::rules::DEFINERS;
use crate::base::{Set, Span};

pub(super) const SKIPPED: &str = "the text before the first rule is skipped";

/// Drops the first lines while they explain a sign, as `* -> any number` does.
pub(super) fn drop_legend(lexemes: &mut Vec<Lexeme>, notes: &mut Layout) {
    let explains = |line: &&[Lexeme]| {
        line.len() > 2
            && line[0].kind == Symbol
            && line[1].is(Symbol, DEFINERS)
            && line[2].kind == Word
    };
    let legend = Vec::from_iter(lines(lexemes).take_while(explains));
    let length: usize = legend.iter().map(|line| line.len()).sum();
    if legend.len() > 1 && length < lexemes.len() {
        notes.remark(lexemes[0].span, SKIPPED);
        lexemes.drain(..length);
    }
}

/// Drops the lines before the first arrow or `::=` if one of them lists the nonterminals. One that
/// has just one of these names the start.
pub(super) fn drop_tuple<'s>(lexemes: &mut Vec<Lexeme<'s>>, notes: &mut Layout<'s>) {
    let sign = lexemes.iter().position(|it| it.is(Symbol, &DEFINERS[1..]));
    // The set of the rules may close on a line of its own.
    let is_closed = sign.is_some_and(|at| at > 1 && lexemes[at - 2].is(Symbol, &["{"]))
        && lexemes.pop_if(|it| it.is(Symbol, &["}"]) && it.indent.is_some()).is_some();
    let all = Vec::from_iter(lines(lexemes));
    let is_rule = |line: &[Lexeme]| line.get(1).is_some_and(|it| it.is(Symbol, &DEFINERS[1..]));
    let Some(first) = all.iter().position(|line| is_rule(line)).filter(|at| *at > 1) else {
        return;
    };
    let names = Set::from_iter(all.iter().filter(|line| is_rule(line)).map(|line| line[0].text));
    let items = |line: &&[Lexeme<'s>]| {
        let label = line.iter().position(|it| it.is(Symbol, &["=", ":"]));
        Vec::from_iter(
            line[label.map_or(0, |at| at + 1)..].iter().copied().filter(|it| it.kind != Symbol),
        )
    };
    let lists = Vec::from_iter(all[..first].iter().map(items));
    let known = |list: &[Lexeme]| list.iter().filter(|it| names.contains(it.text)).count();
    let is_listing = |list: &Vec<_>| 5 * known(list) >= 4 * list.len().max(names.len());
    let is_choice = |it: &Lexeme| it.is(Symbol, &["|"]) || it.is(Symbol, &DEFINERS[1..]);
    let has_rules = all[..first]
        .iter()
        .any(|line| line.iter().filter(|it| is_choice(it)).count() > 0 && known(line) > 0);
    if !lists.iter().any(is_listing) || has_rules {
        return;
    }
    notes.start = lists.iter().rfind(|list| list.len() == 1 && known(list) == 1).map(|it| it[0]);
    notes.remark(lexemes[0].span, SKIPPED);
    let (mut rules, opener) = (all[first..].to_vec(), all[first - 1].last());
    // The rules may be written as a set.
    if opener.is_some_and(|it| it.is(Symbol, &["{", "(", "["])) {
        let last = rules.len() - 1;
        for (at, line) in rules.iter_mut().enumerate() {
            let ends: &[&str] = if at == last && !is_closed { &["}", ")", "]"] } else { &[","] };
            *line = &line[..line.len() - usize::from(line[line.len() - 1].is(Symbol, ends))];
        }
    }
    *lexemes = rules.concat();
}

/// Drops a line such as `start = 'sum'` among rules with another sign. It names the start.
pub(super) fn drop_start_setting<'s>(lexemes: &mut Vec<Lexeme<'s>>, notes: &mut Layout<'s>) {
    let heads = lexemes.windows(2).filter(|it| it[1].is(Symbol, &DEFINERS[1..]));
    let names = Set::from_iter(heads.map(|it| it[0].text));
    let is_setting = |line: &&[Lexeme]| matches!(line, [key, sign, name] if key.is(Word, &["start"]) && sign.is(Symbol, &["="]) && name.kind == Quoted && names.contains(name.text));
    let Some(setting) = lines(lexemes).find(is_setting) else { return };
    notes.remark(setting[0].span, "this line is read as naming the start");
    notes.start = Some(setting[2]);
    *lexemes = lines(lexemes).filter(|line| !is_setting(line)).flatten().copied().collect();
}

/// The name after Yacc's `%start`, which is otherwise a comment.
pub(super) fn declared_start(text: &str) -> Option<Lexeme<'_>> {
    let mut end = 0;
    text.split_inclusive('\n').find_map(|line| {
        end += line.len();
        let rest = line.strip_prefix("%start")?;
        let name = rest.trim().trim_matches(['<', '>', ';', ' ']);
        let span = Span::new(end - line.len(), end - rest.len());
        Some(Lexeme { kind: Word, text: name, span, indent: None })
    })
}
