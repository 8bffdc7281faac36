//! What the printers share: the page, and putting comments back.

use pretty::{Arena, DocAllocator, DocBuilder, Pretty};

use super::lexer::Lexer;
use super::varied::Parentheses;
use crate::base::{Refusal, Source, Tokens};

const WIDTH: usize = 100;

pub(super) type Page<'a> = Arena<'a>;
pub(super) type Doc<'a> = DocBuilder<'a, Page<'a>>;

/// The text of a document, with a final newline.
pub(super) fn render(doc: Doc) -> String {
    let mut text = Margin { written: String::with_capacity(1024), indent: None };
    // Writing to a string cannot fail.
    let _ = doc.render_fmt(WIDTH, &mut text);
    if !text.written.is_empty() && !text.written.ends_with('\n') {
        text.end_line();
    }
    text.written
}

/// Drops the spaces at the end of a line. Indents by at most the page's width, or a long and deep program could fill gigabytes.
struct Margin {
    written: String,
    /// The spaces at the start of the last line, while it has nothing else.
    indent: Option<usize>,
}

impl Margin {
    fn end_line(&mut self) {
        self.written.truncate(self.written.trim_end_matches(' ').len());
        self.written.push('\n');
        self.indent = Some(0);
    }
}

impl std::fmt::Write for Margin {
    fn write_str(&mut self, piece: &str) -> std::fmt::Result {
        match &mut self.indent {
            _ if piece == "\n" => self.end_line(),
            Some(indent) if piece.bytes().all(|byte| byte == b' ') => {
                let spaces = piece.len().min(WIDTH - *indent);
                self.written += &piece[..spaces];
                *indent += spaces;
            }
            _ => {
                self.written += piece;
                self.indent = None;
            }
        }
        Ok(())
    }
}

/// The parts in a row, with a line break before each that does not fit.
pub(super) fn fill<'a>(page: &'a Page<'a>, parts: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
    let mut parts = parts.into_iter();
    let first = parts.next().unwrap_or_else(|| page.nil());
    first.append(concat(page, parts.map(|part| page.softline().append(part))))
}

/// `a + b - c`, with any line break before an operator.
pub(super) fn operators<'a>(
    page: &'a Page<'a>,
    first: Doc<'a>,
    rest: impl IntoIterator<Item = (impl Into<&'static str>, Doc<'a>)>,
) -> Doc<'a> {
    let link = |(operator, operand)| {
        page.softline().append(page.text(Into::into(operator)).append(" ").append(operand))
    };
    first.append(concat(page, rest.into_iter().map(link)))
}

/// Like [`operators`], but `(a + b) - c` if there are to be many parentheses.
pub(super) fn chain<'a>(
    page: &'a Page<'a>,
    first: Doc<'a>,
    rest: impl ExactSizeIterator<Item = (&'static str, Doc<'a>)>,
    parentheses: Parentheses,
) -> Doc<'a> {
    if !parentheses.splits(rest.len()) {
        return operators(page, first, rest);
    }
    rest.enumerate().fold(first, |left, (at, link)| {
        operators(page, if at > 0 { left.parens() } else { left }, [link])
    })
}

/// `a, b, c`
pub(super) fn commas<'a>(page: &'a Page<'a>, parts: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
    let mut parts = parts.into_iter().peekable();
    let with_comma = std::iter::from_fn(|| {
        let part = parts.next()?;
        Some(if parts.peek().is_some() { part.append(",") } else { part })
    });
    fill(page, with_comma)
}

/// Each part on a line of its own, with a line break before the first too.
pub(super) fn lines<'a>(page: &'a Page<'a>, parts: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
    concat(page, parts.into_iter().map(|part| page.hardline().append(part)))
}

