//! Regular expressions, which stand for one terminal each.

use super::cursor::quotation;
use super::form::{Kind::*, Layout, Lexeme};
use crate::base::Set;

/// The length of `text` up to and with the `closer` that is in no class, group or escape.
fn closed_by(closer: u8, text: &str) -> Option<usize> {
    let (mut bytes, mut in_class, mut depth) = (text.bytes().enumerate(), false, 0_usize);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'[' | b']' => in_class = byte == b'[',
            _ if in_class => {}
            _ if byte == closer && (depth == 0 || closer != b')') => return Some(at + 1),
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// The length of the `/…/` with which a line starts.
pub(super) fn slashed(line: &str) -> Option<usize> {
    Some(1 + closed_by(b'/', line.strip_prefix('/')?)?)
}

/// The length of the `[…]` with which a line starts.
pub(super) fn bracketed(line: &str) -> Option<usize> {
    let mut is_escaped = false;
    let is_end = |it| {
        !std::mem::replace(&mut is_escaped, false) && {
            is_escaped = it == b'\\';
            it == b']'
        }
    };
    line.bytes().position(is_end).map(|at| at + 1)
}

/// Makes one terminal of each run without blanks that has `\d` or its like, or a class and a stray
/// quote or backslash.
pub(super) fn join_bare<'s>(lexemes: &mut Vec<Lexeme<'s>>, text: &'s str, notes: &mut Layout) {
    let names =
        Set::from_iter(lexemes.windows(2).filter(|it| it[1].kind == Definer).map(|it| it[0].text));
    let is_pattern = |run: &[Lexeme]| {
        let count = |signs| run.iter().filter(|it| it.is(Symbol, signs)).count();
        let is_escape = |it: &[Lexeme]| {
            it[0].is(Symbol, &["\\"]) && it[1].is(Word, &["d", "w", "s", "S", "n", "r", "t"])
        };
        let has_class = run.iter().any(|it| matches!(it.kind, Range(..)));
        (run.windows(2).any(is_escape) || has_class && count(&["\\", "\"", "'"]) > 0)
            && count(&["(", "[", "{"]) == count(&[")", "]", "}"])
            && !run.iter().any(|it| {
                it.kind == Definer || it.is_name() && it.text.len() > 1 && names.contains(it.text)
            })
            && ![run[0], run[run.len() - 1]].iter().any(|it| it.is(Symbol, &["|", ",", "->"]))
    };
    // The parts of a class share its place.
    let together = |a: &Lexeme, b: &Lexeme| a.span.end() >= b.span.start() && !b.is(Symbol, &[";"]);
    let mut joined = Vec::new();
    for run in lexemes.chunk_by(together) {
        if is_pattern(run) {
            let span = run[0].span.to(run[run.len() - 1].span);
            notes.remark(span, "a regular expression is read as one terminal");
            joined.push(Lexeme { span, ..run[0].turned(Prose, &text[span.range()]) });
        } else {
            joined.extend(run);
        }
    }
    *lexemes = joined;
}

/// The length of the `r"…"`, `#"…"` or `regexp(…)` with which a line starts.
pub(super) fn marked(line: &str) -> Option<usize> {
    let has_signs = |it: &str| it.len() > 1 && it.contains(['\\', '[', '+', '*']);
    if let [b'r' | b'#', quote @ (b'"' | b'\''), ..] = line.as_bytes() {
        let (inner, _) = line[2..].split_once(char::from(*quote))?;
        // `r'` may be a name with a prime.
        let is_prime = line.starts_with("r'") && !inner.starts_with(['[', '\\']);
        return (has_signs(inner) && !is_prime).then_some(inner.len() + 3);
    }
    let starts =
        |it: &&str| line.get(..it.len()).is_some_and(|start| start.eq_ignore_ascii_case(it));
    let opener = ["regexp(", "regex("].into_iter().find(starts)?.len();
    let rest = &line[opener..];
    if rest.starts_with(['"', '\'']) {
        let length = quotation(rest, true, false)?;
        return rest[length..].starts_with(')').then_some(opener + length + 1);
    }
    let length = closed_by(b')', rest)?;
    rest[..length].contains(['\\', '[']).then_some(opener + length)
}

/// The length of a pattern such as `^[a-z]+$`, if it is the rest of its line but for a `;`.
pub(super) fn anchored(line: &str) -> Option<usize> {
    let pattern = line.trim_end().trim_end_matches(';').trim_end();
    let is_pattern = (pattern.starts_with("^(") || pattern.starts_with("^["))
        && (pattern.ends_with('$') || pattern.contains("(?"));
    (is_pattern && !pattern.contains(char::is_whitespace)).then_some(pattern.len())
}
