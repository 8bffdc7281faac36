//! From abstract addresses to positions (*Linearisierung*), for any instruction set.

use super::code::SHALLOW;
use super::{Address, Call, Code, InstructionSet, Map, Part, Refusal, Rule, RuleSet, Span, rules};

rules! {
    NUMBER = "linearise.number",
    RECORD = "linearise.record",
    REPLACE = "linearise.replace",
}

/// The three steps of [`linearise`].
pub const LINEARISATION_RULES: &[Rule] = rule::ALL;

/// Numbered instructions whose jumps name positions: what a machine runs.
#[derive(Clone, Debug)]
pub struct Listing<S: InstructionSet> {
    first: usize,
    pub(crate) instructions: Vec<S::Instruction<usize>>,
    origins: Vec<(Rule, Span)>,
    rules: RuleSet,
    equations: RuleSet,
}

/// Numbers the instructions from `first` on, and replaces each address by the number it names.
///
/// # Errors
///
/// If a label is defined twice, or a target never. That cannot happen to a translation's result.
pub fn linearise<S: InstructionSet>(code: &Code<S>, first: usize) -> Result<Listing<S>, Refusal> {
    let mut numbering = Numbering::new(first);
    numbering.read(code);
    numbering.replace()
}

impl<S: InstructionSet> Code<S> {
    /// [`linearise`], for code that is not needed afterwards.
    pub(crate) fn into_listing(self) -> Result<Listing<S>, Refusal> {
        let mut numbering = Numbering::new(S::FIRST);
        numbering.consume(self, 0);
        numbering.replace()
    }
}

/// A listing whose targets are filled in once all labels are known.
struct Numbering<S: InstructionSet> {
    listing: Listing<S>,
    positions: Map<Address, usize>,
    /// The instructions that have targets, each with its index.
    jumps: Vec<(usize, S::Instruction<Address>)>,
    /// The first label that is defined again.
    twice: Option<(Address, Span)>,
}

impl<S: InstructionSet> Numbering<S> {
    fn new(first: usize) -> Self {
        let (instructions, origins) = (Vec::with_capacity(256), Vec::with_capacity(256));
        let (rules, equations) = Default::default();
        Self {
            listing: Listing { first, instructions, origins, rules, equations },
            positions: Map::with_capacity_and_hasher(56, Default::default()),
            jumps: Vec::with_capacity(64),
            twice: None,
        }
    }

    fn read(&mut self, code: &Code<S>) {
        self.listing.equations.insert(code.call().rule);
        for (call, part) in code.walk() {
            match part {
                Part::Instruction(instruction) => self.number(instruction.clone(), call),
                Part::Label(a) => self.record(a.clone(), call),
                Part::Code(inner) => self.listing.equations.insert(inner.call().rule),
            }
        }
    }

    /// Like `read`, and drops each part at once, which saves a second way through the tree.
    fn consume(&mut self, code: Code<S>, depth: usize) {
        if depth == SHALLOW {
            return self.read(&code);
        }
        let (mut call, mut parts) = code.into_sides();
        // Most equations have a single call on their right side, which needs no recursion.
        while parts.len() == 1
            && let Some(Part::Code(inner)) = parts.pop_if(|it| matches!(it, Part::Code(_)))
        {
            self.listing.equations.insert(call.rule);
            (call, parts) = inner.into_sides();
        }
        self.listing.equations.insert(call.rule);
        for part in parts {
            match part {
                Part::Instruction(instruction) => self.number(instruction, &call),
                Part::Label(a) => self.record(a, &call),
                Part::Code(inner) => self.consume(inner, depth + 1),
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(&mut self, instruction: S::Instruction<Address>, call: &Call) {
        let (Listing { instructions, origins, rules, .. }, mut jumps) = (&mut self.listing, false);
        rules.insert(rule::NUMBER);
        instructions.push(S::retarget(&instruction, |_| {
            jumps = true;
            0
        }));
        if jumps {
            self.jumps.push((origins.len(), instruction));
        }
        origins.push((call.rule, call.span));
    }

    fn record(&mut self, a: Address, call: &Call) {
        self.listing.rules.insert(rule::RECORD);
        let position = self.listing.first.saturating_add(self.listing.origins.len());
        if self.positions.insert(a.clone(), position).is_some() {
            self.twice.get_or_insert((a, call.span));
        }
    }

    fn replace(self) -> Result<Listing<S>, Refusal> {
        let Self { mut listing, positions, jumps, twice } = self;
        if let Some((a, span)) = twice {
            let message = format!("the label `{a}` is defined twice");
            return Err(Refusal::new("duplicate-label", span, message));
        }
        let mut undefined = None;
        for (at, jump) in &jumps {
            listing.rules.insert(rule::REPLACE);
            listing.instructions[*at] = S::retarget(jump, |a: &Address| {
                a.as_absolute().or_else(|| positions.get(a).copied()).unwrap_or_else(|| {
                    undefined.get_or_insert((a.clone(), listing.origins[*at].1));
                    0
                })
            });
        }
        if let Some((a, span)) = undefined {
            let message = format!("no instruction has the label `{a}`");
            return Err(Refusal::new("undefined-label", span, message));
        }
        Ok(listing)
    }
}

impl<S: InstructionSet> Listing<S> {
    /// The position of the first instruction.
    pub fn first(&self) -> usize {
        self.first
    }

    /// The instructions in order.
    pub fn instructions(&self) -> &[S::Instruction<usize>] {
        &self.instructions
    }

    /// The instruction at a position.
    #[inline]
    pub fn get(&self, position: usize) -> Option<&S::Instruction<usize>> {
        self.instructions.get(position.wrapping_sub(self.first))
    }

    /// The equation and the source text that gave the instruction at a position.
    pub fn origin(&self, position: usize) -> Option<(Rule, Span)> {
        self.origins.get(position.wrapping_sub(self.first)).copied()
    }

    /// The equations of the translation that gave this listing.
    pub fn equations(&self) -> RuleSet {
        self.equations
    }

    /// The [`LINEARISATION_RULES`] that had something to do.
    pub fn rules(&self) -> RuleSet {
        self.rules
    }
}

impl<S: InstructionSet> PartialEq for Listing<S> {
    fn eq(&self, other: &Self) -> bool {
        self.first == other.first && self.instructions == other.instructions
    }
}
