//! Sets of characters: `[a-z]`, `#x20` and `"a".."z"`.

use super::brackets::is_repeated;
use super::form::{Kind::*, Layout, Lexeme};
use crate::base::Set;

/// `#x20` or `U+0020` at the start of a text, and its length.
pub(super) fn code_point(text: &str) -> Option<(u32, usize)> {
    let is_padded = |it: &&str| it.bytes().take(4).filter(u8::is_ascii_hexdigit).count() == 4;
    let digits = text.strip_prefix("#x").or(text.strip_prefix("U+").filter(is_padded))?;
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
        ('\\', Some('0')) => Some((0, 2)),
        ('\\', Some('v')) => Some((11, 2)),
        ('\\', Some('f')) => Some((12, 2)),
        ('\\', Some(c)) => (!c.is_alphanumeric()).then(|| (c as u32, 1 + c.len_utf8())),
        (c, _) => Some((c as u32, c.len_utf8())),
    })?;
    *rest = &rest[length..];
    Some(code)
}

/// `a-Z` is no range, but a common way to say "a letter".
const SHORTHANDS: [(&str, &[(char, char)]); 4] = [
    ("a-Z", &[('a', 'z'), ('A', 'Z')]),
    ("\\d", &[('0', '9')]),
    ("\\s", &[('\t', '\r'), (' ', ' ')]),
    ("\\w", &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]),
];

/// The ranges between a class's brackets, as they are written.
fn ranges(mut rest: &str) -> Option<Vec<(u32, u32)>> {
    let mut ranges = Vec::new();
    let has_dots = ["0..9", "1..9", "a..z", "A..Z"].iter().any(|it| rest.starts_with(it));
    while !rest.is_empty() {
        if let Some((name, meaning)) = SHORTHANDS.iter().find(|it| rest.starts_with(it.0)) {
            ranges.extend(meaning.iter().map(|(low, high)| (*low as u32, *high as u32)));
            rest = &rest[name.len()..];
            continue;
        }
        // As in `[a-z | A-Z]` and `[a-z, A-Z]`.
        let after = rest.strip_prefix(" | ").or(rest.strip_prefix(", "));
        if let Some(after) =
            after.filter(|it| !it.is_empty() && ranges.last().is_some_and(|(low, high)| low < high))
        {
            rest = after;
            continue;
        }
        let low = character(&mut rest)?;
        let mut high = low;
        let after = rest.strip_prefix('-').or(rest.strip_prefix("..").filter(|_| has_dots));
        if let Some(after) = after.filter(|after| !after.is_empty()) {
            rest = after;
            high = character(&mut rest).filter(|high| *high >= low)?;
        }
        ranges.push((low, high));
    }
    Some(ranges)
}

/// Whether letters are a name such as `SEMI`, rather than a list such as `aeiou` or `nrt`.
pub(super) fn is_like_word(inner: &str) -> bool {
    let rest = inner.get(1..).unwrap_or_default().replace('_', "");
    (rest.bytes().all(|it| it.is_ascii_lowercase())
        || rest.bytes().all(|it| it.is_ascii_uppercase()))
        && inner.starts_with(char::is_alphabetic)
        && rest.len() > 2
        && inner.to_lowercase().contains(['a', 'e', 'i', 'o', 'u'])
        && !inner.to_lowercase().bytes().is_sorted()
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
    /// `['a'..'z' '_']` is a class, in a file where one such is repeated or is a whole body.
    pub(super) fn mark_classes(&mut self) {
        let is_item = |it: &&Lexeme| {
            matches!(it.kind, Range(..))
                || it.kind == Quoted && it.text.chars().count() == 1
                || it.is(Meta, &["|"])
                || it.is(Symbol, &[","])
        };
        let end = |side: &[Lexeme], from: usize| {
            let inner = side[from].is(Meta, &["["]).then(|| &side[from + 1..])?;
            let inner = &inner[..inner.iter().take_while(is_item).count()];
            let to = from + 1 + inner.len();
            let has_range =
                inner.iter().any(|it| matches!(it.kind, Range(low, high) if low < high));
            // What is printed as an option has blanks.
            (has_range && side[from].touches(&inner[0]) && side.get(to)?.is(Meta, &["]"]))
                .then_some(to)
        };
        let sure = |side: &[Lexeme]| {
            let is_sure = |from, to| is_repeated(side, to) || from == 0 && to + 1 == side.len();
            (0..side.len())
                .find(|from| end(side, *from).is_some_and(|to| is_sure(*from, to)))
                .map(|at| side[at].span)
        };
        let Some(span) = self.rules.iter().find_map(|rule| sure(&rule.right)) else { return };
        self.remark(
            span,
            "`[ ]` around ranges are read as a class of characters, not as an option",
        );
        for rule in &mut self.rules {
            let (side, mut at) = (std::mem::take(&mut rule.right), 0);
            while let Some(&it) = side.get(at) {
                let Some(to) = end(&side, at) else {
                    rule.right.push(it);
                    at += 1;
                    continue;
                };
                let items = side[at..to].iter().filter(|it| !matches!(it.kind, Meta | Symbol));
                rule.right.push(it.turned(Meta, "("));
                rule.right.extend(items.flat_map(|item| [item.turned(Meta, "|"), *item]).skip(1));
                rule.right.push(side[to].turned(Meta, ")"));
                at = to + 1;
            }
        }
    }

    /// Makes one range of `"a".."z"`, `"a"-"z"`, `a-z` and `"a" | ... | "z"`.
    pub(super) fn join_ranges(&mut self) {
        let (names, mut quoted) = (self.names(), Vec::new());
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
                    Some((from, low, high)) if low > high => {
                        let it = Lexeme { span: joined[from].span.to(it.span), indent: None, ..it };
                        joined.truncate(from);
                        joined.extend(class("a-Z", it).into_iter().flatten());
                    }
                    Some((from, low, high)) => {
                        let span = joined[from].span.to(it.span);
                        let dots = joined.drain(from + 1..).filter(|it| it.kind == Quoted);
                        quoted.extend(dots.map(|it| it.span));
                        joined[from] = Lexeme { span, ..joined[from].turned(Range(low, high), "") };
                    }
                    None => joined.push(it),
                }
            }
            rule.right = joined;
        }
        let message = "these dots are read as a range, though they have quotes";
        self.remark_on_each(quoted.into_iter().map(|span| (span, message.into())));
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
        && (before[from].kind != Word && last.kind != Word
            || [("a", "z"), ("A", "Z"), ("0", "9")].contains(&(before[from].text, last.text)));
    // Between two digits or letters, even dots in quotes are hardly a terminal.
    let is_quoted = before[dots].is(Quoted, &["..", "...", "…"])
        && from + 4 == before.len()
        && [b'0'..=b'9', b'a'..=b'z', b'A'..=b'Z'].iter().any(|kind| {
            [low, high].iter().all(|code| u8::try_from(*code).is_ok_and(|it| kind.contains(&it)))
        });
    let is_range = is_dash || is_quoted || before[dots].is(Symbol, &["..", "...", "…"]);
    (is_range && (low < high || [low, high] == ['a', 'Z'].map(u32::from)))
        .then_some((from, low, high))
}
