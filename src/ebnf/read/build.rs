//! From rules in the common form to a grammar.

use std::collections::BTreeSet;

use super::form::{Kind::*, Layout, Lexeme};
use crate::base::{Map, Refusal, Span, abridged, grow, joined, limits, too_deep};
use crate::ebnf::grammar::{Expression, Grammar, Id, Remark, Rule};
use crate::ebnf::print::is_invisible;
use crate::ebnf::tokens::{TokenClass, range_name};

/// How many names a remark lists.
const MOST_NAMES: usize = 40;
/// The expressions that writing out counts, `+` and ranges may add.
const MOST_COPIES: usize = 1_000_000;

struct Builder<'l, 's> {
    grammar: Grammar,
    layout: &'l Layout<'s>,
    text: &'s str,
    /// The number of each rule, and whether only `<name>` means it.
    rules: Map<&'s str, (usize, bool)>,
    /// Whether a word should have a rule.
    quotes: bool,
    undefined: Map<&'s str, Span>,
    /// The code points at which a range must be split, so that no two terminals overlap.
    cuts: BTreeSet<u32>,
    /// How deep the brackets in each expression nest.
    heights: Vec<usize>,
    copies: usize,
    has_exception: bool,
}

pub(super) fn grammar<'s>(layout: Layout<'s>, text: &'s str) -> Result<Grammar, Refusal> {
    let is_name = |left: &[Lexeme]| matches!(left, [name] if name.is_name());
    if !is_name(&layout.rules[0].left) {
        let message = "the first rule's left side must be one name, the start";
        return Err(Refusal::syntax(layout.rules[0].left[0].span, message));
    }
    let mut it = Builder {
        grammar: Grammar::default(),
        layout: &layout,
        text,
        rules: Map::default(),
        // In a grammar that is not context-free, a name may occur only among others on the left.
        quotes: !layout.bare && layout.rules.iter().all(|rule| is_name(&rule.left)),
        undefined: Map::default(),
        cuts: BTreeSet::new(),
        heights: Vec::new(),
        copies: 0,
        has_exception: false,
    };
    it.grammar.remarks.clone_from(&layout.remarks);
    let has_angles = layout.needs_angles();
    for name in layout.rules.iter().filter(|rule| is_name(&rule.left)).map(|rule| rule.left[0]) {
        if !it.rules.contains_key(name.text) {
            it.rules.insert(name.text, (it.grammar.rules.len(), has_angles && name.kind == Angled));
            let body = it.add(name.span, Expression::Choice(Vec::new()));
            it.grammar.rules.push(Rule { name: name.span.holds(name.text.into()), body });
        }
    }
    if layout.right_sides().any(|it| matches!(it.kind, Range(..))) {
        let ranges =
            Vec::from_iter(layout.right_sides().filter_map(|lexeme| it.characters(lexeme)));
        it.cuts = ranges.into_iter().flat_map(|(low, high)| [low, high + 1]).collect();
    }

    for rule in &layout.rules {
        let mut rest = &rule.right[..];
        let alternatives = it.alternatives(&mut rest, rule.definer, 0)?;
        if let Some(closer) = rest.first() {
            let message = format!("this `{}` closes nothing", closer.text);
            let help = "remove it, add its partner, or quote it if it is a terminal";
            return Err(Refusal::syntax(closer.span, message).help(help));
        }
        if is_name(&rule.left) {
            let body = it.grammar.rules[it.rules[rule.left[0].text].0].body;
            if let Expression::Choice(all) = &mut it.grammar.nodes[body].it {
                all.extend(alternatives);
            }
        } else {
            let symbols = rule.left.iter().map(|symbol| it.symbol(symbol)).collect();
            let span = rule.left[0].span.to(rule.definer);
            let left = it.add(span, Expression::Sequence(symbols));
            let body = it.add(span, Expression::Choice(alternatives));
            it.grammar.general.push((left, body));
        }
    }
    it.remark_on_undefined();
    match layout.start {
        Some(start) if !it.grammar.start_at(start.text) => {
            Err(Refusal::syntax(start.span, "the start has no rule"))
        }
        _ => Ok(it.grammar),
    }
}

