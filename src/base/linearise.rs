//! From abstract addresses to positions (*Linearisierung*), for any instruction set.

use super::code::Visitor;
use super::{Address, Code, InstructionSet, Map, Part, Refusal, Rule, RuleSet, Span, rules};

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
    number(code.call().rule, first, &mut |visit| code.visit(0, visit))
}

impl<S: InstructionSet> Code<S> {
    /// [`linearise`], for code that is not needed afterwards.
    pub(crate) fn into_listing(mut self) -> Result<Listing<S>, Refusal> {
        number(self.call().rule, S::FIRST, &mut |visit| self.consume(0, visit))
    }
}

fn number<S: InstructionSet>(
    outermost: Rule,
    first: usize,
    each_part: &mut dyn FnMut(Visitor<S>),
) -> Result<Listing<S>, Refusal> {
    let (mut rules, mut equations) = (RuleSet::default(), RuleSet::default());
    equations.insert(outermost);
    let (mut instructions, mut origins) = (Vec::with_capacity(256), Vec::with_capacity(256));
    let mut positions: Map<Address, usize> = Map::with_capacity_and_hasher(28, Default::default());
    let (mut jumps, mut twice) = (Vec::with_capacity(32), None);
    each_part(&mut |call, part| match part {
        Part::Instruction(instruction) => {
            rules.insert(rule::NUMBER);
            // The targets are filled in once all labels are known.
            let mut has_target = false;
            instructions.push(S::retarget(instruction, |_| {
                has_target = true;
                0
            }));
            if has_target {
                jumps.push((origins.len(), instruction.clone()));
            }
            origins.push((call.rule, call.span));
        }
        Part::Label(a) => {
            rules.insert(rule::RECORD);
            if positions.insert(a.clone(), first.saturating_add(origins.len())).is_some() {
                twice.get_or_insert((a.clone(), call.span));
            }
        }
        Part::Code(inner) => equations.insert(inner.call().rule),
    });
    if let Some((a, span)) = twice {
        let message = format!("the label `{a}` is defined twice");
        return Err(Refusal::new("duplicate-label", span, message));
    }

    let mut undefined = None;
    for (at, jump) in jumps {
        rules.insert(rule::REPLACE);
        instructions[at] = S::retarget(&jump, |a: &Address| {
            a.as_absolute().or_else(|| positions.get(a).copied()).unwrap_or_else(|| {
                undefined.get_or_insert((a.clone(), origins[at].1));
                0
            })
        });
    }
    if let Some((a, span)) = undefined {
        let message = format!("no instruction has the label `{a}`");
        return Err(Refusal::new("undefined-label", span, message));
    }
    Ok(Listing { first, instructions, origins, rules, equations })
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
