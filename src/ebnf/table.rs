//! The LL(1) table, and the parser that it drives.

use std::collections::BTreeMap;

use super::grammar::{Expression, Grammar, Id};
use super::sets::Sets;
use super::{Parse, Recursion};
use crate::base::{Limit, Name, Refusal, Source, Span, abridged, joined, limits};

/// Rows times columns, and also the entries of all cells.
const MOST_CELLS: usize = 2_000_000;

/// For each nonterminal and lookahead, the productions that it predicts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// Those of the rules that can be reached, with brackets replaced as by [`Recursion::Right`].
    pub productions: Vec<String>,
    /// The columns. One more, the last, is for the end of the input.
    pub terminals: Vec<Name>,
    /// Each nonterminal with its cells, which hold indices of productions. Several are a conflict.
    pub rows: Vec<(Name, Vec<Vec<usize>>)>,
    /// The nonterminals that derive something that starts with them.
    pub left_recursive: Vec<Name>,
    /// As [`Analysis::is_ll1`](super::Analysis::is_ll1) says.
    pub is_ll1: bool,
    bnf: Grammar,
    /// The row of each rule, and the right side of each production.
    places: BTreeMap<usize, usize>,
    sides: Vec<Id>,
}

/// A configuration of the table-driven parser, and what it does there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// The top comes first, and `$` last.
    pub stack: String,
    /// The tokens that are left, and `$`.
    pub input: String,
    /// A production, `match` and a terminal, `accept` or `error`.
    pub action: String,
}

impl Grammar {
    /// The LL(1) table, conflicts included.
    pub fn table(&self) -> Result<Table, Refusal> {
        let bnf = self.bnf(Recursion::Right)?;
        let (sets, end) = (Sets::of(&bnf)?, bnf.terminals.len());
        let (mut productions, mut rows, mut sides) = (Vec::new(), Vec::new(), Vec::new());
        let (mut places, mut left_recursive, mut size) = (BTreeMap::new(), Vec::new(), 0);
        let mut is_ll1 = true;
        for (number, rule) in bnf.rules.iter().enumerate().filter(|it| sets.reachable[it.1.body]) {
            let (mut cells, mut nullables) = (vec![Vec::new(); end + 1], 0);
            for &side in bnf.parts(rule.body) {
                let is_nullable = sets.shortest.is_nullable(side);
                let follow = if is_nullable { sets.follow(rule.body) } else { &[] };
                for token in sets.first(side).iter().chain(follow) {
                    let cell: &mut Vec<usize> = &mut cells[*token as usize];
                    cell.extend((cell.last() != Some(&sides.len())).then_some(sides.len()));
                    size += 1;
                }
                if size + (rows.len() + 1) * end > MOST_CELLS {
                    let message = format!("the table has more than {MOST_CELLS} cells and entries");
                    return Err(Refusal::new("too-large", rule.name.span, message));
                }
                nullables += usize::from(is_nullable);
                productions.push(format!("{} → {}", abridged_name(&bnf, number), bnf.show(side)));
                sides.push(side);
            }
            left_recursive.extend(sets.left_recursive[rule.body].then(|| rule.name.it.clone()));
            is_ll1 &= nullables < 2 && cells.iter().all(|cell| cell.len() < 2);
            places.insert(number, rows.len());
            rows.push((rule.name.it.clone(), cells));
        }
        is_ll1 &= left_recursive.is_empty();
        let terminals = bnf.terminals.clone();
        Ok(Table { productions, terminals, rows, left_recursive, is_ll1, bnf, places, sides })
    }
}

/// A name, and whether it is a terminal.
pub(crate) type Symbol = (Name, bool);

impl Table {
    /// The left and the right side of each production.
    pub(crate) fn symbols(&self) -> Vec<(Name, Vec<Symbol>)> {
        let symbol = |id: &Id| match self.bnf.nodes[*id].it {
            Expression::Terminal(it) => Some((self.bnf.terminals[it].clone(), true)),
            Expression::Nonterminal(it) => Some((self.bnf.rules[it].name.it.clone(), false)),
            _ => None,
        };
        let rules = self.places.keys().map(|number| &self.bnf.rules[*number]);
        let sides =
            rules.flat_map(|rule| self.bnf.parts(rule.body).iter().map(move |side| (rule, side)));
        sides
            .map(|(rule, side)| {
                (rule.name.it.clone(), self.bnf.parts(*side).iter().filter_map(symbol).collect())
            })
            .collect()
    }
}

/// A name is repeated for each of its productions, so a huge one is cut.
fn abridged_name(grammar: &Grammar, rule: usize) -> String {
    let name = &grammar.rules[rule].name;
    if name.len() > 200 { abridged(name) } else { grammar.name(rule) }
}

impl Table {
    /// The moves on a sentence, and why it is not accepted, if so. The grammar must be LL(1).
    pub fn moves(&self, sentence: &Source) -> Result<(Vec<Move>, Option<Parse>), Refusal> {
        let (bnf, end) = (&self.bnf, self.terminals.len());
        if !self.is_ll1 {
            let message = "the grammar is not LL(1), so its table drives no parser";
            return Err(Refusal::new("not-ll1", Span::default(), message));
        }
        let scanned = bnf.scan(sentence)?;
        let written = |at: usize| &sentence.text()[scanned.spans[at].range()];
        let show = |it: &Expression| match it {
            Expression::Terminal(terminal) => bnf.show_terminal(*terminal),
            Expression::Nonterminal(rule) => bnf.name(*rule),
            _ => String::new(),
        };
        let (mut stack, mut moves, mut at, mut bytes) =
            (vec![&Expression::Nonterminal(0)], Vec::new(), 0, 0);
        loop {
            if moves.len() == limits::TRACE_ROWS || bytes > limits::TEXT_BYTES / 4 {
                return Ok((moves, Some(Parse::Limit(Limit::OutputSize))));
            }
            let shown = joined(stack.iter().rev().map(|it| show(it)).chain(["$".into()]), " ");
            let input = joined((at..scanned.tokens.len()).map(written).chain(["$"]), " ");
            bytes += shown.len() + input.len();
            let mut note =
                |action| moves.push(Move { stack: shown.clone(), input: input.clone(), action });
            let token = scanned.tokens.get(at).copied().unwrap_or(end);
            let expected = match stack.pop() {
                None if token == end => {
                    note("accept".into());
                    return Ok((moves, None));
                }
                Some(top @ Expression::Terminal(terminal)) if *terminal == token => {
                    note(format!("match {}", show(top)));
                    at += 1;
                    continue;
                }
                Some(Expression::Nonterminal(rule)) => {
                    let cells = &self.rows[self.places[rule]].1;
                    if let Some(&production) = cells.get(token).and_then(|cell| cell.first()) {
                        note(self.productions[production].clone());
                        stack.extend(
                            bnf.parts(self.sides[production])
                                .iter()
                                .rev()
                                .map(|id| &bnf.nodes[*id].it),
                        );
                        continue;
                    }
                    (0..=end).filter(|column| !cells[*column].is_empty()).collect()
                }
                Some(Expression::Terminal(terminal)) => vec![*terminal],
                _ => vec![end],
            };
            note("error".into());
            let may_end = expected.contains(&end);
            let expected =
                expected.iter().filter_map(|it| self.terminals.get(*it).cloned()).collect();
            return Ok((
                moves,
                Some(Parse::Rejected { span: scanned.spans[at], expected, may_end }),
            ));
        }
    }
}