impl<'s> Builder<'_, 's> {
    /// More than a few get one remark, so that they do not hide the others.
    fn remark_on_undefined(&mut self) {
        let mut all = Vec::from_iter(&self.undefined);
        all.sort_unstable_by_key(|(name, span)| (span.start(), **name));
        self.grammar.undefined = all.len();
        for some in all.chunks(if all.len() > 3 { all.len() } else { 1 }) {
            let names = some.iter().take(MOST_NAMES).map(|it| format!("`{}`", abridged(it.0)));
            let names = Vec::from_iter(names).join(", ");
            let message = match some.len() {
                1 => format!("{names} has no rule, so it is read as a terminal"),
                ..=MOST_NAMES => format!("{names} have no rule, so they are read as terminals"),
                _ => format!("{names} and more have no rule, so they are read as terminals"),
            };
            self.grammar.remarks.push(Remark { span: *some[0].1, message });
        }
    }

    fn add(&mut self, span: Span, expression: Expression) -> Id {
        use Expression::*;
        self.heights.push(match &expression {
            Terminal(_) | Nonterminal(_) => 0,
            Sequence(all) | Choice(all) => {
                all.iter().map(|it| self.heights[*it]).max().unwrap_or(0)
            }
            Group(inner) | Option(inner) | Repetition(inner) => self.heights[*inner] + 1,
        });
        self.grammar.add(span, expression)
    }

    /// Sequences between bars, up to a closing bracket or the end. They come after `opener`.
    fn alternatives(
        &mut self,
        rest: &mut &[Lexeme<'s>],
        mut opener: Span,
        depth: usize,
    ) -> Result<Vec<Id>, Refusal> {
        let mut alternatives = Vec::new();
        loop {
            let (mut factors, all) = (Vec::new(), *rest);
            while !is_over(rest) {
                factors.extend(self.factor(rest, depth)?);
                while let Some(minus) = rest.first().filter(|it| it.is(Meta, &["-", "-,"])) {
                    self.exception(minus, rest, &mut factors, depth)?;
                }
            }
            match (&all[..all.len() - rest.len()], &factors[..]) {
                // The pieces of a range need no brackets of their own here.
                ([Lexeme { kind: Range(..), .. }], &[group]) if self.heights[group] > 0 => {
                    let choice = self.grammar.parts(group)[0];
                    alternatives.extend(self.grammar.parts(choice));
                    self.grammar.nodes[choice].it = Expression::Choice(Vec::new());
                }
                _ => {
                    let spans = factors.iter().map(|factor| self.grammar.nodes[*factor].span);
                    let span = spans.reduce(Span::to).unwrap_or(opener);
                    alternatives.push(self.add(span, Expression::Sequence(factors)));
                }
            }
            match rest.split_first() {
                Some((bar, after)) if bar.text == "|" => (opener, *rest) = (bar.span, after),
                _ => return Ok(alternatives),
            }
        }
    }

    fn exception(
        &mut self,
        &Lexeme { span, text, .. }: &Lexeme,
        rest: &mut &[Lexeme<'s>],
        factors: &mut Vec<Id>,
        depth: usize,
    ) -> Result<(), Refusal> {
        *rest = &rest[1..];
        if text == "-" && !is_over(rest) {
            if !std::mem::replace(&mut self.has_exception, true) {
                let message = "an exception `a - b` is read as `a`, which may allow more".into();
                self.grammar.remarks.push(Remark { span, message });
            }
            return self.factor(rest, depth).map(drop);
        }
        // ISO's `{x}-` excepts the empty word.
        let last = factors.last().map(|last| &self.grammar.nodes[*last].it);
        let Some(&Expression::Repetition(choice)) = last else {
            return Err(Refusal::syntax(span, "something must follow this `-`"));
        };
        let once = self.copy(choice, span)?;
        factors.insert(factors.len() - 1, self.add(span, Expression::Group(once)));
        Ok(())
    }

    /// A symbol or brackets with their count and operators, written out.
    fn factor(&mut self, rest: &mut &[Lexeme<'s>], depth: usize) -> Result<Vec<Id>, Refusal> {
        let first = rest[0];
        *rest = &rest[1..];
        if depth >= limits::NESTING && matches!(first.kind, Meta | Count(..)) {
            return Err(too_deep(first.span));
        }
        let mut factors = match first.kind {
            Count(least, most) if !is_over(rest) && most.is_none_or(|most| least <= most) => {
                let once = grow(|| self.factor(rest, depth + 1))?;
                self.repeat(once, least, most, first.span)?
            }
            Meta if "([{".contains(first.text) => {
                vec![grow(|| self.brackets(&first, rest, depth + 1))?]
            }
            Meta | Count(..) | Times(..) => {
                let message = format!("`{}` cannot stand here", abridged(first.text));
                return Err(Refusal::syntax(first.span, message));
            }
            Range(low, high) => vec![self.range(low, high, first.span)?],
            Epsilon => Vec::new(),
            Quoted if first.text.is_empty() => Vec::new(),
            _ => vec![self.symbol(&first)],
        };
        while let Some(operator) = rest.first() {
            let (least, most) = match (operator.kind, operator.text) {
                (Meta, "?") => (0, Some(1)),
                (Meta, "*") => (0, None),
                (Meta, "+") => (1, None),
                (Times(least, most), _) if most.is_none_or(|most| least <= most) => (least, most),
                _ => break,
            };
            factors = self.repeat(factors, least, most, first.span.to(operator.span))?;
            *rest = &rest[1..];
        }
        Ok(factors)
    }

    fn brackets(
        &mut self,
        opener: &Lexeme,
        rest: &mut &[Lexeme<'s>],
        depth: usize,
    ) -> Result<Id, Refusal> {
        let alternatives = self.alternatives(rest, opener.span, depth)?;
        let (expected, wrap): (_, fn(Id) -> Expression) = match opener.text {
            "(" => (")", Expression::Group),
            "[" => ("]", Expression::Option),
            _ => ("}", Expression::Repetition),
        };
        let next = rest.split_off_first();
        let Some(closer) = next.filter(|closer| closer.text == expected) else {
            let message = format!("this `{}` has no `{expected}`", opener.text);
            return Err(Refusal::syntax(opener.span, message).help(match next {
                Some(it) => format!("a `{}` without a partner comes first", it.text),
                None => "close it, or quote it if it is a terminal".into(),
            }));
        };
        self.wrap(wrap, alternatives, opener.span.to(closer.span))
    }

    fn wrap(
        &mut self,
        wrap: fn(Id) -> Expression,
        alternatives: Vec<Id>,
        span: Span,
    ) -> Result<Id, Refusal> {
        let choice = self.add(span, Expression::Choice(alternatives));
        if self.heights[choice] >= limits::NESTING {
            return Err(too_deep(span));
        }
        Ok(self.add(span, wrap(choice)))
    }

    /// Two to four times `x` is `x x [x [x]]`, which one token of lookahead can follow.
    fn repeat(
        &mut self,
        once: Vec<Id>,
        least: u32,
        most: Option<u32>,
        span: Span,
    ) -> Result<Vec<Id>, Refusal> {
        let again = |this: &mut Self| {
            this.spend(1, span)?;
            once.iter().map(|it| this.copy(*it, span)).collect::<Result<Vec<_>, _>>()
        };
        let (mut factors, mut tail) = (Vec::new(), None);
        for _ in 0..least {
            factors.extend(again(self)?);
        }
        for _ in 0..most.map_or(1, |most| most - least) {
            let inner = Vec::from_iter(again(self)?.into_iter().chain(tail));
            let alternatives = match inner[..] {
                [only] if matches!(self.grammar.nodes[only].it, Expression::Group(_)) => {
                    let choice = self.grammar.parts(only)[0];
                    let all = self.grammar.parts(choice).to_vec();
                    self.grammar.nodes[choice].it = Expression::Choice(Vec::new());
                    all
                }
                _ => vec![self.add(span, Expression::Sequence(inner))],
            };
            let wrap = if most.is_some() { Expression::Option } else { Expression::Repetition };
            tail = Some(self.wrap(wrap, alternatives, span)?);
        }
        factors.extend(tail);
        Ok(factors)
    }

    fn spend(&mut self, copies: usize, span: Span) -> Result<(), Refusal> {
        self.copies += copies;
        if self.copies <= MOST_COPIES {
            return Ok(());
        }
        let message =
            format!("written out, repetitions and ranges have more than {MOST_COPIES} parts");
        Err(Refusal::new("too-large", span, message))
    }

    fn copy(&mut self, id: Id, cause: Span) -> Result<Id, Refusal> {
        use Expression::*;
        self.spend(1, cause)?;
        let mut node = self.grammar.nodes[id].clone();
        let parts = match &mut node.it {
            Terminal(_) | Nonterminal(_) => &mut [][..],
            Sequence(all) | Choice(all) => all,
            Group(inner) | Option(inner) | Repetition(inner) => std::slice::from_mut(inner),
        };
        for part in parts {
            *part = grow(|| self.copy(*part, cause))?;
        }
        Ok(self.add(node.span, node.it))
    }

    /// The code points of a range, or of a terminal of one character.
    fn characters(&self, it: &Lexeme) -> Option<(u32, u32)> {
        match (it.kind, &Vec::from_iter(self.spelled(it).chars().take(2))[..]) {
            (Range(low, high), _) => Some((low, high)),
            (Quoted | Symbol | Word, &[c]) if self.rule(it).is_none() => Some((c as u32, c as u32)),
            _ => None,
        }
    }

    fn range(&mut self, low: u32, high: u32, span: Span) -> Result<Id, Refusal> {
        let cuts = Vec::from_iter(self.cuts.range(low..=high + 1).copied());
        self.spend(cuts.len(), span)?;
        let mut pieces = Vec::new();
        for piece in cuts.windows(2) {
            let terminal = self.grammar.terminal(&range_name(piece[0], piece[1] - 1));
            let terminal = self.add(span, terminal);
            if cuts.len() == 2 {
                return Ok(terminal);
            }
            pieces.push(self.add(span, Expression::Sequence(vec![terminal])));
        }
        self.wrap(Expression::Group, pieces, span)
    }

    fn rule(&self, it: &Lexeme) -> Option<usize> {
        let (rule, needs_angles) = *self.rules.get(it.text)?;
        (it.kind == Angled || it.kind == Word && !needs_angles).then_some(rule)
    }

    /// A terminal's text, without its escapes.
    fn spelled(&self, it: &Lexeme) -> String {
        let quote = self.text[it.span.range()].chars().next();
        if it.kind == Prose {
            // Prose may come from a comment, which can hold anything.
            let words = it.text.split(|c: char| c.is_whitespace() || is_invisible(c));
            return joined(words.filter(|word| !word.is_empty()), " ");
        } else if it.kind != Quoted || quote == Some('`') {
            return it.text.into();
        }
        let (mut spelled, mut chars) = (String::new(), it.text.chars().peekable());
        while let Some(c) = chars.next() {
            let second = chars.next_if(|next| match c {
                '\\' => !self.layout.verbatim && matches!(next, '\\' | '"' | '\''),
                // Wirth writes a quote between quotes twice.
                _ => c == '"' && *next == '"' && quote == Some('"'),
            });
            spelled.push(second.unwrap_or(c));
        }
        spelled
    }

    fn symbol(&mut self, it: &Lexeme<'s>) -> Id {
        if let Some(rule) = self.rule(it) {
            return self.add(it.span, Expression::Nonterminal(rule));
        }
        let terminal = self.grammar.terminal(&self.spelled(it));
        let is_named =
            matches!(it.kind, Word | Angled | Token) && !self.rules.contains_key(it.text);
        let class = is_named.then(|| TokenClass::of(it.text)).flatten();
        if let Some(class) = class {
            self.grammar.set_class(it.text, class);
        }
        let is_number =
            it.text.starts_with(|c: char| c.is_ascii_digit()) && !it.text.ends_with('\'');
        let should_have_rule = it.kind == Angled || self.quotes && it.kind == Word && !is_number;
        if should_have_rule {
            self.undefined.entry(it.text).or_insert(it.span);
        }
        self.add(it.span, terminal)
    }
}

fn is_over(rest: &[Lexeme]) -> bool {
    rest.first().is_none_or(|it| it.is(Meta, &["|", ")", "]", "}"]))
}
