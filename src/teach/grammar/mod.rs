//! Exercises on grammars: first and follow sets, and the LL(1) table.

mod draw;
mod sets;
mod table;

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::{Answer, Grade};
use crate::base::{EMPTY, Name, Refusal, Set, Source, joined, sort_by_key};
use crate::ebnf::{Grammar, Recursion, Symbol, Table};
use crate::render::Block;
pub(crate) use draw::exercise;

const END: &str = "$";

type Cells = Vec<String>;
type Members = BTreeSet<String>;

/// A grammar as a task.
pub(crate) struct Task {
    table: Table,
    terminals: Set<String>,
    productions: Vec<(Name, Vec<Symbol>)>,
    /// The first and the follow set of each nonterminal, those that stand for brackets included.
    sets: IndexMap<String, [Members; 2]>,
    /// The nonterminals that are written and can be reached.
    asked: Vec<String>,
}

impl Task {
    pub(crate) fn new(grammar: &Grammar) -> Result<Self, Refusal> {
        let (table, analysis) = (grammar.table()?, grammar.bnf(Recursion::Right)?.analyse()?);
        let members = |names: &[Name], more: Option<&str>| {
            names.iter().map(|it| it.as_str()).chain(more).map(String::from).collect()
        };
        let sets = analysis.rules.iter().filter(|it| it.reachable).map(|it| {
            let first = members(&it.first, it.nullable.then_some(EMPTY));
            (it.name.to_string(), [first, members(&it.follow, it.endable.then_some(END))])
        });
        let sets: IndexMap<_, _> = sets.collect();
        let asked =
            grammar.nonterminals().filter(|it| sets.contains_key(*it)).map(String::from).collect();
        let terminals = table.terminals.iter().map(ToString::to_string).collect();
        Ok(Self { productions: table.symbols(), table, terminals, sets, asked })
    }

    pub(crate) fn grade(&self, answer: &Source, form: Answer) -> Grade {
        if let Err(refusal) = answer.readable() {
            return Grade::refused(&refusal, answer);
        }
        let text = super::readable_text(answer);
        if form == Answer::FirstFollow { self.grade_sets(&text) } else { self.grade_table(&text) }
    }

    pub(crate) fn solution(&self, form: Answer) -> Block {
        Block::Table(self.rows(form))
    }

    /// The header, and a row for each nonterminal.
    fn rows(&self, form: Answer) -> Vec<Vec<String>> {
        let row = |name: &str, cells: Vec<String>| [vec![name.into()], cells].concat();
        if form == Answer::FirstFollow {
            let rows =
                self.asked.iter().map(|name| row(name, self.sets[name].iter().map(show).collect()));
            return [row("", vec!["first".into(), "follow".into()])]
                .into_iter()
                .chain(rows)
                .collect();
        }
        let mut columns = Vec::from_iter(self.columns().enumerate());
        sort_by_key(&mut columns, |(_, name)| (*name == END, *name));
        let header = row("", columns.iter().map(|(_, name)| (*name).into()).collect());
        let rows = self.table.rows.iter().map(|(name, cells)| {
            row(name, columns.iter().map(|(at, _)| self.show_cell(&cells[*at])).collect())
        });
        [header].into_iter().chain(rows).collect()
    }

    fn columns(&self) -> impl Iterator<Item = &str> {
        self.table.terminals.iter().map(|it| it.as_str()).chain([END])
    }

    fn show_cell(&self, productions: &[usize]) -> String {
        let side = |at: &usize| match &self.productions[*at].1[..] {
            [] => EMPTY.into(),
            symbols => joined(symbols.iter().map(|(name, _)| name), " "),
        };
        joined(productions.iter().map(side), " / ")
    }

    /// A member of a set or the head of a column, in our spelling.
    fn member(&self, word: &str) -> String {
        let bare = word.trim_matches(['"', '\'']);
        match word {
            _ if self.terminals.contains(word) => word,
            _ if self.terminals.contains(bare) => bare,
            "#" | "EOF" | "eof" | "⊣" => END,
            "λ" | "?" => EMPTY,
            _ if crate::base::is_empty_sign(word) => EMPTY,
            _ => word,
        }
        .into()
    }
}

fn show(members: &Members) -> String {
    // The end of the input comes last, as the empty word does by itself.
    let (end, others): (Vec<_>, Vec<_>) = members.iter().partition(|it| *it == END);
    format!("{{{}}}", joined(others.into_iter().chain(end), ", "))
}

/// The cells of each line below the first line for which `is_header` holds, with the line's number.
fn table_in(
    text: &str,
    is_header: impl Fn(&[String]) -> bool,
) -> Option<(Cells, Vec<(usize, Cells)>)> {
    let mut starts = text
        .lines()
        .enumerate()
        .flat_map(|line| ['|', '\t', ';', ','].map(|separator| (line, separator)));
    let ((at, header), separator) = starts
        .find(|((_, line), it)| line.contains(*it) && is_header(&super::sheet::cells(line, *it)))?;
    let rows = text
        .lines()
        .zip(1..)
        .skip(at + 1)
        .map(|(text, line)| (line, super::sheet::cells(text, separator)));
    Some((super::sheet::cells(header, separator), rows.collect()))
}
