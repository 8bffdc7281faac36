//! Alternatives that no single `|` separates.

use super::form::{Kind::*, Layout, Lexeme, RawRule};
use super::lines::{is_bar, lines};
use super::rules::is_postfix;
use crate::base::Set;

const ONLY_DOUBLE_BARS: &str = "there is no single bar, so `||` is read as one";

/// Whether the rule would never end if its body were one sequence.
fn is_endless(rule: &RawRule) -> bool {
    let side = &rule.right;
    side.iter()
        .any(|it| it.is_name() && it.text == rule.left[0].text && it.kind == rule.left[0].kind)
        && !side.iter().any(|it| matches!(it.kind, Symbol | Meta) && "|[{?".contains(it.text))
        && !(0..side.len()).any(|at| {
            is_postfix(side, at) || side[at].text == "*" && at > 0 && side[at - 1].text == ")"
        })
}

/// Whether two lines are as like each other as neighbours in a list of alternatives are.
fn are_alike(a: &[Lexeme], b: &[Lexeme]) -> bool {
    let is_plain = |line: &[Lexeme]| line.iter().all(|it| it.is_name() || it.kind == Quoted);
    let differences = a.iter().zip(b).filter(|(a, b)| a.text != b.text).count();
    a.len() == b.len() && differences == 1 && (a.len() > 2 || is_plain(a) && is_plain(b))
}

