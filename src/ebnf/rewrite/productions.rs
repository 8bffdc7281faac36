//! A grammar without brackets, in a form that is easy to change.

use super::Step;
use crate::base::{EMPTY, Map, Name, Refusal, Set, Span, joined, limits, sort_by_key};
use crate::ebnf::grammar::{Expression, Grammar, Rule};
use crate::ebnf::print::angled;

/// The symbols that all steps together may write. Substituting can double a grammar for each rule.
const MOST_WORK: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Terminal(usize),
    Rule(usize),
}

pub(super) type Side = Vec<Symbol>;

#[derive(Clone)]
pub(super) struct Productions<'g> {
    origin: &'g Grammar,
    /// The right sides of each rule. A rule that was removed has none.
    pub sides: Vec<Vec<Side>>,
    pub start: usize,
    pub steps: Vec<Step>,
    /// Each rule's name, and the rule of the origin that it stems from.
    names: Vec<(Name, usize)>,
    taken: Set<Name>,
    /// How many names have been tried for the helpers of each rule of the origin.
    tried: Map<usize, usize>,
    work: usize,
    bytes: usize,
}

impl<'g> Productions<'g> {
    pub(super) fn of(origin: &'g Grammar) -> Self {
        let symbol = |id: &usize| match origin.nodes[*id].it {
            Expression::Terminal(terminal) => Some(Symbol::Terminal(terminal)),
            Expression::Nonterminal(rule) => Some(Symbol::Rule(rule)),
            _ => None,
        };
        let side = |id: &usize| origin.parts(*id).iter().filter_map(symbol).collect();
        let sides =
            origin.rules.iter().map(|rule| origin.parts(rule.body).iter().map(side).collect());
        Self {
            origin,
            sides: sides.collect(),
            start: 0,
            steps: Vec::new(),
            names: origin.nonterminals().map(Name::from).zip(0..).collect(),
            taken: origin.nonterminals().chain(origin.terminals()).map(Name::from).collect(),
            tried: Map::default(),
            work: 0,
            bytes: 0,
        }
    }

    pub(super) fn name(&self, rule: usize) -> String {
        angled(&self.names[rule].0)
    }

    /// A new rule, named after `parent`: `A'`, `A''`, `A_3` and so on.
    pub(super) fn helper(&mut self, parent: usize) -> usize {
        let root = self.names[parent].1;
        let (base, tried) = (&self.names[root].0, self.tried.entry(root).or_default());
        let name = loop {
            *tried += 1;
            let suffix = if *tried < 3 { "'".repeat(*tried) } else { format!("_{tried}") };
            let name = Name::from(format!("{base}{suffix}"));
            if self.taken.insert(name.clone()) {
                break name;
            }
        };
        self.names.push((name, root));
        self.sides.push(Vec::new());
        self.sides.len() - 1
    }

    pub(super) fn span(&self, rule: usize) -> Span {
        self.origin.rules[self.names[rule].1].name.span
    }

    pub(super) fn spend(&mut self, symbols: usize, rule: usize) -> Result<(), Refusal> {
        self.work += symbols;
        if self.work > MOST_WORK || self.bytes > limits::TEXT_BYTES {
            return Err(Refusal::new(
                "too-large",
                self.span(rule),
                "rewriting this rule makes the grammar too large",
            ));
        }
        Ok(())
    }

    /// Gives a rule these sides, each once.
    pub(super) fn set(&mut self, rule: usize, mut sides: Vec<Side>) {
        let mut seen = Set::default();
        sides.retain(|side| seen.insert(side.clone()));
        self.sides[rule] = sides;
    }

    pub(super) fn show(&self, side: &[Symbol]) -> String {
        let symbol = |it: &Symbol| match *it {
            Symbol::Terminal(terminal) => self.origin.show_terminal(terminal),
            Symbol::Rule(rule) => self.name(rule),
        };
        if side.is_empty() { EMPTY.into() } else { joined(side.iter().map(symbol), " ") }
    }

    pub(super) fn step(
        &mut self,
        action: String,
        changed: impl IntoIterator<Item = usize>,
    ) -> Result<(), Refusal> {
        let mut rules = Vec::new();
        for rule in changed {
            let length = |it: &Symbol| match *it {
                Symbol::Terminal(terminal) => self.origin.terminals[terminal].len(),
                Symbol::Rule(rule) => self.names[rule].0.len(),
            };
            let symbols = self.sides[rule].iter().flatten();
            self.bytes += self.names[rule].0.len() + symbols.clone().map(length).sum::<usize>();
            self.spend(symbols.count(), rule)?;
            let sides = joined(self.sides[rule].iter().map(|side| self.show(side)), " | ");
            rules.extend((!sides.is_empty()).then(|| format!("{} = {sides} .", self.name(rule))));
        }
        self.steps.push(Step { action, rules });
        Ok(())
    }

    /// The rules that are left: the start, and then each helper after the rule that it stems from.
    pub(super) fn grammar(&self) -> Grammar {
        let mut order =
            Vec::from_iter((0..self.sides.len()).filter(|it| !self.sides[*it].is_empty()));
        sort_by_key(&mut order, |rule| (*rule != self.start, self.names[*rule].1));
        let numbers: Map<usize, usize> = order.iter().copied().zip(0..).collect();
        let mut grammar = Grammar::default();
        for rule in order {
            let (name, root) = &self.names[rule];
            let (span, mut alternatives) = (self.origin.rules[*root].name.span, Vec::new());
            for side in &self.sides[rule] {
                let factors = side.iter().map(|symbol| {
                    let expression = match *symbol {
                        Symbol::Rule(rule) => Expression::Nonterminal(numbers[&rule]),
                        Symbol::Terminal(number) => {
                            let text = &self.origin.terminals[number];
                            let terminal = grammar.terminal(text);
                            if let Some(class) = self.origin.classes.get(&number) {
                                grammar.set_class(text, *class);
                            }
                            terminal
                        }
                    };
                    grammar.add(span, expression)
                });
                let sequence = Expression::Sequence(factors.collect());
                alternatives.push(grammar.add(span, sequence));
            }
            let body = grammar.add(span, Expression::Choice(alternatives));
            grammar.rules.push(Rule { name: span.holds(name.clone()), body });
        }
        grammar
    }
}
