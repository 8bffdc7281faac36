//! Code that is entered at several labels: a fragment's functions, which no `main` calls.

use crate::base::{Address, Code, Map, Part, sort_by_key};
use crate::machine::{Machine, Role};

/// The answer's functions in the order of `entries`, or what keeps them from being told apart.
pub(super) fn in_order<M: Machine>(code: &Code<M>, entries: &[Address]) -> Result<Code<M>, String> {
    let ranks: Map<&Address, usize> = entries.iter().zip(0..).collect();
    let (mut functions, mut runs_on) = (Vec::<(Option<usize>, Vec<Part<M>>)>::new(), Vec::new());
    for (call, part) in code.walk() {
        let (rank, copy) = match part {
            Part::Label(a) => (ranks.get(a).copied(), Part::Label(a.clone())),
            Part::Instruction(it) => (None, Part::Instruction(it.clone())),
            Part::Code(_) => continue,
        };
        if rank.is_some() || functions.is_empty() {
            functions.push((rank, Vec::new()));
            runs_on.push(true);
        }
        if let (Some((_, parts)), Some(runs_on)) = (functions.last_mut(), runs_on.last_mut()) {
            *runs_on = !matches!(&copy, Part::Instruction(it) if M::role(&M::retarget(it, |_| 0)) == Role::Leaves);
            parts.push(Part::Code(Code::new(call.clone(), vec![copy])));
        }
    }
    let defined: crate::base::Set<_> = functions.iter().filter_map(|(rank, _)| *rank).collect();
    if let Some((missing, _)) = entries.iter().zip(0..).find(|(_, rank)| !defined.contains(rank)) {
        return Err(format!(
            "no code has the label `{}`",
            crate::base::abridged(&missing.to_string())
        ));
    }
    if functions[0].0.is_none() {
        return Err("there is code before the first function's label".into());
    }
    if !functions.is_sorted_by_key(|(rank, _)| *rank) && runs_on.contains(&true) {
        return Err("the functions are in another order, and one does not end in a jump".into());
    }
    sort_by_key(&mut functions, |(rank, _)| *rank);
    Ok(Code::new(code.call().clone(), functions.into_iter().flat_map(|(_, parts)| parts).collect()))
}

/// The number of instructions before each entry, in the order of the code.
pub(super) fn places<M: Machine>(code: &Code<M>, entries: &[Address]) -> Vec<usize> {
    let (entries, mut count) = (crate::base::Set::from_iter(entries), 0);
    let place = |(_, part): (_, &Part<M>)| {
        count += usize::from(matches!(part, Part::Instruction(_)));
        matches!(part, Part::Label(a) if entries.contains(a)).then_some(count)
    };
    code.walk().filter_map(place).collect()
}
