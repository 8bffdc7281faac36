//! Draws programs that are fit for paper.
//!
//! A seed must give the same exercise in every release. So the drafts come from a language's
//! templates and not from its campaign's generator, and the sieve here must stay as it is.

use std::ops::RangeInclusive;

use crate::base::{
    Dice, Draft, Limits, Listing, Outcome, Run, Set, Source, Templates, Value, seeded_bytes,
};
use crate::lang::{Listed, configure};
use crate::machine::{Conduct, Machine, Role, Trace};

/// The drafts fall into so many classes, and a seed takes one of its own. So neighbouring seeds differ.
const CLASSES: u64 = 128;
const LIMITS: Limits = Limits { steps: 600, integer_bits: 16, cells: 256, call_depth: 64 };
/// No number in a trace is larger.
const LARGEST: u64 = 200;

/// Gives `attempt` the dice of one try after another. `salt` keeps the kinds and levels apart.
pub(super) fn first<T>(
    seed: u64,
    salt: u64,
    attempts: u64,
    mut attempt: impl FnMut(&mut Dice) -> Option<T>,
) -> Option<T> {
    (0..attempts).find_map(|number| {
        let mut bytes = [0; 256];
        seeded_bytes(seed, salt << 32 | number, &mut bytes);
        attempt(&mut Dice::new(&bytes))
    })
}

/// By the hash function FNV-1a.
fn class(text: &str) -> u64 {
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    (hash >> 32) % CLASSES
}

/// A program, and what its code does on each small input.
pub(super) struct Drawn<L: Listed> {
    pub program: L::Checked,
    pub listing: Listing<L::Machine>,
    runs: Vec<(Vec<Value>, Seen)>,
}

type Seen = (Outcome, String, Option<Value>);

pub(super) struct Paper<'l, L> {
    pub language: &'l L,
    pub templates: Templates,
    pub level: u8,
    pub seed: u64,
}

