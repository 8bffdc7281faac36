//! The lexemes of EBNF and BNF, before it is known which of the two a text is.

use super::classes::{class, code_point, is_like_word, is_surely_class};
use super::comments::Habits;
use super::cursor::{Cursor, is_letter, quotation};
use super::form::{Kind::*, Lexeme};
use super::patterns;
use super::rules::DEFINERS;
use crate::base::{Refusal, Set};

#[derive(Clone)]
pub(super) struct Lexer<'s> {
    pub cursor: Cursor<'s>,
    pub lexemes: Vec<Lexeme<'s>>,
    pub comments: Habits,
    escapes: bool,
    /// The names of rules and tokens, which are never classes of characters.
    names: Set<&'s str>,
    /// Whether `[eE]` is a class, as in a file that has classes and no braces.
    prefers_classes: bool,
    /// After one quote that is not closed, looking far for each would take quadratic time.
    has_open_quote: bool,
    /// Where there is no single `|`, signs that look like it stand for it.
    has_bars: bool,
    pub has_quotes: bool,
    has_classes: bool,
    has_angled_signs: bool,
    /// Whether a rule starts as `< name > ::=` does.
    has_wide_angles: bool,
}

/// The lexemes, and whether a backslash in quotes is only itself.
pub(super) fn lex(text: &str) -> Result<(Vec<Lexeme<'_>>, bool), Refusal> {
    let mut fresh = Lexer {
        cursor: Cursor::new(text),
        lexemes: Vec::new(),
        escapes: true,
        names: Set::default(),
        prefers_classes: false,
        has_open_quote: false,
        comments: Habits::of(text),
        has_bars: text.split("||").any(|it| it.contains('|')),
        has_quotes: false,
        has_classes: false,
        has_wide_angles: text.lines().any(|line| {
            let rest = line.trim_start().strip_prefix("< ").and_then(|it| it.split_once('>'));
            rest.is_some_and(|it| {
                DEFINERS[1..].iter().any(|sign| it.1.trim_start().starts_with(sign))
            })
        }),
        has_angled_signs: text.contains(" <(> "),
    };
    let mut done = fresh.clone().run()?;
    if text.contains('\\') {
        let verbatim = Lexer { escapes: false, ..fresh.clone() }.run()?;
        if verbatim.oddness() < done.oddness() {
            (done, fresh.escapes) = (verbatim, false);
        }
    }
    if done.has_classes {
        let heads =
            done.lexemes.windows(2).filter(|it| it[1].is(Symbol, DEFINERS) || it[1].text == ":");
        fresh.names = heads.map(|it| it[0].text).collect();
        let used = done.lexemes.windows(2).filter(|it| it[1].kind == Word && it[0].text != "[");
        let is_long = |it: &&str| it.len() > 1 && it.chars().all(|c| c.is_alphabetic() || c == '_');
        fresh.names.extend(used.map(|it| it[1].text).filter(is_long));
        done = fresh.clone().run()?;
        fresh.prefers_classes = !done.lexemes.iter().any(|it| it.is(Symbol, &["{"]));
        if done.has_classes && fresh.prefers_classes {
            done = fresh.run()?;
        }
    }
    Ok((done.lexemes, !done.escapes))
}

impl<'s> Lexer<'s> {
    /// The signs that quotes were paired wrongly.
    fn oddness(&self) -> usize {
        let is_odd = |it: &&Lexeme| {
            it.is(Symbol, &["\"", "'", "\\"]) || it.kind == Quoted && it.text.contains("\" ")
        };
        self.lexemes.iter().filter(is_odd).count()
    }

    fn run(mut self) -> Result<Self, Refusal> {
        loop {
            self.cursor.at += self.cursor.run(|c| matches!(c, ' ' | '\t'..='\r'));
            if self.cursor.rest().is_empty() {
                return Ok(self);
            } else if self.is_line_comment() {
                self.cursor.skip_line();
            } else if !self.block_comment()? && !self.class()? {
                let it = self.lexeme()?;
                self.has_quotes |= it.kind == Quoted && !it.text.is_empty();
                self.lexemes.push(it);
            }
        }
    }

