//! A grammar as a table of expressions, so that analyses are loops and not recursion.

use std::collections::BTreeMap;

use super::{Dialect, TokenClass};
use crate::base::{Map, Name, Node, Refusal, Span, abridged, straight_quotes};

/// An index into [`Grammar::nodes`].
pub(super) type Id = usize;

/// A grammar. Its first rule is the start, and it prints in Wirth's notation.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// One per nonterminal, in the order of the text.
    pub(super) rules: Vec<Rule>,
    pub(super) terminals: Vec<Name>,
    pub(super) nodes: Vec<Node<Expression>>,
    /// The rules whose left side is not one name: that side as a sequence, and the body.
    pub(super) general: Vec<(Id, Id)>,
    pub(super) remarks: Vec<Remark>,
    /// The terminals that stand for more than their own text.
    pub(super) classes: BTreeMap<usize, TokenClass>,
    pub(super) dialect: Option<Dialect>,
    /// How many names should have a rule, and have none.
    pub(super) undefined: usize,
    terminal_numbers: Map<Name, usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub name: Node<Name>,
    /// A choice.
    pub body: Id,
}

/// A body, and what stands in brackets, is a choice of sequences.
#[derive(Clone, Debug)]
pub(super) enum Expression {
    Terminal(usize),
    Nonterminal(usize),
    Sequence(Vec<Id>),
    Choice(Vec<Id>),
    Group(Id),
    Option(Id),
    Repetition(Id),
}

/// Something about the reading of a grammar that its author should know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// Where it first matters.
    pub span: Span,
    /// What was assumed.
    pub message: String,
}