impl<L: Listed> Paper<'_, L> {
    pub(super) fn has(&self, rule: &str) -> bool {
        self.templates.has(&format!("{rule}{}", self.level))
    }

    /// The bounds in a rule such as `code2`, or in `code2-name` if an option has that value.
    pub(super) fn range(&self, rule: &str) -> RangeInclusive<usize> {
        let (rule, options) = (format!("{rule}{}", self.level), configure::options(self.language));
        let special =
            options.iter().find_map(|(_, value)| self.templates.range(&format!("{rule}-{value}")));
        special.or_else(|| self.templates.range(&rule)).unwrap_or(0..=usize::MAX)
    }

    /// A draft without the likes of `x - x`.
    pub(super) fn draft(&self, rule: &str, dice: &mut Dice) -> Option<Draft> {
        let (rule, own) = (
            format!("{rule}{}", self.level),
            (0..8).fold(0, |seed, _| seed << 8 | dice.below(256) as u64),
        );
        let draft = first(own, 0, 4 * CLASSES, |dice| {
            Some(self.templates.draft(&rule, dice))
                .filter(|it| class(&it.text) == self.seed % CLASSES)
        })?;
        let words = Vec::from_iter(
            draft.text.split([' ', '\n', '(', ')', ';', ',']).filter(|it| !it.is_empty()),
        );
        let is_silly = |[a, op, b]: &[&str; 3]| {
            let is_number = |word: &str| word.parse::<u8>().is_ok();
            a == b && ["-", "/", "<", "<=", ">", ">=", "==", "!=", "/="].contains(op)
                || is_number(a)
                    && is_number(b)
                    && ["+", "-", "*", "<", "<=", ">", ">="].contains(op)
        };
        (!words.array_windows().any(is_silly))
            .then(|| Draft { text: self.language.spell_draft(&draft.text), ..draft })
    }

    /// A program of the level's size, which halts on all small inputs, and has nothing to spare.
    pub(super) fn program(&self, rule: &str, dice: &mut Dice) -> Option<Drawn<L>> {
        let draft = self.draft(rule, dice)?;
        let (program, listing) = self.compile(&draft.text)?;
        (rule != "program" || self.range("code").contains(&listing.instructions().len()))
            .then_some(())?;

        let unread =
            || self.language.run(&program, Run::new([1, 1]).with_limits(LIMITS)).unread.len();
        let reads = self.language.arity(&program).unwrap_or_else(|| 2 - unread()) as u32;
        let base: i64 = if reads == 1 { 10 } else { 7 };
        let (mut runs, mut reached) = (Vec::new(), Set::default());
        for code in 0..base.pow(reads) {
            let input =
                Vec::from_iter((0..reads).map(|place| Value::from(code / base.pow(place) % base)));
            let seen =
                self.run(&program, &listing, &input, |position| _ = reached.insert(position));
            (seen.0 == Outcome::Halted).then_some(())?;
            runs.push((input, seen));
        }
        // A scheme may put a jump where none arrives.
        let mut all = listing.instructions().iter().zip(listing.first()..);
        all.all(|(it, at)| reached.contains(&at) || L::Machine::role(it) == Role::Leaves)
            .then_some(())?;
        let drawn = Drawn { program, listing, runs };
        draft.holes.iter().all(|at| self.matters(&draft.text, *at, &drawn)).then_some(drawn)
    }

    fn compile(&self, text: &str) -> Option<(L::Checked, Listing<L::Machine>)> {
        let program = self.language.read(&Source::printed(text.into())).ok()?;
        let listing = self.language.compile(&program);
        Some((program, listing))
    }

    /// Whether another number or operator in this place would show in some run.
    fn matters(&self, text: &str, at: usize, drawn: &Drawn<L>) -> bool {
        let others = if text.as_bytes()[at].is_ascii_digit() { ["1", "7"] } else { ["+", "-"] };
        let mut changed = others
            .into_iter()
            .filter_map(|it| self.compile(&[&text[..at], it, &text[at + 1..]].concat()));
        changed.any(|(_, listing)| self.exposes(drawn, &listing).is_some())
    }

    /// A small input on which other code does something else.
    pub(super) fn exposes<'d>(
        &self,
        drawn: &'d Drawn<L>,
        other: &Listing<L::Machine>,
    ) -> Option<&'d [Value]> {
        let differs = |(input, seen): &&(Vec<Value>, Seen)| {
            self.run(&drawn.program, other, input, |_| ()) != *seen
        };
        drawn.runs.iter().find(differs).map(|(input, _)| &input[..])
    }

    fn run(
        &self,
        program: &L::Checked,
        listing: &Listing<L::Machine>,
        input: &[Value],
        mut visit: impl FnMut(usize),
    ) -> Seen {
        let (machine, mut run) =
            (self.language.machine(), Run::new(input.to_vec()).with_limits(LIMITS));
        let mut state = machine.start(&mut run);
        let (result, _) =
            crate::machine::audited(&machine, listing, &mut state, &mut run, |it, state, run| {
                visit(L::Machine::counter(state));
                machine.step(it, state, run)
            });
        let mut report = machine.report(listing, &state, run, result);
        self.language.observe(program, listing, &state, &mut report);
        (report.outcome, report.output, report.result)
    }

    /// One of the traces with small numbers and so many rows, that run through most of the code.
    pub(super) fn trace(
        &self,
        drawn: &Drawn<L>,
        rows: RangeInclusive<usize>,
        dice: &mut Dice,
    ) -> Option<(Vec<Value>, Trace)> {
        let machine = self.language.machine();
        let is_small = |cell: &String| {
            cell.split(|c: char| !c.is_ascii_digit())
                .flat_map(str::parse)
                .all(|n: u64| n <= LARGEST)
        };
        let mut fit = Vec::new();
        for (input, _) in &drawn.runs {
            let mut steps = 0;
            self.run(&drawn.program, &drawn.listing, input, |_| steps += 1);
            if rows.contains(&(steps + 1)) {
                let run = &mut Run::new(input.clone());
                let trace =
                    Trace::record(&machine, &drawn.listing, &mut machine.start(run), run, None);
                let reached = Set::from_iter(trace.rows.iter().map(|row| row.position)).len();
                let is_fit = 4 * reached >= 3 * drawn.listing.instructions().len()
                    && trace.rows.iter().flat_map(|row| &row.cells).all(is_small);
                fit.extend(is_fit.then(|| (input.clone(), trace)));
            }
        }
        (!fit.is_empty()).then(|| fit.swap_remove(dice.below(fit.len())))
    }
}
