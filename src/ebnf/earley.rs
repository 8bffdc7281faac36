//! Decides a sentence for any context-free grammar: Earley's algorithm, with Aycock and Horspool's
//! treatment of nullable rules.

use super::Recursion;
use super::grammar::{Expression, Grammar, Id};
use super::shortest::Shortest;
use crate::base::{Limit, Map, Name, Refusal, Set, Source, Span, abridged, limits, sort_by};

/// Attempts to add an item. Ambiguous grammars need up to the cube of the sentence's length.
const MOST_WORK: usize = 200_000_000;
const MOST_ITEMS: usize = 20_000_000;

/// What became of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parse {
    /// It is in the language. This is one of its parse trees, in preorder.
    Accepted(Vec<Branch>),
    /// It is not.
    #[non_exhaustive]
    Rejected {
        /// The first token that no sentence has after those before it, or the end of the text.
        span: Span,
        /// The terminals that could stand there.
        expected: Vec<Name>,
        /// Whether the sentence could end there.
        may_end: bool,
    },
    /// It would take too long to say, or the tree is too large.
    Limit(Limit),
}

/// A node of a parse tree. Options, repetitions and groups have none of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Branch {
    /// 0 for the root.
    pub depth: usize,
    /// The nonterminal or the terminal.
    pub symbol: Name,
    /// Which of the two it is.
    pub is_terminal: bool,
}

impl Parse {
    /// Whether the sentence is in the language.
    pub fn is_accepted(&self) -> bool {
        matches!(self, Self::Accepted(_))
    }
}

impl Grammar {
    /// Parses a text. At each place the longest terminal is taken; white space may separate them.
    pub fn parse(&self, sentence: &Source) -> Result<Parse, Refusal> {
        let (scanned, parser) = (self.scan(sentence)?, Earley::new(self)?);
        Ok(parser.run(&scanned.tokens, |at| scanned.spans[at]))
    }
}

impl Parse {
    /// A rejection as a located message.
    pub fn refusal(&self, sentence: &Source) -> Option<Refusal> {
        let Self::Rejected { span, expected, may_end } = self else { return None };
        let options = expected.iter().take(20).map(|terminal| super::quoted(terminal));
        let options: Vec<_> = options
            .chain((expected.len() > 20).then(|| "…".into()))
            .chain(may_end.then(|| "the end".into()))
            .collect();
        let found = match sentence.text().get(span.range()) {
            None | Some("") => "the end".into(),
            Some(token) => format!("`{}`", abridged(token)),
        };
        let message = match options[..] {
            [] => "the grammar has no sentence at all".into(),
            _ => format!("expected {}, but found {found}", options.join(" or ")),
        };
        Some(Refusal::new("not-a-sentence", *span, message))
    }
}

/// A production with a dot, and the first way in which it was reached.
#[derive(Clone, Copy)]
struct Item {
    rule: u32,
    production: u32,
    dot: u32,
    origin: u32,
    /// The item with the dot one further left.
    previous: u32,
    /// The finished item for the nonterminal before the dot, unless that was empty.
    child: Option<u32>,
}

pub(super) struct Earley {
    bnf: Grammar,
    shortest: Shortest,
    /// The rules from this number on are helpers.
    helpers: usize,
}

#[derive(Default)]
struct Chart {
    items: Vec<Item>,
    /// The items of the present position.
    seen: Set<(u32, u32, u32)>,
    /// For a position and a rule, the items there whose dot is before that rule.
    waiting: Map<(u32, u32), Vec<u32>>,
    work: usize,
}

impl Chart {
    fn add(&mut self, item: Item) {
        self.work += 1;
        if self.seen.insert((item.production, item.dot, item.origin)) {
            self.items.push(item);
        }
    }

    fn advance(&mut self, from: u32, child: Option<u32>) {
        let item = self.items[from as usize];
        self.add(Item { dot: item.dot + 1, previous: from, child, ..item });
    }
}

impl Earley {
    pub(super) fn new(grammar: &Grammar) -> Result<Self, Refusal> {
        let bnf = grammar.bnf(Recursion::Left)?;
        Ok(Self { shortest: Shortest::of(&bnf, &bnf.users()), bnf, helpers: grammar.rules.len() })
    }

    fn next(&self, item: &Item) -> Option<&Expression> {
        self.bnf
            .parts(item.production as usize)
            .get(item.dot as usize)
            .map(|id| &self.bnf.nodes[*id].it)
    }

