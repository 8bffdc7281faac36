//! What a misreading leaves behind, whatever its cause: terminals that look like notation, comments
//! that look like grammar, and alternatives that add nothing. These notes change no reading.

use super::cursor::is_letter;
use super::form::{Kind::*, Layout, Lexeme};
use super::lines::lines;
use crate::base::{Map, Set, Span, abridged};
use crate::ebnf::Remark;

/// How many more lines a gathered note lists.
const MOST_LINES: usize = 12;

/// Makes one note of those with the same wording. It stands at the first, and lists the other lines.
pub(super) fn gather(remarks: &mut Vec<Remark>, text: &str) {
    let breaks = Vec::from_iter(text.match_indices('\n').map(|(at, _)| at));
    let mut places = Map::<_, Vec<_>>::default();
    remarks.retain(|it| {
        let lines = places.entry(it.message.clone()).or_default();
        lines.push(1 + breaks.partition_point(|at| *at < it.span.start()));
        lines.len() == 1
    });
    for it in remarks {
        let mut lines = places.remove(&it.message).unwrap_or_default();
        let first = lines[0];
        lines.sort_unstable_by_key(|line| (*line != first, *line));
        lines.dedup();
        let listed = Vec::from_iter(lines.iter().skip(1).take(MOST_LINES).map(usize::to_string));
        it.message += &match (lines.len() - 1, listed.join(", ")) {
            (0, _) => continue,
            (1, line) => format!(" (also in line {line})"),
            (..=MOST_LINES, all) => format!(" (also in lines {all})"),
            (count, all) => format!(" (also in lines {all} and {} more)", count - MOST_LINES),
        };
    }
}

/// What the lexer has skipped after the last lexeme of each line.
pub(super) fn trailing_comments(lexemes: &[Lexeme], text: &str) -> Vec<Span> {
    let comment = |line: &[Lexeme]| {
        let from = line[line.len() - 1].span.end();
        let rest = text[from..].lines().next()?;
        let is_open = rest.trim_start().starts_with(['#', '-', ';']) || rest.contains("//");
        is_open.then(|| Span::new(from + rest.len() - rest.trim_start().len(), from + rest.len()))
    };
    lines(lexemes).filter_map(comment).collect()
}

fn is_like_class(text: &str) -> bool {
    let has_range = ["a-z", "A-Z", "0-9", "1-9"].iter().any(|it| text.contains(it));
    has_range || text.len() > 3 && text.contains("[^")
}

/// The last word of a name that has several.
fn ending(name: &str) -> Option<&str> {
    name.rsplit_once(['_', '-']).map(|it| it.1)
}

