//! Makes a failing case small while it keeps failing in the same way.

use super::Tested;
use crate::base::{Map, Source, Value, variants};
use crate::lang::Case;

/// The well-formed cases that are one step simpler.
///
/// Each has a smaller [`Tested::size`], or else a shorter text, or else one that sorts earlier, or
/// else a simpler input. So shrinking ends.
pub fn smaller<L: Tested>(
    language: &L,
    case: &Case<L::Program>,
) -> impl Iterator<Item = Case<L::Program>> + use<L> {
    candidates(language, case, 0, 0).map(|it| it.case)
}

struct Candidate<P> {
    /// The number of its edit, from which a search can go on.
    edit: usize,
    text: String,
    case: Case<P>,
}

/// The simpler cases from an edit on, that lose at least `cut` of the size.
fn candidates<L: Tested>(
    language: &L,
    case: &Case<L::Program>,
    first_edit: usize,
    cut: usize,
) -> Box<dyn Iterator<Item = Candidate<L::Program>>> {
    let (language, Case { program, input }) = (language.clone(), case.clone());
    let (size, text) = (L::size(&program), language.print(&program));
    let inputs = variants(&input, |input, edit| {
        edit.remove(input, 0);
        for value in input {
            if let Value::Int(z) = value {
                edit.replace(z, z.smaller());
            }
        }
    });
    let edits = L::shrink(&program).enumerate().skip(first_edit);
    let bound = (size, text.len(), text.clone());
    let programs = edits.filter(move |(_, simpler)| cut == 0 || L::size(simpler) + cut <= size);
    // Going through the text makes sure that the saved counterexample is the tested one.
    let programs = programs.filter_map(move |(edit, simpler)| {
        let text = language.print(&simpler);
        let checked = language.read(&Source::new("", &text)).ok()?;
        let simpler = L::syntax(&checked);
        let measure = (L::size(simpler), text.len(), text);
        (measure < bound).then(|| (edit, measure.2, simpler.clone()))
    });
    // An edit that drops a read must drop its value too, or all later reads get other values.
    let programs = programs.flat_map(move |(edit, text, program)| {
        let dropped = (0..input.len().min(8)).map(|at| [&input[..at], &input[at + 1..]].concat());
        let inputs: Vec<_> = [input.clone()].into_iter().chain(dropped).collect();
        let with = move |input| Case { program: program.clone(), input };
        inputs.into_iter().map(with).map(move |case| Candidate { edit, text: text.clone(), case })
    });
    let inputs = inputs.take(if cut == 0 { usize::MAX } else { 0 }).map(move |input| Candidate {
        edit: 0,
        text: text.clone(),
        case: Case { program: program.clone(), input },
    });
    Box::new(programs.chain(inputs))
}

/// Says of each case, given with its text, whether it fails. `None` ends the search.
pub(super) type Fails<'f, P> = &'f mut dyn FnMut(&[(&str, &Case<P>)]) -> Option<Vec<bool>>;

/// Takes simpler cases for as long as one fails, and tries none twice. Says whether it got to the end.
///
/// If tries are dear, they are made on `width` programs at once, and the largest cuts come first.
/// The result does not depend on `width`.
pub(super) fn shrink<L: Tested>(
    language: &L,
    mut case: Case<L::Program>,
    width: Option<usize>,
    fails: Fails<L::Program>,
) -> (Case<L::Program>, bool) {
    let mut known: Map<(String, Vec<Value>), bool> = Map::default();
    let key = |it: &Candidate<L::Program>| (it.text.clone(), it.case.input.clone());
    let mut cut = width.map_or(0, |_| L::size(&case.program) / 2);
    // After a success the search goes on where it was, since what failed before mostly fails again.
    let mut first_edit = 0;
    loop {
        let mut rest = candidates(language, &case, first_edit, cut).peekable();
        let found = loop {
            let (mut batch, mut programs) = (Vec::<Candidate<_>>::new(), 0);
            while let Some(next) = rest.peek() {
                if known.get(&key(next)) == Some(&false) {
                    rest.next();
                    continue;
                }
                let is_new = |last: &Candidate<_>| width.is_none() || last.text != next.text;
                programs += usize::from(batch.last().is_none_or(is_new));
                if programs > width.unwrap_or(1) {
                    break;
                }
                batch.extend(rest.next());
            }
            let open = Vec::from_iter(batch.iter().filter(|it| !known.contains_key(&key(it))));
            let tries = Vec::from_iter(open.iter().map(|it| (it.text.as_str(), &it.case)));
            let Some(failed) = fails(&tries) else { return (case, false) };
            // Two edits may give the same case, and a program's tries end at its first failure.
            for (candidate, failed) in open.into_iter().zip(failed) {
                *known.entry(key(candidate)).or_default() |= failed;
            }
            let ended = batch.is_empty();
            match batch.into_iter().find(|it| known.get(&key(it)) == Some(&true)) {
                None if !ended => {}
                found => break found,
            }
        };
        match found {
            Some(simpler) => (first_edit, case) = (simpler.edit.saturating_sub(2), simpler.case),
            None if cut > 0 => (first_edit, cut) = (0, (cut / 2).min(L::size(&case.program) / 2)),
            None if first_edit > 0 => first_edit = 0,
            None => return (case, true),
        }
    }
}