impl Layout<'_> {
    fn has_choice(&self) -> bool {
        self.names().len() < self.rules.len() || self.right_sides().any(is_bar)
    }

    /// Starts an alternative with each line that can hardly go on with the one before it.
    pub(super) fn add_missing_bars(&mut self) {
        let (mut seen, mut spans) = (Set::default(), Vec::new());
        let names = self.rules.iter().map(|rule| rule.left[0].text);
        let repeated = Set::from_iter(names.filter(|name| !seen.insert(*name)));
        let needs_bars = |rule: &RawRule| {
            !repeated.contains(rule.left[0].text)
                && lines(&rule.right).count() > 1
                && is_endless(rule)
        };
        let all_do = !self.has_choice() && self.rules.iter().any(needs_bars);
        for rule in &mut self.rules {
            let is_list = all_do || needs_bars(rule);
            let has_bars = lines(&rule.right).any(|line| is_bar(&line[0]));
            let (mut barred, mut last) = (Vec::new(), None);
            for line in lines(&rule.right) {
                let is_missing = line[0].indent > rule.left[0].indent
                    && !is_bar(&line[0])
                    && last.is_some_and(|last| is_list || has_bars && are_alike(last, line));
                if is_missing {
                    spans.push(line[0].span);
                    barred.push(line[0].turned(Symbol, "|"));
                }
                let starts = is_missing || barred.is_empty() || is_bar(&line[0]);
                last = starts.then(|| &line[usize::from(is_bar(&line[0]))..]);
                barred.extend(line);
            }
            rule.right = barred;
        }
        let message = "this line has no bar, but is read as an alternative";
        self.remark_on_each(spans.into_iter().map(|span| (span, message.into())));
    }

    /// Points out lines that may be headings, or alternatives without their bars.
    pub(super) fn remark_on_loose_lines(&mut self, has_ends: bool) {
        let mut spans = Vec::new();
        for rule in &self.rules {
            let has_bars = lines(&rule.right).any(|line| is_bar(&line[0]));
            let mut depth = 0;
            for pair in rule.right.windows(2) {
                depth += i32::from(pair[0].is(Symbol, &["(", "["]))
                    - i32::from(pair[0].is(Symbol, &[")", "]"]));
                let is_outside = pair[1].indent <= rule.left[0].indent;
                let is_loose = pair[1].indent.is_some()
                    && (depth <= 0 || has_bars)
                    && (pair[1].kind != Symbol || is_outside && !"|.;,)]}".contains(pair[1].text))
                    && !pair[0].is(Symbol, &["|", ",", "(", "[", "{"]);
                if is_loose && (has_bars || !has_ends) {
                    spans.push(pair[1].span);
                }
            }
        }
        let message = "this line is read as going on with the sequence before it";
        self.remark_on_each(spans.into_iter().map(|span| (span, message.into())));
    }

    /// With quotes, `||` is one bar if there is no single one.
    pub(super) fn join_double_bars(&mut self) {
        let is_double = |a: &Lexeme, b: &Lexeme| is_bar(a) && is_bar(b) && a.touches(b);
        let pairs = self.rules.iter().flat_map(|rule| rule.right.windows(2));
        let spans =
            Vec::from_iter(pairs.filter(|it| is_double(&it[0], &it[1])).map(|it| it[0].span));
        if 2 * spans.len() != self.right_sides().filter(|it| is_bar(it)).count() {
            let message = "`||` makes an empty alternative; quote it if it is a terminal";
            self.remark_on_each(spans.into_iter().map(|span| (span, message.into())));
        } else if let Some(&span) = spans.first() {
            self.remark(span, ONLY_DOUBLE_BARS);
            self.sides_mut()
                .for_each(|side| side.dedup_by(|second, first| is_double(first, second)));
        }
    }

    /// Without quotes, `|` separates alternatives unless one is a whole body. `||` and `/` do where
    /// nothing else does.
    pub(super) fn mark_bars(&mut self) {
        let is_lone = |rule: &RawRule| matches!(&rule.right[..], [it] if is_bar(it));
        let repeats_names = self.names().len() < self.rules.len();
        if let Some(at) = self.rules.iter().position(is_lone) {
            let span = self.rules[at].right[0].span;
            if repeats_names {
                return self
                    .remark(span, "this body is one bar, so all bars are read as terminals");
            }
            self.remark(span, "this body is one bar, which is read as a terminal");
            self.rules.iter_mut().filter(|it| is_lone(it)).for_each(|it| it.right[0].kind = Token);
        }
        // Where even the empty word has a rule of its own, the only bar is no separator.
        let empty = self.rules.iter().filter(|it| it.right.iter().all(|it| it.kind == Epsilon));
        let empty = Set::from_iter(empty.map(|it| it.left[0].text));
        if self.right_sides().filter(|it| is_bar(it)).count() == 1
            && let Some(rule) = self.rules.iter().find(|it| it.right.first().is_some_and(is_bar))
            && empty.contains(rule.left[0].text)
        {
            return self
                .remark(rule.right[0].span, "this bar is the only one, and is read as a terminal");
        }
        let is_slash = |it: &Lexeme| it.is(Symbol, &["/"]);
        let needs_slash = |rule: &&RawRule| rule.right.iter().any(is_slash) && is_endless(rule);
        if let Some(rule) = self.rules.iter().find(needs_slash).filter(|_| !self.has_choice()) {
            self.remark(rule.definer, "there are no bars, so `/` is read as one");
            self.right_sides_mut().filter(|it| is_slash(it)).for_each(|it| it.text = "|");
        }
        let words = self.rules.iter().flat_map(|it| it.right.chunk_by(Lexeme::touches));
        let doubles = words.filter(|it| it.len() == 2 && it.iter().all(is_bar));
        let doubles = Vec::from_iter(doubles.map(|it| it[0]));
        let are_all = 2 * doubles.len() == self.right_sides().filter(|it| is_bar(it)).count();
        let separate = are_all && !repeats_names;
        if let Some(first) = doubles.first().filter(|_| separate) {
            self.remark(first.span, ONLY_DOUBLE_BARS);
        }
        let doubles = doubles.iter().filter(|it| separate || it.indent.is_none());
        let starts = Set::from_iter(doubles.map(|it| it.span.start()));
        for rule in &mut self.rules {
            rule.right.dedup_by(|second, first| {
                let joins =
                    is_bar(second) && starts.contains(&first.span.start()) && first.touches(second);
                first.text = if joins && !separate { "||" } else { first.text };
                joins
            });
        }
        // Nobody writes the empty word twice in a row.
        for side in self.rules.iter_mut().map(|rule| &mut rule.right) {
            for at in 2..side.len() {
                if side[at - 2..=at].iter().all(is_bar) && side[at - 1].indent.is_none() {
                    side[at - 1].kind = Token;
                }
            }
        }
        self.right_sides_mut().filter(|it| is_bar(it)).for_each(|it| it.kind = Meta);
    }
}