impl Layout<'_> {
    pub(super) fn remark_on_leftovers(&mut self, comments: &[Span], text: &str) {
        let mut notes = self.odd_terminals();
        notes.extend(self.misplaced_signs(text));
        // One note a name is enough.
        let noted = Set::from_iter(self.remarks.iter().map(|it| it.span.start()));
        notes.extend(self.misspelt_names().into_iter().filter(|it| !noted.contains(&it.0.start())));
        if self.bare {
            notes.extend(self.idle_alternatives());
            notes.extend(self.sentences());
            // Without quotes, the sign of a comment may as well be a terminal.
            let names = self.names();
            let is_grammar = |span: &&Span| {
                let comment = &text[span.range()];
                let mut words = comment.split(|c| !is_letter(c)).filter(|it| !it.is_empty());
                comment.contains(['|', '<'])
                    || text[..span.start()].trim_end().ends_with('|')
                    || words.next().is_some_and(|it| names.contains(it)) && words.count() < 3
            };
            let message = "this is skipped as a comment; quote its sign if that is a terminal";
            notes.extend(comments.iter().filter(is_grammar).map(|it| (*it, message.into())));
        }
        self.remark_on_each(notes.into_iter());
    }

    fn odd_terminals(&self) -> Vec<(Span, String)> {
        let (names, has_angles) = (self.names(), self.needs_angles());
        let texts = |kind| {
            Set::from_iter(self.right_sides().filter(|it| it.kind == kind).map(|it| it.text))
        };
        let (quoted, signs) = (texts(Quoted), texts(Symbol));
        let heads = Map::from_iter(self.rules.iter().map(|it| (it.left[0].text, it.left[0].kind)));
        let holds_name = |text: &str| {
            let mut angled = text.split('<').skip(1).filter_map(|it| Some(it.split_once('>')?.0));
            angled.any(|it| {
                names.contains(it) || self.bare && has_angles && it.starts_with(is_letter)
            }) || self.bare && text.split(' ').any(|it| heads.get(it) == Some(&Word))
        };
        let lacks_partner = |text: &str| {
            let pairs = [["(", ")"], ["[", "]"], ["{", "}"]];
            let pair = pairs.iter().find(|it| it.contains(&text)).into_iter().flatten();
            pair.copied().any(|it| !signs.contains(it) && !quoted.contains(it))
        };
        // As `while_stmt` is, beside a rule for `if_stmt`.
        let endings = Set::from_iter(names.iter().filter_map(|it| ending(it)));
        let is_like_rule = |text: &str| {
            text.starts_with(char::is_lowercase)
                && !names.contains(text)
                && ending(text).is_some_and(|it| endings.contains(it))
        };
        let mut notes = Vec::new();
        for rule in &self.rules {
            for it in rule.right.iter().filter(|it| it.text != rule.left[0].text) {
                let doubt = match it.kind {
                    Quoted if holds_name(it.text) => "though it holds a name",
                    Quoted if it.text == " | " => "though a quote may be missing before it",
                    Quoted if is_like_class(it.text) => "not as a set of characters like `[a-z]`",
                    Word if has_angles && heads.get(it.text) == Some(&Angled) => {
                        "though there is a rule for it in `< >`"
                    }
                    Word | Angled
                        if (it.kind == Angled || !self.bare)
                            && !names.contains(it.text)
                            && quoted.contains(it.text) =>
                    {
                        "the same as the one in quotes; rename it if they differ"
                    }
                    Word if self.bare && !has_angles && is_like_rule(it.text) => {
                        "though it is named like a rule"
                    }
                    Prose if it.text == "." => "not as any character",
                    Symbol if lacks_partner(it.text) => "and no rule has its partner",
                    _ => continue,
                };
                let message = format!("`{}` is read as one terminal, {doubt}", abridged(it.text));
                notes.push((it.span, message));
            }
        }
        notes
    }

    /// A bar that was meant as a terminal often leaves `A -> A`, or one alternative twice.
    fn idle_alternatives(&self) -> Vec<(Span, String)> {
        let (mut seen, mut notes) = (Set::default(), Vec::new());
        let is_bar = |it: &Lexeme| it.is(Meta, &["|"]);
        let is_flat = |side: &[Lexeme]| side.iter().all(|it| it.kind != Meta || is_bar(it));
        for rule in self.rules.iter().filter(|it| it.left.len() == 1 && is_flat(&it.right)) {
            let (name, bar) = (rule.left[0], rule.right.iter().find(|it| is_bar(it)));
            for symbols in rule.right.split(is_bar) {
                let is_own =
                    matches!(symbols, [it] if (it.kind, it.text) == (name.kind, name.text));
                let texts = symbols.iter().filter(|it| it.kind != Epsilon).map(|it| it.text);
                let is_new = seen.insert((name.text, Vec::from_iter(texts)))
                    || symbols.iter().any(|it| matches!(it.kind, Range(..)));
                if let Some(bar) = bar.filter(|_| is_own || !is_new) {
                    let message = "this alternative adds nothing; quote `|` if it is a terminal";
                    notes.push((symbols.first().unwrap_or(bar).span, message.into()));
                }
            }
        }
        notes
    }

    /// Several words in a row that stand nowhere else may be a remark.
    fn sentences(&self) -> Vec<(Span, String)> {
        let (names, has_angles) = (self.names(), self.needs_angles());
        let mut counts = Map::<_, usize>::default();
        self.right_sides().for_each(|it| *counts.entry(it.text).or_default() += 1);
        let is_word = |it: &&Lexeme| it.kind == Word && it.text.starts_with(char::is_lowercase);
        let is_grammar = |it: &Lexeme| {
            it.kind == Angled
                || it.is(Meta, &["|"])
                || it.kind == Word && !has_angles && names.contains(it.text)
        };
        let start = |run: &[Lexeme]| {
            let words = Vec::from_iter(run.iter().filter(is_word));
            let rare = words.iter().filter(|it| it.text.len() > 1 && counts[it.text] == 1).count();
            (words.len() > 3 && rare > 2).then(|| words[0].span)
        };
        let lines = self.rules.iter().flat_map(|rule| lines(&rule.right));
        let message = "these words are read as terminals; a comment starts with `//`";
        let runs = lines.flat_map(|line| line.split(is_grammar));
        runs.filter_map(start).map(|span| (span, message.into())).collect()
    }
}
