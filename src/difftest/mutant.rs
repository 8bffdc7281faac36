//! Planted bugs, which show what a campaign would catch. They work on the results of the
//! reference code, which holds no switch for them.

use std::sync::atomic::AtomicBool;

use super::{Campaign, CampaignError, Counterexample, Tested};
use crate::base::{Address, Code, InstructionSet, Part, Rule, Run, Stop};
use crate::lang::Compiler;
use crate::machine::Machine;

type Target<L> = <L as Compiler>::Machine;
type Linear<L> = <Target<L> as InstructionSet>::Instruction<usize>;
type State<L> = <Target<L> as Machine>::State;
type Step<L> = fn(&Target<L>, &Linear<L>, &mut State<L>, &mut Run) -> Result<Rule, Stop>;

/// A named bug of a kind that students write.
#[non_exhaustive]
pub struct Mutant<L: Tested> {
    /// Its stable name.
    pub name: &'static str,
    /// What it does wrong.
    pub description: &'static str,
    pub(super) plant: Plant<L>,
    /// Sets the options under which the faulty code is reached.
    pub(super) needs: fn(&mut L),
}

/// Where a bug gets in.
pub(super) enum Plant<L: Tested> {
    /// Changes what the parser gives, for the programs that go through it.
    Syntax(fn(&mut L::Program)),
    /// Changes the right side of one equation, wherever it is applied.
    Equation(Rule, fn(&mut Vec<Part<Target<L>>>)),
    /// Changes the code with abstract addresses.
    Code(fn(&mut Code<Target<L>>)),
    /// Changes the linear code.
    Listing(fn(&mut Vec<Linear<L>>)),
    /// Stands in for the machine's `step`.
    Step(Step<L>),
}

/// How a mutant fared.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Kill {
    /// The programs tried, the fatal one included.
    pub programs: u64,
    /// What killed it, or `None` if it survived.
    pub counterexample: Option<Counterexample>,
}

impl<L: Tested> Mutant<L> {
    /// `parser`, `translation`, `linearisation` or `machine`.
    pub fn stage(&self) -> &'static str {
        match self.plant {
            Plant::Syntax(_) => "parser",
            Plant::Equation(..) | Plant::Code(_) => "translation",
            Plant::Listing(_) => "linearisation",
            Plant::Step(_) => "machine",
        }
    }

    /// Runs a campaign with this bug planted, until the first disagreement.
    pub fn hunt(&self, language: &L, campaign: &Campaign) -> Result<Kill, CampaignError> {
        let campaign = Campaign { fail_fast: true, ..campaign.clone() };
        let mut language = language.clone();
        (self.needs)(&mut language);
        let summary = campaign.run_on(&language, Some(self), &AtomicBool::new(false), |_| {})?;
        Ok(Kill { programs: summary.programs, counterexample: summary.counterexample })
    }
}

impl<L: Tested> std::fmt::Debug for Mutant<L> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Mutant").field("name", &self.name).finish_non_exhaustive()
    }
}

/// A table of mutants: name, description and where the bug gets in.
macro_rules! mutants {
    ($language:ty; $($name:literal $description:literal $plant:ident $arguments:tt,)+) => {
        vec![$(Mutant {
            name: $name,
            description: $description,
            plant: super::mutant::Plant::<$language>::$plant $arguments,
            needs: |_| {},
        },)+]
    };
}
pub(super) use mutants;

/// The instructions that stand directly on the right side of an equation.
pub(super) fn instructions<S: InstructionSet>(
    parts: &mut [Part<S>],
) -> impl DoubleEndedIterator<Item = &mut S::Instruction<Address>> {
    parts.iter_mut().filter_map(|part| match part {
        Part::Instruction(instruction) => Some(instruction),
        _ => None,
    })
}

/// Replaces one instruction by another on the right side of an equation.
pub(super) fn replace<S: InstructionSet>(
    parts: &mut [Part<S>],
    right: S::Instruction<Address>,
    wrong: S::Instruction<Address>,
) {
    instructions(parts).filter(|it| **it == right).for_each(|it| *it = wrong.clone());
}

/// Drops the instructions on the right side of an equation that are `lost`.
pub(super) fn lose<S: InstructionSet>(
    parts: &mut Vec<Part<S>>,
    lost: impl Fn(&S::Instruction<Address>) -> bool,
) {
    parts.retain(|part| !matches!(part, Part::Instruction(instruction) if lost(instruction)));
}

/// Replaces each target, given the index of its instruction.
pub(super) fn retarget<S: InstructionSet>(
    listing: &mut [S::Instruction<usize>],
    wrong: impl Fn(usize, usize) -> usize,
) {
    for (index, instruction) in listing.iter_mut().enumerate() {
        *instruction = S::retarget(instruction, |target| wrong(index + S::FIRST, *target));
    }
}