impl Grammar {
    /// The nonterminals, the start first.
    pub fn nonterminals(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| rule.name.as_str())
    }

    /// The terminals, without quotes.
    pub fn terminals(&self) -> impl Iterator<Item = &str> {
        self.terminals.iter().map(Name::as_str)
    }

    /// Which reading was taken where the text allows several, and which names have no rule.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }

    /// The notation that it was read in.
    pub fn dialect(&self) -> Dialect {
        self.dialect.unwrap_or(Dialect::Ebnf)
    }

    /// The signs that the text was misread, or that the start is another rule.
    pub fn warnings(&self) -> Vec<Remark> {
        let (reachable, count) = (super::sets::reachable(self), self.rules.len());
        let lost = Vec::from_iter(self.rules.iter().filter(|rule| !reachable[rule.body]));
        let mut warnings = Vec::new();
        if lost.len() > 2 && 3 * lost.len() > count && self.general.is_empty() {
            let (span, advice) = match self.best_start().filter(|it| it.1 > count - lost.len()) {
                Some((Rule { name, .. }, reached)) => {
                    let (span, name) = (name.span, abridged(name));
                    let quote = if name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c)) {
                        ""
                    } else {
                        "\""
                    };
                    (
                        span,
                        format!(
                            "`{name}` reaches {reached}, so try `--start {quote}{name}{quote}`"
                        ),
                    )
                }
                None => (
                    lost[0].name.span,
                    "are they unused, or is the text misread? See `--notation`".into(),
                ),
            };
            let message = format!("{} of {count} rules cannot be reached; {advice}", lost.len());
            warnings.push(Remark { span, message });
        }
        if self.undefined > 4 && 2 * self.undefined > count {
            let message = format!(
                "{} names have no rule; are they tokens, or is the text misread? See `--notation`",
                self.undefined
            );
            warnings.push(Remark { span: self.rules[0].name.span, message });
        }
        if let Some((left, _)) = self.general.first().filter(|_| self.dialect() == Dialect::Ebnf) {
            let message = "this left side is read as several symbols; is the text misread?".into();
            warnings.push(Remark { span: self.nodes[*left].span, message });
        }
        warnings
    }

    /// The rule that reaches the most rules, and how many with itself.
    fn best_start(&self) -> Option<(&Rule, usize)> {
        let visit = |rule: &Rule, seen: &mut [bool]| {
            let mut open = vec![rule.body];
            while let Some(id) = open.pop() {
                if !std::mem::replace(&mut seen[id], true) {
                    open.extend(self.parts(id));
                }
            }
        };
        // A rule that an earlier one reaches is no better than that.
        let (mut seen, mut roots) = (vec![false; self.nodes.len()], Vec::new());
        for rule in &self.rules {
            roots.extend((!seen[rule.body]).then_some(rule));
            visit(rule, &mut seen);
        }
        let reached = |rule| {
            seen.fill(false);
            visit(rule, &mut seen);
            (rule, self.rules.iter().filter(|it| seen[it.body]).count())
        };
        // In a huge grammar, trying each would take quadratic time.
        let affordable = 1 + 10_000_000 / self.nodes.len();
        roots.into_iter().rev().take(affordable).map(reached).max_by_key(|it| it.1)
    }

    /// Makes a rule the start, and the first. Says whether there is such a rule.
    pub fn start_at(&mut self, name: &str) -> bool {
        let Some(start) = self.nonterminals().position(|it| it == name) else { return false };
        self.rules[..=start].rotate_right(1);
        for node in &mut self.nodes {
            if let Expression::Nonterminal(rule) = &mut node.it
                && *rule <= start
            {
                *rule = (*rule + 1) % (start + 1);
            }
        }
        true
    }

    pub(super) fn add(&mut self, span: Span, expression: Expression) -> Id {
        self.nodes.push(span.holds(expression));
        self.nodes.len() - 1
    }

    pub(super) fn terminal(&mut self, text: &str) -> Expression {
        // A typeset quote is a straight one in any sentence, and could end the terminal in print.
        let text = &*straight_quotes(text);
        let number = *self.terminal_numbers.entry(text.into()).or_insert(self.terminals.len());
        if number == self.terminals.len() {
            self.terminals.push(text.into());
        }
        Expression::Terminal(number)
    }

    pub(super) fn terminal_number(&self, text: &str) -> Option<usize> {
        self.terminal_numbers.get(&text.into()).copied()
    }

    pub(super) fn start(&self) -> Id {
        self.rules[0].body
    }

    /// What an expression is made of. A nonterminal is made of its rule's body.
    pub(super) fn parts(&self, id: Id) -> &[Id] {
        match &self.nodes[id].it {
            Expression::Terminal(_) => &[],
            Expression::Nonterminal(rule) => std::slice::from_ref(&self.rules[*rule].body),
            Expression::Sequence(parts) | Expression::Choice(parts) => parts,
            Expression::Group(inner)
            | Expression::Option(inner)
            | Expression::Repetition(inner) => std::slice::from_ref(inner),
        }
    }

    /// For each expression, those that have it as a part, with its position there.
    pub(super) fn users(&self) -> Vec<Vec<(Id, usize)>> {
        let mut users = vec![Vec::new(); self.nodes.len()];
        for id in 0..self.nodes.len() {
            self.parts(id).iter().enumerate().for_each(|(at, part)| users[*part].push((id, at)));
        }
        users
    }

    pub(super) fn is_sequence(&self, id: Id) -> bool {
        matches!(self.nodes[id].it, Expression::Sequence(_))
    }

    /// Refuses a grammar of type 0 or 1.
    pub(super) fn context_free(&self) -> Result<(), Refusal> {
        let Some((left, _)) = self.general.first() else { return Ok(()) };
        let message = "this left side is not a single name, so the grammar is not context-free";
        let refusal = Refusal::new("not-context-free", self.nodes[*left].span, message);
        // Who means a type 0 or 1 writes letters.
        let is_long = |id: &Id| self.nodes[*id].span.range().len() > 3;
        Err(match self.parts(*left).iter().any(is_long) {
            true => refusal.help("if it is meant as one name, remove the blank or the sign in it"),
            false => refusal,
        })
    }
}
