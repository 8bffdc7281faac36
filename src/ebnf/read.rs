//! From rules as text to a grammar.

use super::grammar::{Expression, Grammar, Id, Remark, Rule};
use super::lex::{Kind, Lexeme, lex};
use super::notation::{Notation, layout};
use crate::base::{Map, Refusal, Set, Source, Span, abridged, grow, limits};

/// More remarks than this would hide each other.
const MOST_REMARKS: usize = 20;

struct Reader<'s> {
    grammar: Grammar,
    text: &'s str,
    rules: Map<&'s str, usize>,
    quotes: bool,
    undefined: Set<&'s str>,
}

impl Grammar {
    /// Reads a grammar in any of the notations of `spec/ebnf.md`.
    pub fn read(source: &Source, notation: Notation) -> Result<Self, Refusal> {
        let layout = layout(source.text(), &lex(source)?, notation)?;
        let mut grammar = Self::default();
        grammar.remarks = layout.remarks;
        let mut reader = Reader {
            grammar,
            text: source.text(),
            rules: Map::default(),
            quotes: layout.quotes,
            undefined: Set::default(),
        };
        let name_of = |left: &[Lexeme]| matches!(left, [name] if name.is_name());
        for name in layout.rules.iter().filter(|rule| name_of(&rule.left)).map(|rule| rule.left[0])
        {
            if !reader.rules.contains_key(name.text) {
                reader.rules.insert(name.text, reader.grammar.rules.len());
                let body = reader.grammar.add(name.span, Expression::Choice(Vec::new()));
                reader.grammar.rules.push(Rule { name: name.span.holds(name.text.into()), body });
            }
        }
        if !name_of(&layout.rules[0].left) {
            let span = layout.rules[0].left[0].span;
            let message = "the first rule's left side must be one name, the start";
            return Err(Refusal::syntax(span, message));
        }
        // In a grammar that is not context-free, a name may occur only among others on the left.
        reader.quotes &= layout.rules.iter().all(|rule| name_of(&rule.left));

        for rule in &layout.rules {
            let mut rest = &rule.right[..];
            let alternatives = reader.alternatives(&mut rest, rule.definer, 0)?;
            if let Some(closer) = rest.first() {
                let message = format!("this `{}` closes nothing", closer.text);
                return Err(Refusal::syntax(closer.span, message));
            }
            if name_of(&rule.left) {
                let body = reader.grammar.rules[reader.rules[rule.left[0].text]].body;
                if let Expression::Choice(all) = &mut reader.grammar.nodes[body].it {
                    all.extend(alternatives);
                }
            } else {
                let symbols = rule.left.iter().map(|it| reader.symbol(it)).collect();
                let span = rule.left[0].span.to(rule.definer);
                let left = reader.grammar.add(span, Expression::Sequence(symbols));
                let body = reader.grammar.add(span, Expression::Choice(alternatives));
                reader.grammar.general.push((left, body));
            }
        }
        Ok(reader.grammar)
    }
}

impl<'s> Reader<'s> {
    /// Sequences between bars, up to a closing bracket or the end. They come after `opener`.
    fn alternatives(
        &mut self,
        rest: &mut &[Lexeme<'s>],
        mut opener: Span,
        depth: usize,
    ) -> Result<Vec<Id>, Refusal> {
        let mut alternatives = Vec::new();
        loop {
            let mut factors = Vec::new();
            while let Some(first) =
                rest.first().filter(|it| !it.is(Kind::Meta, &["|", ")", "]", "}"]))
            {
                *rest = &rest[1..];
                match first.kind {
                    Kind::Meta => factors.push(grow(|| self.brackets(first, rest, depth + 1))?),
                    _ if first.is_epsilon() => {}
                    _ => factors.push(self.symbol(first)),
                }
            }
            let spans = factors.iter().map(|factor| self.grammar.nodes[*factor].span);
            let span = spans.reduce(Span::to).unwrap_or(opener);
            alternatives.push(self.grammar.add(span, Expression::Sequence(factors)));
            match rest.split_first() {
                Some((bar, after)) if bar.text == "|" => (opener, *rest) = (bar.span, after),
                _ => return Ok(alternatives),
            }
        }
    }

    fn brackets(
        &mut self,
        opener: &Lexeme,
        rest: &mut &[Lexeme<'s>],
        depth: usize,
    ) -> Result<Id, Refusal> {
        if depth > limits::NESTING {
            return Err(crate::base::too_deep(opener.span));
        }
        let alternatives = self.alternatives(rest, opener.span, depth)?;
        let (expected, wrap): (_, fn(Id) -> Expression) = match opener.text {
            "(" => (")", Expression::Group),
            "[" => ("]", Expression::Option),
            _ => ("}", Expression::Repetition),
        };
        let Some(closer) = rest.split_off_first().filter(|closer| closer.text == expected) else {
            let message = format!("this `{}` has no `{expected}`", opener.text);
            return Err(Refusal::syntax(opener.span, message));
        };
        let span = opener.span.to(closer.span);
        let choice = self.grammar.add(span, Expression::Choice(alternatives));
        Ok(self.grammar.add(span, wrap(choice)))
    }

    fn symbol(&mut self, it: &Lexeme<'s>) -> Id {
        let expression = match self.rules.get(it.text).filter(|_| it.is_name()) {
            Some(rule) => Expression::Nonterminal(*rule),
            // Wirth writes a quote between quotes twice.
            None if it.kind == Kind::Quoted && self.text[it.span.range()].starts_with('"') => {
                self.grammar.terminal(&it.text.replace("\"\"", "\""))
            }
            None => {
                let should_have_rule =
                    it.kind == Kind::Angled || self.quotes && it.kind == Kind::Word;
                if should_have_rule
                    && self.undefined.insert(it.text)
                    && self.undefined.len() <= MOST_REMARKS
                {
                    let message =
                        format!("`{}` has no rule, so it is read as a terminal", abridged(it.text));
                    self.grammar.remarks.push(Remark { span: it.span, message });
                }
                self.grammar.terminal(it.text)
            }
        };
        self.grammar.add(it.span, expression)
    }
}
