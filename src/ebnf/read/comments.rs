//! The comments of EBNF and BNF. Most of their signs are common terminals too.

use super::classes::code_point;
use super::cursor::{Cursor, is_letter};
use super::form::{Kind::*, Layout, Lexeme, RawRule};
use super::lex::Lexer;
use super::lines::lines;
use super::rules::DEFINERS;
use crate::base::{Map, Refusal, Set, Span};

/// What a comment says that stands for the empty word.
const NOTHING: &[&str] = &["empty", "nothing", "none", "epsilon", "ε", "leer", "lambda", "null"];

/// What a text has shown of its comments.
#[derive(Clone)]
pub(super) struct Habits {
    nests: bool,
    /// Where the last `*)` and the last `*/` are.
    last_closers: [Option<usize>; 2],
    has_dashes: bool,
    has_semicolons: bool,
}

impl Habits {
    pub(super) fn of(text: &str) -> Self {
        Self {
            nests: true,
            last_closers: ["*)", "*/"].map(|closer| text.rfind(closer)),
            has_dashes: false,
            has_semicolons: text.lines().any(|line| line.starts_with(";; ")),
        }
    }
}

impl Lexer<'_> {
    /// The place of the sign decides.
    pub(super) fn is_line_comment(&mut self) -> bool {
        let rest = self.cursor.rest();
        let indent = || self.cursor.indent();
        let is_outside = || indent().is_some_and(|it| it == 0 || self.lexemes.is_empty());
        // After a rule's text, and not as in `| -- <a>`.
        let is_trailing = |after: &[u8]| {
            let is_prose = after.starts_with(b" ") && !matches!(after.get(1), Some(b'<' | b'|'));
            is_prose && !self.follows(&["|"]) && !self.follows(DEFINERS)
        };
        // Without quotes, the sign is a terminal unless it is set apart.
        let is_apart = || {
            let before = &self.cursor.text[..self.cursor.at];
            let is_wide = before.ends_with("  ") || before.ends_with('\t');
            self.has_quotes
                || self.follows(&[";"])
                || is_wide && self.cursor.ahead().split(' ').filter(|it| it.len() > 1).count() > 1
        };
        match rest.as_bytes() {
            [b'_' | b'=' | b'*' | b'~', ..] if indent().is_some() => {
                let line = self.cursor.ahead().trim_end();
                let is_framed = |end| end == line.get(..3) && line.len() > 3;
                let is_ruler = line.bytes().take(3).all(|it| it == rest.as_bytes()[0]);
                is_ruler
                    && is_framed(line.get(line.len().saturating_sub(3)..))
                    && !line.contains('|')
            }
            [b'<', b'<', ..] if indent() == Some(0) => {
                let title = self.cursor.ahead()[2..].trim_end().strip_suffix(">>");
                title.is_some_and(|it| it.chars().all(|c| is_letter(c) || c == ' '))
            }
            [b'#', ..] if code_point(rest).is_some() => false,
            [b'#', b'.', b'.', b'.', ..] if self.has_quotes => true,
            [b'#', b' ', ..] if self.follows(DEFINERS) => {
                let words = self.cursor.ahead().split(' ').skip(1).take(3);
                words.filter(|it| it.len() > 2 && it.chars().all(char::is_alphabetic)).count() == 3
            }
            [b'#', b'a'..=b'z' | b'A'..=b'Z', ..] if self.has_quotes && indent().is_none() => {
                let is_inside = self.follows(&["|", "(", "["]) || self.follows(DEFINERS);
                !is_inside && self.cursor.text[..self.cursor.at].ends_with([' ', '\t', ';'])
            }
            [b'#', after @ ..] => indent().is_some() || is_trailing(after) && is_apart(),
            [b'%', ..] | [b'`', b'`', b'`', ..] => is_outside(),
            [b';', b';', ..] if self.comments.has_semicolons && self.has_quotes => true,
            [b';', ..] => {
                let after = self.cursor.ahead()[1..].trim();
                let is_end =
                    after.is_empty() || ["(*", "/*", "//"].iter().any(|it| after.starts_with(it));
                is_outside() && (self.lexemes.is_empty() || !is_end)
            }
            [b'/', b'/', ..] => {
                let is_text = rest[2..].starts_with(|c| is_letter(c) || " !/".contains(c));
                is_text || self.has_quotes || indent().is_some()
            }
            [b'-', b'-', b'>', ..] | [b'-', b'-', b'-', b'>', ..] => false,
            [b'-', ..] if self.long_arrow().is_some() => false,
            [b'-', b'-', after @ ..] => {
                let starts_line = indent().is_some();
                let is_sure = starts_line || self.comments.has_dashes && after.starts_with(b" ");
                let is_comment = is_sure || is_trailing(after) && is_apart();
                self.comments.has_dashes |= starts_line;
                is_comment
            }
            _ => false,
        }
    }

    pub(super) fn block_comment(&mut self) -> Result<bool, Refusal> {
        let (rest, at) = (self.cursor.rest(), self.cursor.at);
        // Haskell's, as in `{- empty -}`.
        if rest.strip_prefix("{- ").is_some_and(|it| it.starts_with(is_letter))
            && let Some(end) = self.cursor.ahead().find(" -}")
        {
            self.cursor.at += end + 3;
            return Ok(true);
        }
        if rest.starts_with("<!--") && self.cursor.indent().is_some() {
            return self.cursor.skip_past("-->").map(|()| true);
        }
        let Some(kind) = ["(*", "/*"].iter().position(|it| rest.starts_with(it)) else {
            return Ok(false);
        };
        let is_closed = self.comments.last_closers[kind].is_some_and(|last| last >= at + 2);
        let is_text =
            rest[2..].starts_with(|c: char| is_letter(c) || c.is_whitespace() || c == '*');
        if !is_text && (!is_closed || rest[2..].starts_with(['|', ')']))
            || !is_closed && rest[2..].starts_with(" |")
        {
            return Ok(false);
        }
        let nested = if kind == 0 && self.comments.nests { nested_length(rest) } else { None };
        self.comments.nests &= kind != 0 || nested.is_some();
        let flat = || rest[2..].find(["*)", "*/"][kind]).map(|end| end + 4);
        let Some(length) = nested.or_else(flat) else {
            let span = Span::new(at, at + 2);
            let refusal = Refusal::new("open-comment", span, "this comment is never closed");
            return Err(refusal.help("if it is none, put a space before the `*`"));
        };
        // It may turn out to be its rule's whole body.
        if self.follows(DEFINERS) && self.cursor.indent().is_none() {
            let it = self.cursor.take(Prose, length)?;
            self.lexemes.push(it);
        } else {
            self.cursor.at += length;
        }
        Ok(true)
    }
}