/// Nests to the right, since `pretty` walks a left-nested row from its start for each line break.
fn concat<'a>(page: &'a Page<'a>, mut parts: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
    // Not generic, since there are many callers to compile.
    fn all<'a>(page: &'a Page<'a>, next: &mut dyn FnMut() -> Option<Doc<'a>>) -> Doc<'a> {
        let Some(first) = next() else { return page.nil() };
        let rest = Vec::from_iter(std::iter::from_fn(next).map(Doc::into_doc));
        first.append(rest.into_iter().rfold(page.nil(), |rest, it| it.pretty(page).append(rest)))
    }
    all(page, &mut || parts.next())
}

/// Copies the comments of `source` into `printed`, which is the same program.
///
/// A comment after code on its line goes to the end of that code's new line. Any other goes on a
/// line of its own, before the code that follows it.
pub(super) fn with_comments(
    lexer: Lexer,
    source: &Source,
    printed: String,
) -> Result<String, Refusal> {
    let old = lexer(source)?;
    if old.comments.is_empty() {
        return Ok(printed);
    }
    let printed = Source::printed(printed);
    let new = lexer(&printed)?;
    let lines: Vec<&str> = new.text.lines().collect();
    let line_ends: Vec<usize> = new.text.match_indices('\n').map(|(at, _)| at).collect();
    let counterparts = counterparts(&old, &new);
    let line_of = |token: usize| {
        let counterpart = counterparts.get(token).and_then(|at| new.tokens.get(*at));
        counterpart
            .map_or(lines.len(), |(_, span)| line_ends.partition_point(|e| *e < span.start()))
    };

    let mut above = vec![Vec::new(); lines.len() + 1];
    let mut behind = vec![None; lines.len() + 1];
    for span in &old.comments {
        let comment = old.text[span.range()].trim_end();
        let next = old.tokens.partition_point(|(_, token)| token.start() < span.start());
        let on_same_line = |previous: &usize| {
            !old.text[old.tokens[*previous].1.end()..span.start()].contains('\n')
        };
        match next.checked_sub(1).filter(on_same_line).map(line_of) {
            Some(line) if line < lines.len() => {
                // A line has room for one comment at its end, so earlier ones move above it.
                above[line].extend(behind[line].replace(comment));
            }
            Some(line) => above[line].push(comment),
            None => above[line_of(next)].push(comment),
        }
    }

    let mut text = String::new();
    for (index, comments) in above.iter().enumerate() {
        let line = lines.get(index).copied().unwrap_or_default();
        let indent = &line[..line.len() - line.trim_start().len()];
        let inside = match line.trim_start() {
            closer if closer.starts_with('}') => "    ",
            closer if closer.trim_end_matches([';', '.']) == "END" => "  ",
            _ => "",
        };
        text.extend(comments.iter().flat_map(|comment| [indent, inside, comment, "\n"]));
        match behind[index] {
            Some(comment) => text.extend([line, " ", comment, "\n"]),
            None if index < lines.len() => text.extend([line, "\n"]),
            None => {}
        }
    }
    Ok(text)
}

/// For each old token, the index of the new one in its place. A printer may respell, add or drop
/// a few tokens, so after a difference the nearest pair that is equal again takes up the thread.
fn counterparts(old: &Tokens, new: &Tokens) -> Vec<usize> {
    const REACH: usize = 24;
    let same = |i: usize, j: usize| match (old.tokens.get(i), new.tokens.get(j)) {
        (Some((a, _)), Some((b, _))) => a.word().eq_ignore_ascii_case(b.word()),
        _ => false,
    };
    let mut result = Vec::with_capacity(old.tokens.len());
    let mut j = 0;
    while result.len() < old.tokens.len() {
        let i = result.len();
        let mut skips = (0..REACH).flat_map(|sum| (0..=sum).map(move |di| (di, sum - di)));
        let (di, dj) = skips.find(|(di, dj)| same(i + di, j + dj)).unwrap_or((0, 0));
        let last = new.tokens.len().saturating_sub(1);
        let skipped = if dj == 0 { j.saturating_sub(1) } else { j };
        result.extend(std::iter::repeat_n(skipped.min(last), di).chain([(j + dj).min(last)]));
        j += dj + 1;
    }
    result
}
