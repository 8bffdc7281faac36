//! Grades an LL(1) table.

use super::{END, Task, table_in};
use crate::base::{EMPTY, Map, abridged, sort_by};
use crate::teach::{Grade, Slip, Verdict};

impl Task {
    pub(super) fn grade_table(&self, text: &str) -> Grade {
        // Of two columns with one head, the first counts.
        let places = |header: &[String]| {
            let heads = header.iter().enumerate().rev().filter(|(_, it)| !it.is_empty());
            Map::from_iter(heads.map(|(at, it)| (self.member(it), at)))
        };
        let is_header = |header: &[String]| {
            let places = places(header);
            self.columns().all(|it| it == END || places.contains_key(it))
        };
        let Some((header, lines)) = table_in(text, is_header) else {
            let columns = Vec::from_iter(self.columns().take(12)).join(" | ");
            return Grade::unreadable(format!(
                "write a table with a row for each nonterminal, under the header | {columns}"
            ));
        };
        let mut rows = Map::default();
        for (line, cells) in &lines {
            let name =
                cells.iter().find(|it| !it.is_empty()).filter(|it| self.sets.contains_key(*it));
            if let Some(name) =
                name.filter(|name| rows.insert(name.as_str(), (*line, cells)).is_some())
            {
                return Grade::unreadable(format!(
                    "line {line}: `{}` has two rows",
                    abridged(name)
                ));
            }
        }
        let (mut slips, mut size, mut is_blank) = (Vec::new(), 0, true);
        let by_head = places(&header);
        let mut places = Vec::from_iter(self.columns().map(|it| by_head.get(it).copied()));
        // In `Z -> S $` it is a terminal, and only a second such column is the end of the input.
        if let Some(end) = places.last_mut().filter(|_| self.terminals.contains(END)) {
            *end =
                header.iter().rposition(|it| self.member(it) == END).filter(|at| Some(*at) != *end);
        }
        for (name, cells) in &self.table.rows {
            let row = rows.get(name.as_str());
            let own = (0..self.productions.len()).filter(|at| self.productions[*at].0 == *name);
            let own = Vec::from_iter(own);
            for ((column, place), should) in self.columns().zip(&places).zip(cells) {
                let is = row.zip(*place).and_then(|((_, cells), at)| cells.get(at));
                let is = is.map_or("", String::as_str);
                let shown = self.show_cell(should);
                // Two productions may look alike, or hold a terminal that parts them in a cell.
                let is = if is == shown { is } else { self.unmarked(name, &own, is) };
                let is_right =
                    is == shown || self.read_cell(name, &own, is).as_ref() == Some(should);
                (size, is_blank) =
                    (size + usize::from(!should.is_empty()), is_blank && is.is_empty());
                let is_empty = |at: &usize| self.productions[*at].1.is_empty();
                slips.extend((!is_right).then(|| Slip {
                    line: row.map(|(line, _)| *line),
                    place: format!("[{name}, {column}]"),
                    is: abridged(is),
                    should: shown,
                    rule: Some(if should.iter().any(is_empty) || is.contains(EMPTY) {
                        "follow"
                    } else {
                        "first"
                    }),
                    subject: None,
                    weight: 1,
                }));
            }
        }
        let or_empty =
            |cell: &str| if cell.is_empty() { "empty".into() } else { format!("`{cell}`") };
        let sentence = |it: &Slip| {
            format!("{} is {} and should be {}", it.place, or_empty(&it.is), or_empty(&it.should))
        };
        match slips.is_empty() {
            true => Grade::new(Verdict::Right, format!("all {size} entries are right")),
            false if is_blank => Grade::unreadable("the table is not filled in"),
            false => Grade::of_slips(slips, size, sentence),
        }
    }

    /// A dash may stand for nothing, and `!` marks a conflict, unless they are part of a production.
    fn unmarked<'c>(&self, name: &str, own: &[usize], cell: &'c str) -> &'c str {
        let is_production = self.read_cell(name, own, cell).is_some();
        let bare = if is_production { cell } else { cell.trim_end_matches([' ', '!']) };
        let is_dash = bare.bytes().all(|it| it == b'-');
        if is_dash && !(is_production && self.terminals.contains(bare)) { "" } else { bare }
    }

    /// Which of the `own` productions of `name` are in a cell, each as its number, its right side or as a whole.
    fn read_cell(&self, name: &str, own: &[usize], cell: &str) -> Option<Vec<usize>> {
        let squeezed = |text: &str| text.replace([' ', '"', '\''], "");
        let one = |text: &str| {
            let side = ["->", "→", "::="].iter().find_map(|arrow| text.split_once(arrow));
            side.is_none_or(|(left, _)| left.trim() == name).then_some(())?;
            let side = squeezed(&self.member(side.map_or(text, |(_, side)| side).trim()));
            let mut own = own.iter().copied();
            own.clone()
                .find(|at| squeezed(&self.show_cell(&[*at])) == side)
                .or_else(|| own.find(|at| side.trim_matches(['(', ')']) == (at + 1).to_string()))
        };
        let mut all = match one(cell) {
            _ if cell.is_empty() => Vec::new(),
            Some(only) => vec![only],
            None => cell.split(['/', ',', ';']).map(one).collect::<Option<_>>()?,
        };
        sort_by(&mut all, Ord::cmp);
        Some(all)
    }
}
