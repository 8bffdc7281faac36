//! Parsing expression grammars look like EBNF, but their choice is ordered. They are refused.

use super::cursor::is_letter;
use super::form::{Kind::*, Layout, Lexeme};
use crate::base::{Refusal, Span};

fn refusal(span: Span, sign: &str) -> Refusal {
    let message = format!("{sign} marks a parsing expression grammar (PEG), which is not read");
    Refusal::syntax(span, message).help(
        "a PEG takes the first alternative that fits, so the same rules may mean other words; if the order does not matter, write them with `=` and `|`",
    )
}

/// Refuses a file by its name, or by the way in which most of its rules start.
pub(super) fn check_text(extension: &str, text: &str) -> Result<(), Refusal> {
    if ["peg", "pegjs", "peggy", "pest", "leg"].contains(&extension) {
        return Err(refusal(Span::default(), &format!("`.{extension}`")));
    }
    let (mut end, mut marks, mut others) = (0, Vec::new(), 0);
    let has_tildes = text.contains(" ~ ");
    let has_bars = text.contains(" | ") && !text.contains(" / ");
    for line in text.split_inclusive('\n') {
        end += line.len();
        let rest = line.trim_start().trim_start_matches(is_letter).trim_start();
        let body = rest.strip_prefix('=').map(|it| it.trim_start_matches([' ', '_', '@', '$']));
        let span = Span::new(end - rest.len(), end - rest.len());
        if line.starts_with("@@grammar") {
            return Err(refusal(span, "TatSu's `@@grammar`"));
        } else if !has_bars && (rest.starts_with("<-") || rest.starts_with('←')) {
            marks.push((span, "`<-`"));
        } else if has_tildes && body.is_some_and(|it| it.starts_with('{')) {
            marks.push((span, "`= { … ~ … }`"));
        } else if rest.starts_with(['=', ':', '→'])
            || ["::=", "->"].iter().any(|it| line.contains(it))
        {
            others += 1;
        }
    }
    marks.first().filter(|_| marks.len() > others).map_or(Ok(()), |it| Err(refusal(it.0, it.1)))
}

/// Refuses `/` in the place of bars and lookahead before a terminal, in a file that quotes.
pub(super) fn check_lexemes(lexemes: &[Lexeme]) -> Result<(), Refusal> {
    let has_bars = lexemes.iter().any(|it| it.is(Symbol, &["|"]));
    let has_quotes = lexemes.iter().any(|it| it.kind == Quoted);
    let quotes_brackets = lexemes.iter().any(|it| it.is(Quoted, &["("]));
    for three in lexemes.windows(3).filter(|_| has_quotes) {
        let [before, it, next] = [three[0], three[1], three[2]];
        let is_choice = it.indent.is_some() || before.kind == Quoted || next.kind == Quoted;
        if it.is(Symbol, &["/"]) && !has_bars && (is_choice || quotes_brackets) {
            return Err(refusal(it.span, "outside ABNF, `/` between alternatives"));
        }
        let is_operand = matches!(next.kind, Quoted | Range(..))
            || quotes_brackets && (next.is_name() || next.text == "(");
        if it.is(Symbol, &["!", "&"]) && it.touches(&next) && is_operand && before.text != it.text {
            return Err(refusal(it.span, &format!("lookahead with `{}`", it.text)));
        }
    }
    Ok(())
}

/// Some PEGs are written with bars, and only `<-` or a comment tells.
pub(super) fn remark_on_hints(lexemes: &[Lexeme], text: &str, notes: &mut Layout) {
    let is_word =
        |at: &usize| !text[..*at].ends_with(is_letter) && !text[at + 3..].starts_with(is_letter);
    let word = text.match_indices("PEG").map(|(at, _)| at).find(is_word);
    let arrow = lexemes.iter().find(|it| it.is(Definer, &["<-", "←"]));
    if let Some(span) = arrow.map(|it| it.span).or(word.map(|at| Span::new(at, at + 3))) {
        notes.remark(span, "this hints at a PEG, but the order of alternatives is ignored");
    }
}