    /// Productions that derive no sentence are left out, so that a failure shows at once.
    fn predict(&self, chart: &mut Chart, rule: usize, origin: u32) {
        for &id in self
            .bnf
            .parts(self.bnf.rules[rule].body)
            .iter()
            .filter(|id| self.shortest.length[**id].is_some())
        {
            chart.add(Item {
                rule: rule as u32,
                production: id as u32,
                dot: 0,
                origin,
                previous: 0,
                child: None,
            });
        }
    }

    pub(super) fn run(&self, tokens: &[usize], span_at: impl Fn(usize) -> Span) -> Parse {
        let (mut chart, mut first) = (Chart::default(), 0);
        self.predict(&mut chart, 0, 0);
        for position in 0.. {
            let (mut at, mut scans, mut whole) = (first, Vec::new(), None);
            while let Some(&item) = chart.items.get(at as usize) {
                match self.next(&item) {
                    Some(Expression::Terminal(terminal)) => scans.push((*terminal, at)),
                    Some(&Expression::Nonterminal(rule)) => {
                        let waiting = chart.waiting.entry((position, rule as u32)).or_default();
                        waiting.push(at);
                        if waiting.len() == 1 {
                            self.predict(&mut chart, rule, position);
                        }
                        if self.shortest.is_nullable(self.bnf.rules[rule].body) {
                            chart.advance(at, None);
                        }
                    }
                    _ => {
                        whole = whole.or((item.rule == 0 && item.origin == 0).then_some(at));
                        let key = (item.origin, item.rule);
                        if let Some(waiting) =
                            (item.origin < position).then(|| chart.waiting.remove(&key)).flatten()
                        {
                            waiting.iter().for_each(|parent| chart.advance(*parent, Some(at)));
                            chart.waiting.insert(key, waiting);
                        }
                    }
                }
                if chart.work > MOST_WORK || chart.items.len() > MOST_ITEMS {
                    return Parse::Limit(Limit::Work);
                }
                at += 1;
            }
            let token = tokens.get(position as usize);
            if let (None, Some(whole)) = (token, whole) {
                return self.tree(&chart.items, whole);
            }
            chart.seen.clear();
            first = at;
            scans
                .iter()
                .filter(|(terminal, _)| Some(terminal) == token)
                .for_each(|(_, item)| chart.advance(*item, None));
            if chart.items.len() == first as usize {
                sort_by(&mut scans, Ord::cmp);
                scans.dedup_by_key(|(terminal, _)| *terminal);
                let expected = scans
                    .iter()
                    .map(|(terminal, _)| self.bnf.terminals[*terminal].clone())
                    .collect();
                return Parse::Rejected {
                    span: span_at(position as usize),
                    expected,
                    may_end: whole.is_some(),
                };
            }
        }
        Parse::Limit(Limit::Work)
    }

    fn tree(&self, items: &[Item], whole: u32) -> Parse {
        enum Open {
            Finished(u32),
            /// A terminal, or a nonterminal that derives the empty word here.
            Symbol(Id),
        }
        let (mut tree, mut open, mut bytes) = (Vec::new(), vec![(0, Open::Finished(whole))], 0);
        while let Some((depth, next)) = open.pop() {
            let mut children = Vec::new();
            let rule = match next {
                Open::Finished(at) => {
                    let mut item = items[at as usize];
                    for &symbol in self.bnf.parts(item.production as usize).iter().rev() {
                        children.push(item.child.map_or(Open::Symbol(symbol), Open::Finished));
                        item = items[item.previous as usize];
                    }
                    item.rule as usize
                }
                Open::Symbol(id) => match self.bnf.nodes[id].it {
                    Expression::Nonterminal(rule) => {
                        let production = self.shortest.best[self.bnf.rules[rule].body];
                        children.extend(
                            self.bnf.parts(production).iter().rev().copied().map(Open::Symbol),
                        );
                        rule
                    }
                    Expression::Terminal(terminal) => {
                        tree.push(Branch {
                            depth,
                            symbol: self.bnf.terminals[terminal].clone(),
                            is_terminal: true,
                        });
                        continue;
                    }
                    _ => continue,
                },
            };
            let shown = rule < self.helpers;
            tree.extend(shown.then(|| Branch {
                depth,
                symbol: self.bnf.rules[rule].name.it.clone(),
                is_terminal: false,
            }));
            open.extend(children.into_iter().map(|child| (depth + usize::from(shown), child)));
            bytes += 8;
            if bytes > limits::TEXT_BYTES {
                return Parse::Limit(Limit::OutputSize);
            }
        }
        Parse::Accepted(tree)
    }
}