    pub(super) fn follows(&self, signs: &[&str]) -> bool {
        self.lexemes.last().is_some_and(|it| it.is(Symbol, signs))
    }

    /// `----->` or `--- >` after a name on its line.
    pub(super) fn long_arrow(&self) -> Option<usize> {
        let shaft = self.cursor.rest().strip_prefix("---")?;
        let dashes = shaft.bytes().take(40).take_while(|it| *it == b'-').count();
        let tip = [">", " >"].into_iter().find(|it| shaft[dashes..].starts_with(it))?;
        let follows_name = self.lexemes.last()?.is_name() && self.cursor.indent().is_none();
        follows_name.then_some(3 + dashes + tip.len())
    }

    fn is_attached(&self) -> bool {
        self.lexemes.last().is_some_and(|it| it.span.end() == self.cursor.at)
    }

    fn class(&mut self) -> Result<bool, Refusal> {
        if !self.cursor.rest().starts_with('[') {
            return Ok(false);
        }
        let line = &self.cursor.ahead()[1..];
        let is_escaped = |at: usize| line[..at].ends_with('\\') && !line[..at].ends_with("\\\\");
        let ends = || line.match_indices(']').map(|(at, _)| at);
        let Some(end) = ends().find(|at| !is_escaped(*at)).or(ends().next()) else {
            return Ok(false);
        };
        let inner = &line[..end];
        // W3C's remarks on well-formedness and validity
        if ["WFC:", "VC:", "wfc:", "vc:"].iter().any(|it| inner.trim_start().starts_with(it)) {
            self.cursor.at += end + 2;
            return Ok(true);
        }
        let is_number = self.cursor.indent().is_some() && !inner.contains('-');
        let is_option = is_like_word(inner)
            || inner.contains([' ', '<', '|', '[']) && inner.contains(is_letter)
            || ['"', '\''].iter().any(|quote| inner.matches(*quote).count() > 1)
            || inner.starts_with(['"', '\'']) && line[end + 1..].starts_with(&inner[..1]);
        let stem = inner.trim_matches(|c| !is_letter(c));
        let has_name = self.names.contains(inner)
            || stem.len() > 4 && self.names.contains(stem)
            || inner
                .split_once('-')
                .is_some_and(|(a, b)| self.names.contains(a) && self.names.contains(b));
        // As in `[01]+` and `[+-]?`.
        let is_repeated = line[end + 1..].starts_with(['?', '*', '+'])
            && !inner.contains(|c: char| c.is_alphabetic() || c == ' ');
        let is_class = is_surely_class(inner)
            || (self.prefers_classes || is_repeated) && !is_option && !is_number;
        let mut cursor = self.cursor.clone();
        let it = cursor.take(Symbol, end + 2)?;
        let Some(group) = (is_class && !has_name).then(|| class(inner, it)).flatten() else {
            return Ok(false);
        };
        self.lexemes.extend(group);
        (self.cursor, self.has_classes) = (cursor, true);
        Ok(true)
    }

