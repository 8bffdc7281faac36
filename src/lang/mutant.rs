//! What a campaign needs of a language, above all planted bugs, which show what it would catch.
//! They work on the results of the reference code, which holds no switch for them.

use super::{Language, State};
use crate::base::{Address, Code, InstructionSet, Part, Report, Rule, Run, Stop, Value};
use crate::machine;

type Target<L> = <L as super::Compiler>::Machine;
type Linear<L> = machine::Linear<Target<L>>;
type Step<L> = fn(&Target<L>, &Linear<L>, &mut State<L>, &mut Run) -> Result<Rule, Stop>;

/// What differential testing needs to know of a language.
pub trait Tested: Language {
    /// The steps after which the evaluator gives up on a generated program.
    const PATIENCE: u64;
    /// Whether the machine may do anything from the point where the evaluator is stuck.
    const STUCK_IS_UNDEFINED: bool = false;
    /// Whether programs print free text, and not just one value a line.
    const PRINTS_TEXT: bool = false;
    /// The file in which the compiler of `--cc` gets the text of [`as_c`](Self::as_c).
    const CC_FILE: &'static str = "program.c";
    /// The width of that compiler's integers.
    const CC_BITS: u64 = 32;

    /// The planted bugs that can show under these options.
    fn mutants(&self) -> Vec<Mutant<Self>>;

    /// The most steps that right code takes for a run that the evaluator has finished.
    fn budget(evaluated: &Report) -> u64;

    /// The same program in C, with a newline after each value, if the language is part of C.
    /// For a part of another language, it is the program in that one.
    fn as_c(&self, _program: &Self::Program) -> Option<String> {
        None
    }

    /// What goes wrong if a program is converted to another language and back.
    fn misconverted(&self, _program: &Self::Checked, _trial: &ConversionTrial) -> Option<String> {
        None
    }

    /// The number of statements or the like, by which a counterexample is judged.
    fn size(program: &Self::Program) -> usize;
}

/// How a campaign tries the conversions on a program.
#[derive(Debug)]
pub struct ConversionTrial<'t> {
    pub(crate) input: &'t [Value],
    pub(crate) bug: Option<(&'static str, Spoil)>,
    /// Whether the finding is to be shown, and so is worth making small.
    pub(crate) shrinks: bool,
}

type Spoil = fn(&str) -> String;

/// A named bug of a kind that students write.
#[non_exhaustive]
pub struct Mutant<L: Tested> {
    /// Its stable name.
    pub name: &'static str,
    /// What it does wrong.
    pub description: &'static str,
    pub(crate) plant: Plant<L>,
    /// Sets the options under which the faulty code is reached.
    pub(crate) needs: fn(&mut L),
}

/// Where a bug gets in.
pub(crate) enum Plant<L: Tested> {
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
    /// Changes the text of each conversion to the language with this extension.
    Conversion(&'static str, Spoil),
}

impl<L: Tested> Mutant<L> {
    /// `parser`, `translation`, `linearisation`, `machine` or `conversion`.
    pub fn stage(&self) -> &'static str {
        match self.plant {
            Plant::Syntax(_) => "parser",
            Plant::Equation(..) | Plant::Code(_) => "translation",
            Plant::Listing(_) => "linearisation",
            Plant::Step(_) => "machine",
            Plant::Conversion(..) => "conversion",
        }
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
            plant: $crate::lang::mutant::Plant::<$language>::$plant $arguments,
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