fn nested_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 2);
    while depth > 0 {
        (depth, at) = match text.as_bytes().get(at..)? {
            [b'*', b')', ..] => (depth - 1, at + 2),
            [b'(', b'*', next, ..] if *next != b')' => (depth + 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

/// Drops `; words` from the ends of lines, in a file that has no other use for a bare `;`.
pub(super) fn drop_after_semicolons(lexemes: &mut Vec<Lexeme>, text: &str, notes: &mut Layout) {
    let start = |line: &[Lexeme]| line.iter().position(|it| it.is(Symbol, &[";"]));
    let comments = Vec::from_iter(lines(lexemes).filter_map(|line| Some(&line[start(line)?..])));
    let follows = |it: &[Lexeme], blanks| text[..it[0].span.start()].ends_with(blanks);
    let is_text = |it: &&[Lexeme]| {
        it.get(1).is_some_and(|word| word.kind == Word)
            && !it.get(2).is_some_and(|sign| sign.is(Symbol, DEFINERS) || sign.text == ":")
            && (follows(it, " ") || follows(it, "\t"))
    };
    let is_habit = text.lines().any(|line| line.starts_with("; "))
        || lexemes.iter().any(|it| it.is(Quoted, &[";"]))
        || comments.iter().all(|it| follows(it, "  ") || follows(it, "\t"));
    // Without a bar or `::=` it may be ABNF.
    let is_bnf = lexemes.iter().any(|it| it.is(Symbol, &["|", "::="]));
    let quotes = lexemes.iter().any(|it| it.kind == Quoted);
    if !comments.is_empty() && quotes && is_bnf && is_habit && comments.iter().all(is_text) {
        notes.remark(comments[0][0].span, "`;` is read as the start of a comment");
        let kept = lines(lexemes).flat_map(|line| &line[..start(line).unwrap_or(line.len())]);
        *lexemes = kept.copied().collect();
    }
}

impl<'s> Layout<'s> {
    /// A name's only rule may have a comment up to the line's end for a body, or be unfinished.
    pub(super) fn describe_empty_bodies(&mut self, text: &'s str) {
        let (counts, mut unfinished) = (self.counts(), Vec::new());
        for RawRule { left, definer, right } in &mut self.rules {
            if !right.is_empty() || counts[left[0].text] > 1 || says_nothing(left[0].text) {
                continue;
            }
            let mut cursor = Cursor::new(text);
            cursor.at = definer.end();
            let line = cursor.ahead().trim();
            let comment = line.trim_start_matches(['/', '#', '-']).trim();
            if line.is_empty() {
                unfinished.push((*definer, "this rule has no body, and is read as `ε`".into()));
            } else if line.starts_with(['/', '#', '-'])
                && !line.starts_with("/*")
                && !says_nothing(comment)
            {
                let span = Span::new(cursor.at, cursor.at + cursor.ahead().len());
                right.push(Lexeme { kind: Prose, text: comment, span, indent: None });
            }
        }
        self.remark_on_each(unfinished.into_iter());
    }

    /// Points out each alternative that is only a comment, since that may describe a terminal.
    pub(super) fn remark_on_described_alternatives(&mut self, text: &str) {
        let describes = |after: &Span| {
            let mut cursor = Cursor::new(text);
            cursor.at = after.end();
            let line = cursor.ahead().trim_start();
            let comment = line.strip_prefix("/*").or(line.strip_prefix("(*"));
            comment.is_some_and(|it| !says_nothing(it.trim_start()))
        };
        let (mut spans, is_bar) = (Vec::new(), |it: &Lexeme| it.is(Meta, &["|"]));
        for rule in self.rules.iter().filter(|rule| !rule.right.is_empty()) {
            let bars = rule.right.iter().filter(|it| is_bar(it)).map(|it| it.span);
            let all = [rule.definer].into_iter().chain(bars).zip(rule.right.split(is_bar));
            spans.extend(all.filter(|it| it.1.is_empty()).map(|it| it.0).filter(describes));
        }
        let message = "the alternative after this is only a comment, and is read as `ε`";
        self.remark_on_each(spans.into_iter().map(|span| (span, message.into())));
    }

    /// How many rules each name has.
    pub(super) fn counts(&self) -> Map<&'s str, usize> {
        let mut counts = Map::default();
        self.rules.iter().for_each(|rule| *counts.entry(rule.left[0].text).or_default() += 1);
        counts
    }

    /// Drops each comment that is not all that its name stands for.
    pub(super) fn drop_comments(&mut self) {
        let (counts, mut seen) = (self.counts(), Set::default());
        for rule in &mut self.rules {
            let is_body = rule.right.len() == 1 && counts[rule.left[0].text] == 1;
            rule.right.retain_mut(|it| {
                // A pattern such as `/*x/` starts like a comment.
                let inner = [("(*", "*)"), ("/*", "*/")]
                    .into_iter()
                    .find_map(|(open, close)| it.text.strip_prefix(open)?.strip_suffix(close));
                let Some(inner) = inner.filter(|_| it.kind == Prose) else { return true };
                it.text = inner.trim();
                let stays = is_body && !says_nothing(it.text);
                // Two names with one comment, such as "from the scanner", are still two tokens.
                if stays && !seen.insert(it.text) {
                    it.text = rule.left[0].text;
                }
                stays
            });
        }
    }
}

fn says_nothing(comment: &str) -> bool {
    let word = comment.split([' ', '*']).next().unwrap_or_default().to_lowercase();
    word.is_empty() || NOTHING.contains(&word.as_str())
}