    fn lexeme(&mut self) -> Result<Lexeme<'s>, Refusal> {
        let rest = self.cursor.rest();
        let first = rest.ceil_char_boundary(1);
        let among =
            |texts: &[&str]| texts.iter().find(|it| rest.starts_with(**it)).map(|it| it.len());
        if let Some(length) = rest
            .starts_with(['r', 'R', '#'])
            .then(|| patterns::marked(self.cursor.ahead()))
            .flatten()
        {
            self.cursor.take(Prose, length)
        } else if self.has_quotes && among(&[".*", ".+"]).is_some() {
            self.cursor.take(Prose, 1)
        } else if self.has_quotes && rest.starts_with("*?") && self.is_attached() {
            // The `?` only makes it lazy.
            Ok(self.cursor.take(Symbol, 2)?.turned(Symbol, "*"))
        } else if self.has_quotes && self.is_attached() && is_nearley_operator(rest) {
            Ok(self.cursor.take(Symbol, 2)?.turned(Symbol, &rest[1..2]))
        } else if let Some(length) =
            self.follows(DEFINERS).then(|| patterns::anchored(self.cursor.ahead())).flatten()
        {
            self.cursor.take(Prose, length)
        } else if let Some(length) = self.long_arrow() {
            Ok(self.cursor.take(Symbol, length)?.turned(Symbol, "--->"))
        } else if rest.starts_with("-?[") {
            self.cursor.take(Token, 1)
        } else if let Some((code, length)) = code_point(rest) {
            self.cursor.take(Range(code, code), length)
        } else if self.has_classes
            && matches!(rest.as_bytes(), [b'\\', sign, ..] if b".+*?-/".contains(sign))
        {
            Ok(self.cursor.take(Token, 2)?.turned(Token, &rest[1..2]))
        } else if let Some(length) =
            among(&["::== ", ":== "]).filter(|it| !rest[*it..].starts_with('|'))
        {
            self.cursor.take(Symbol, length - 1)
        } else if let Some(length) = among(&["│", "｜", "∣", "¦", "丨"]).filter(|_| !self.has_bars)
        {
            Ok(self.cursor.take(Symbol, length)?.turned(Symbol, "|"))
        } else if let Some(length) = among(&[". . ."]) {
            Ok(self.cursor.take(Symbol, length)?.turned(Symbol, "..."))
        } else if rest.starts_with(is_letter) {
            self.cursor.take(Word, self.word())
        } else if let Some(length) =
            among(&["\\epsilon", "\\varepsilon", "\\lambda", "%empty", "&epsilon;"])
        {
            self.cursor.take(Epsilon, length)
        } else if let Some(length) = among(&["\\n", "\\r", "\\t"])
            .filter(|_| self.has_quotes && !rest[2..].starts_with(is_letter))
        {
            self.cursor.take(Token, length)
        } else if let Some(length) = self.quotation() {
            self.cursor.take(Quoted, length)
        } else if let Some(length) = self.angled_sign() {
            Ok(self.cursor.take(Token, length)?.turned(Token, &rest[1..length - 1]))
        } else if let Some(length) = self.wrapped_description() {
            self.cursor.take(Prose, length)
        } else if let Some(length) = self.angled() {
            let it = self.cursor.take(Angled, length)?;
            Ok(it.turned(Angled, it.text.trim_matches(['<', '>', '⟨', '⟩', ' '])))
        } else if let Some(length) = self.prose() {
            self.cursor.take(Prose, length)
        } else if rest.starts_with(['(', ')', '[', ']', '{', '}', '|'])
            && rest[1..].starts_with(HAT)
        {
            Ok(self.cursor.take(Meta, 1 + HAT.len_utf8())?.turned(Meta, &rest[..1]))
        } else {
            self.cursor.take(Symbol, among(LONG_SIGNS).unwrap_or(first))
        }
    }

    fn quotation(&mut self) -> Option<usize> {
        let rest = self.cursor.rest();
        match rest.as_bytes() {
            [b'"', b'"', b'"', after @ ..] | [b'\'', b'\'', b'\'', after @ ..]
                if after.first().is_none_or(|it| b" \t\n|,;)]}".contains(it)) =>
            {
                Some(3)
            }
            [b'`', ..] => quotation(self.cursor.ahead(), false, false),
            [b'"' | b'\'', ..] => {
                let near = if self.has_open_quote { self.cursor.ahead() } else { rest };
                let length = quotation(near, self.escapes, true);
                self.has_open_quote |= length.is_none();
                length.or_else(|| rest.starts_with("\"\"").then_some(2))
            }
            _ => None,
        }
    }

    fn angled(&self) -> Option<usize> {
        let rest = self.cursor.rest();
        let (inner, closer, stops): (_, _, &[char]) = match rest.strip_prefix('<') {
            Some(inner) if inner.starts_with("any ") => (inner, '>', &['<', '>', '\n']),
            Some(inner) => (inner, '>', &['<', '>', '|', '\n', '"']),
            None => (rest.strip_prefix('⟨')?, '⟩', &['⟨', '⟩', '<', '>', '\n']),
        };
        let end = inner.find(stops).filter(|end| *end > 0 && inner[*end..].starts_with(closer))?;
        let is_name = inner.starts_with(char::is_alphabetic)
            || self.has_wide_angles
                && inner[..end].trim_start().starts_with(char::is_alphabetic)
                && inner[..end].chars().all(|c| is_letter(c) || " -'".contains(c));
        (closer == '⟩' || is_name).then(|| end + 2 * closer.len_utf8())
    }

    /// `<+>`, in a file that has even its brackets in angles.
    fn angled_sign(&self) -> Option<usize> {
        let inner = self.cursor.rest().strip_prefix('<').filter(|_| self.has_angled_signs)?;
        let signs = inner.bytes().take(5).take_while(u8::is_ascii_punctuation).count();
        (signs > 1 && inner[..signs].ends_with('>')).then_some(1 + signs)
    }

    /// `<any text …>` over several lines.
    fn wrapped_description(&self) -> Option<usize> {
        let rest = self.cursor.rest();
        let inner = rest.strip_prefix("<any").or(rest.strip_prefix("<Any"))?;
        let inner = &inner[..inner.floor_char_boundary(400)];
        let end = inner.find(['<', '>']).filter(|end| inner[*end..].starts_with('>'))?;
        (inner.starts_with([' ', ',']) && inner[..end].contains('\n')).then_some(end + 5)
    }

    /// ISO's `? … ?`, or a regular expression between slashes.
    fn prose(&self) -> Option<usize> {
        let sign = self.cursor.rest().chars().next().filter(|c| matches!(c, '?' | '/'))?;
        let line = &self.cursor.ahead()[1..];
        let end = match sign {
            '?' => line.match_indices(sign).find(|(at, _)| !line[..*at].ends_with('\\'))?.0,
            _ => patterns::slashed(self.cursor.ahead())? - 2,
        };
        let is_pattern = line.starts_with(['[', '^'])
            || line[..end].contains(['\\', '[']) && !line[..end].contains(' ');
        let may_start = match sign {
            '?' if self.follows(&["->", "→"]) => self.has_quotes,
            '?' => self.follows(&["=", "::=", ",", "|", "(", "[", "{", "-"]),
            _ if self.follows(&["=", "::=", ":"]) => !line.starts_with(' '),
            _ => is_pattern && (self.has_quotes || self.follows(&["|", "->", "→"])),
        };
        let is_spaced = matches!(Vec::from_iter(line[..end].split(' '))[..], ["", it, ""] if it.len() > 2 || it.starts_with('.'));
        let is_text = (line[..end].contains(is_letter) || is_spaced)
            && !line.trim_start().starts_with(['|', '<']);
        (may_start && (is_text || sign == '/' && is_pattern)).then_some(end + 2)
    }

    /// The length of a word. In `'('E')'`, what looks like a prime opens a quote.
    fn word(&self) -> usize {
        let (rest, length) = (self.cursor.rest(), word(self.cursor.rest()));
        let stem = rest[..length].trim_end_matches('\'').len();
        let signs = rest[length..]
            .bytes()
            .take(4)
            .take_while(|it| it.is_ascii_punctuation() && *it != b'\'');
        let signs = signs.count();
        let opens = length == stem + 1 && signs > 0 && rest[length + signs..].starts_with('\'');
        if opens { stem } else { length }
    }
}

const LONG_SIGNS: &[&str] = &["::=", "===>", "==>", "--->", "-->", "->", "...", ".."];
pub(super) const HAT: char = '\u{302}';

/// Whether a text starts with `:*`, `:+` or `:?`, and no operand follows.
fn is_nearley_operator(text: &str) -> bool {
    matches!(text.as_bytes(), [b':', b'*' | b'+' | b'?', after @ ..] if after.first().is_none_or(|it| b" \t\r\n)|;".contains(it)))
}

/// The length of a word such as `if-part₁'`.
fn word(text: &str) -> usize {
    let mut rest = text.trim_start_matches(|c| is_letter(c) || ('₀'..='₉').contains(&c));
    while let Some(part) = rest.strip_prefix('-').filter(|part| part.starts_with(is_letter)) {
        rest = part.trim_start_matches(is_letter);
    }
    text.len() - rest.trim_start_matches(['\'', '′']).len()
}
