//! Draws grammars that are fit for paper. A seed must give the same one in every release.

use super::Task;
use crate::base::{Dice, EMPTY, Options, Set, Source};
use crate::ebnf::{Grammar, Notation};
use crate::render::{Block, Form};
use crate::teach::exercise::Parts;
use crate::teach::{Answer, Exercise, Order, Topic};

pub(crate) fn exercise(order: Order) -> Option<Exercise> {
    let level = usize::from(order.level.unwrap_or(1));
    let expect =
        if order.topic == Topic::FirstFollow { Answer::FirstFollow } else { Answer::Ll1Table };
    let (text, task) = order.first(|dice| {
        let text = draft(level, dice)?;
        let grammar = Grammar::read(&Source::printed(text.clone()), Notation::default()).ok()?;
        let rules = grammar.analyse().ok()?.rules;
        rules.iter().all(|it| it.reachable && it.productive && !it.left_recursive).then_some(())?;
        let task = Task::new(&grammar).ok()?;
        let members: usize = task.sets.values().flatten().map(|set| set.len()).sum();
        let conflicts =
            task.table.rows.iter().flat_map(|row| &row.1).filter(|it| it.len() > 1).count();
        // The last level's table shows why its grammar is not LL(1).
        let has_its_conflicts =
            expect == Answer::FirstFollow || conflicts == usize::from(level == 3);
        (has_its_conflicts && [11..=14, 18..=22, 26..=31][level - 1].contains(&members))
            .then_some((text, task))
    })?;
    let rows = task.rows(expect);
    let mut form = Form::blank(rows[0].iter().map(String::as_str), rows.len() - 1);
    form.rows.iter_mut().zip(&rows).for_each(|(blank, row)| blank[0].clone_from(&row[0]));
    // Columns of equal width give nothing away.
    form.widths =
        [vec![2], vec![if expect == Answer::FirstFollow { 24 } else { 9 }; rows[0].len() - 1]]
            .concat();
    let parts = Parts {
        question: order.topic.question(order.tongue, false).into(),
        task: (Block::Verbatim(text), "bnf"),
        solution: task.solution(expect),
        form,
        input: None,
        expect,
        more: Options::default(),
    };
    Some(Order { level: Some(level as u8), ..order }.exercise(parts, "#", &Options::default()))
}

/// As many of the nonterminals after the start as the level says have an empty alternative.
fn draft(level: usize, dice: &mut Dice) -> Option<String> {
    let (names, terminals) =
        (&["S", "A", "B", "C", "D"][..level + 2], &["a", "b", "c", "d", "e"][..level + 2]);
    let (mut text, mut used, unused) = (String::new(), Set::default(), dice.below(level + 1) + 1);
    for (at, name) in names.iter().enumerate() {
        let mut side = |dice: &mut Dice| {
            let symbol = |place: usize, dice: &mut Dice| match dice
                .chance(if place == 0 && at > 0 { 25 } else { 55 })
            {
                true => dice.pick(&names[1..]),
                false => dice.pick(terminals),
            };
            let symbols = Vec::from_iter(
                (0..dice.between(if at == 0 { 2 } else { 1 }, 3)).map(|place| symbol(place, dice)),
            );
            used.extend(symbols.iter().copied());
            Some(symbols.join(" ")).filter(|_| symbols.array_windows().all(|[a, b]| a != b))
        };
        let first = side(dice)?;
        let second = if at == 0 || at == unused { side(dice)? } else { EMPTY.into() };
        (first != second).then_some(())?;
        text += &format!("{name} -> {first} | {second}\n");
    }
    terminals.iter().all(|it| used.contains(it)).then_some(text)
}
