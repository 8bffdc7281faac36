//! Makes a failing case small while it keeps failing in the same way.

use super::Tested;
use crate::base::{Value, variants};
use crate::lang::Case;

/// The well-formed cases that are one step simpler.
///
/// Each has a smaller [`Tested::size`], or else a shorter text, or else one that sorts earlier, or
/// else a simpler input. So shrinking ends.
pub fn smaller<L: Tested>(
    language: &L,
    case: &Case<L::Program>,
) -> impl Iterator<Item = Case<L::Program>> + use<L> {
    let (language, Case { program, input }) = (language.clone(), case.clone());
    let inputs = variants(&input, |input, edit| {
        edit.remove(input, 0);
        for value in input {
            if let Value::Int(z) = value {
                edit.replace(z, z.smaller());
            }
        }
    });
    let measure = |program: &L::Program, text: String| (L::size(program), text.len(), text);
    let bound = measure(&program, language.print(&program));
    // Going through the text makes sure that the saved counterexample is the tested one.
    let programs = L::shrink(&program).filter_map(move |simpler| {
        let text = language.print(&simpler);
        let checked = language.read(&crate::Source::new("", &text)).ok()?;
        let simpler = L::syntax(&checked);
        (measure(simpler, text) < bound).then(|| simpler.clone())
    });
    // An edit that drops a read must drop its value too, or all later reads get other values.
    let programs = programs.flat_map(move |program| {
        let dropped = (0..input.len().min(8)).map(|at| [&input[..at], &input[at + 1..]].concat());
        let inputs: Vec<_> = [input.clone()].into_iter().chain(dropped).collect();
        inputs.into_iter().map(move |input| Case { program: program.clone(), input })
    });
    programs.chain(inputs.map(move |input| Case { program: program.clone(), input }))
}

/// Takes simpler cases for as long as one `fails`. `None` from `fails` ends the search.
pub(super) fn shrink<L: Tested>(
    language: &L,
    mut case: Case<L::Program>,
    mut fails: impl FnMut(&Case<L::Program>) -> Option<bool>,
) -> Case<L::Program> {
    // After a success the search goes on where it was, since what failed before mostly fails again.
    let mut skip = 0;
    loop {
        let mut candidates = smaller(language, &case).enumerate().skip(skip);
        let found = candidates.find_map(|(at, simpler)| match fails(&simpler) {
            Some(false) => None,
            Some(true) => Some(Some((at, simpler))),
            None => Some(None),
        });
        match found {
            Some(Some((at, simpler))) => (skip, case) = (at.saturating_sub(16), simpler),
            None if skip > 0 => skip = 0,
            _ => return case,
        }
    }
}
