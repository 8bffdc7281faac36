//! Sets of characters: `[a-z]`, `#x20` and `"a".."z"`.

use super::form::{Kind::*, Layout, Lexeme};
use crate::base::Set;

/// `#x20` at the start of a text, and its length.
pub(super) fn code_point(text: &str) -> Option<(u32, usize)> {
    let digits = text.strip_prefix("#x")?;
    let length = digits.bytes().take(7).take_while(u8::is_ascii_hexdigit).count();
    let code = u32::from_str_radix(&digits[..length], 16).ok()?;
    (code <= char::MAX as u32).then_some((code, 2 + length))
}

/// Takes one character, in any spelling.
fn character(rest: &mut &str) -> Option<u32> {
    let hex = |n: usize| Some((u32::from_str_radix(rest.get(2..n)?, 16).ok()?, n));
    let mut chars = rest.chars();
    let (code, length) = code_point(rest).or(match (chars.next()?, chars.next()) {
        ('\\', Some('u')) => hex(6),
        ('\\', Some('x')) => hex(4),
        ('\\', Some('n')) => Some((10, 2)),
        ('\\', Some('r')) => Some((13, 2)),
        ('\\', Some('t')) => Some((9, 2)),
        ('\\', Some('f')) => Some((12, 2)),
        ('\\', Some(c)) => (!c.is_alphanumeric()).then(|| (c as u32, 1 + c.len_utf8())),
        (c, _) => Some((c as u32, c.len_utf8())),
    })?;
    *rest = &rest[length..];
    Some(code)
}

/// The ranges between a class's brackets, as they are written.
fn ranges(mut rest: &str) -> Option<Vec<(u32, u32)>> {
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        // No range, but a common way to say "a letter".
        if let Some(after) = rest.strip_prefix("a-Z") {
            ranges.extend([('a', 'z'), ('A', 'Z')].map(|(low, high)| (low as u32, high as u32)));
            rest = after;
            continue;
        }
        let low = character(&mut rest)?;
        let mut high = low;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            high = character(&mut rest).filter(|high| *high >= low)?;
        }
        ranges.push((low, high));
    }
    Some(ranges)
}

/// Whether what stands in square brackets can hardly be an option.
pub(super) fn is_surely_class(inner: &str) -> bool {
    let is_quoted = ['"', '\''].iter().any(|quote| inner.matches(*quote).count() > 1);
    if inner.starts_with('^') {
        return inner.len() > 1;
    }
    let has_name = inner.trim_start().starts_with(['<', '⟨']) && inner.contains(['>', '⟩']);
    let Some(ranges) = ranges(inner).filter(|_| !is_quoted && !has_name) else { return false };
    let is_plain = |code: u32| char::from_u32(code).is_some_and(char::is_alphanumeric);
    let is_spelled_out = ranges.iter().any(|(low, high)| low == high && is_plain(*low));
    let has_range = ranges.iter().any(|(low, high)| low < high && is_plain(*low));
    inner.contains('\\')
        || matches!(inner.as_bytes(), [a, b] if a != b && a.eq_ignore_ascii_case(b))
        || inner.contains("#x") && !inner.contains(' ')
        || has_range && !is_spelled_out
        || ["0-9", "1-9"].iter().any(|digits| inner.contains(digits))
        || ["a-z", "A-Z"].iter().any(|it| inner.starts_with(it) || inner.ends_with(it))
}

/// A class as a group of ranges that do not overlap, in the place of `it`.
pub(super) fn class<'s>(inner: &str, it: Lexeme<'s>) -> Option<Vec<Lexeme<'s>>> {
    let negated = inner.strip_prefix('^');
    let mut ranges = ranges(negated.unwrap_or(inner))?;
    ranges.sort_unstable();
    ranges.dedup_by(|next, last| {
        let joins = next.0 <= last.1 + 1;
        last.1 = if joins { last.1.max(next.1) } else { last.1 };
        joins
    });
    if negated.is_some() {
        let lows = [0].into_iter().chain(ranges.iter().map(|(_, high)| high + 1));
        let ends = ranges.iter().map(|(low, _)| *low).chain([char::MAX as u32 + 1]);
        ranges = lows.zip(ends).filter(|(low, end)| low < end).map(|(l, e)| (l, e - 1)).collect();
    }
    let inside = Lexeme { indent: None, ..it };
    let range = |(low, high)| [inside.turned(Meta, "|"), inside.turned(Range(low, high), "")];
    let mut group: Vec<_> = ranges.into_iter().flat_map(range).collect();
    if let [_, only] = group[..] {
        return Some(vec![it.turned(only.kind, "")]);
    }
    *group.first_mut()? = it.turned(Meta, "(");
    group.push(inside.turned(Meta, ")"));
    Some(group)
}

impl Layout<'_> {
    /// Makes one range of `"a".."z"`, `"a"-"z"`, `a-z` and `"a" | ... | "z"`.
    pub(super) fn join_ranges(&mut self) {
        let names = self.names();
        for rule in &mut self.rules {
            let mut joined: Vec<Lexeme> = Vec::new();
            for mut it in rule.right.drain(..) {
                if it.is(Word, &["a-z", "A-Z", "a-f", "A-F", "0-9", "1-9"])
                    && !names.contains(it.text)
                {
                    it = it.turned(
                        Range(it.text.as_bytes()[0].into(), it.text.as_bytes()[2].into()),
                        "",
                    );
                }
                match range_up_to(&joined, &it, &names) {
                    Some((from, low, high)) => {
                        let span = joined[from].span.to(it.span);
                        joined.truncate(from + 1);
                        joined[from] = Lexeme { span, ..joined[from].turned(Range(low, high), "") };
                    }
                    None => joined.push(it),
                }
            }
            rule.right = joined;
        }
    }
}

/// Where in `before` the range starts that ends in `last`, and its ends.
fn range_up_to(before: &[Lexeme], last: &Lexeme, names: &Set<&str>) -> Option<(usize, u32, u32)> {
    let code = |it: &Lexeme| match (it.kind, it.text) {
        (Range(low, high), _) => (low == high).then_some(low),
        (Word, name) if names.contains(name) => None,
        (Word | Quoted, mut rest) => character(&mut rest).filter(|_| rest.is_empty()),
        _ => None,
    };
    let skip_bar = |at: usize| at.checked_sub(usize::from(before[at].is(Symbol, &["|"])));
    let dots = skip_bar(before.len().checked_sub(1)?)?;
    let from = skip_bar(dots.checked_sub(1)?)?;
    let (low, high) = (code(&before[from])?, code(last)?);
    let is_dash = before[dots].is(Symbol, &["-"])
        && from + 3 == before.len() + 1
        && before[from].kind != Word
        && last.kind != Word;
    let is_range = is_dash || before[dots].is(Symbol, &["..", "...", "…"]);
    (is_range && low < high).then_some((from, low, high))
}
