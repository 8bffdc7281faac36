//! Code with abstract addresses, as a tree that remembers how it was derived.

use std::fmt::{Debug, Display};

use super::{Address, Rule, Span};

/// What an instruction may jump to: an [`Address`] before linearisation, a `usize` after it.
pub trait Target: Clone + Debug + Display + PartialEq + Send + Sync {}

impl<A: Clone + Debug + Display + PartialEq + Send + Sync> Target for A {}

/// As much of a machine as linearising and printing need to know.
pub trait InstructionSet: Clone + Debug + Send + Sync + crate::Sealed + 'static {
    /// An instruction whose code addresses have the type `A`.
    type Instruction<A: Target>: Clone + Debug + Display + PartialEq + Send + Sync;

    /// The position of a program's first instruction.
    const FIRST: usize;
    /// What follows each instruction in a listing.
    const TERMINATOR: &'static str;

    /// The same instruction with each code address replaced.
    fn retarget<A: Target, B: Target>(
        instruction: &Self::Instruction<A>,
        replace: impl FnMut(&A) -> B,
    ) -> Self::Instruction<B>;

    /// The code addresses in an instruction.
    fn targets<A: Target>(instruction: &Self::Instruction<A>) -> Vec<A> {
        let mut targets = Vec::new();
        Self::retarget(instruction, |target| {
            targets.push(target.clone());
            0
        });
        targets
    }

    /// An instruction in this edition's spelling.
    fn spell<A: Target>(&self, instruction: &Self::Instruction<A>) -> String {
        instruction.to_string()
    }

    /// The name of the `nth` label to be mentioned, counted from 0, for lectures that do not
    /// print tree addresses.
    fn label_name(_nth: usize) -> Option<String> {
        None
    }
}

/// One application of a translation function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    /// The equation that applies.
    pub rule: Rule,
    /// The piece of source text that is translated.
    pub span: Span,
    /// The address argument, for the functions that have one.
    pub address: Option<Address>,
}

/// The result of a translation function: the call, and the right side of its equation.
///
/// Its leaves are the listing with abstract addresses, and its levels are the derivation.
pub struct Code<S: InstructionSet> {
    call: Call,
    parts: Row<S>,
}

/// Parts that can be dropped however deep they are.
struct Row<S: InstructionSet>(Vec<Part<S>>);

/// One item on the right side of an equation.
#[derive(Debug)]
pub enum Part<S: InstructionSet> {
    /// Names the next instruction, or the position after the last.
    Label(Address),
    /// An instruction.
    Instruction(S::Instruction<Address>),
    /// A call of a translation function.
    Code(Code<S>),
}

/// The levels of a tree that any stack has room for. A long sum has many more.
pub(super) const SHALLOW: usize = 32;

impl<S: InstructionSet> Code<S> {
    pub(crate) fn new(call: Call, parts: Vec<Part<S>>) -> Self {
        Self { call, parts: Row(parts) }
    }

    #[inline]
    pub(crate) fn of(call: Call, right_side: impl Parts<S>) -> Self {
        let mut parts = Vec::with_capacity(right_side.width());
        right_side.append_to(&mut parts);
        Self::new(call, parts)
    }

    #[inline]
    pub(super) fn into_sides(self) -> (Call, Vec<Part<S>>) {
        (self.call, self.parts.into_vec())
    }

    /// The left side of the equation.
    pub fn call(&self) -> &Call {
        &self.call
    }

    /// The right side of the equation.
    pub fn parts(&self) -> &[Part<S>] {
        &self.parts.0
    }

    /// Every part at any depth in the order of the listing, each with the call that holds it.
    pub fn walk(&self) -> impl Iterator<Item = (&Call, &Part<S>)> {
        let mut open = Vec::with_capacity(32);
        open.push((&self.call, self.parts().iter()));
        std::iter::from_fn(move || {
            loop {
                let (call, parts) = open.last_mut()?;
                let (call, Some(part)) = (*call, parts.next()) else {
                    open.pop();
                    continue;
                };
                if let Part::Code(inner) = part {
                    open.push((&inner.call, inner.parts().iter()));
                }
                return Some((call, part));
            }
        })
    }

    /// Visits what [`walk`](Self::walk) gives, which recursion does faster while the tree is shallow.
    pub(crate) fn visit(&self, depth: usize, visit: &mut impl FnMut(&Part<S>)) {
        if depth == SHALLOW {
            return self.walk().for_each(|(_, part)| visit(part));
        }
        for part in self.parts() {
            visit(part);
            if let Part::Code(inner) = part {
                inner.visit(depth + 1, visit);
            }
        }
    }

    /// Lets `edit` change the right side of each equation, outermost first.
    pub(crate) fn rewrite(&mut self, mut edit: impl FnMut(&Call, &mut Vec<Part<S>>)) {
        let mut open = vec![self];
        while let Some(code) = open.pop() {
            edit(&code.call, &mut code.parts.0);
            open.extend(code.parts.0.iter_mut().filter_map(|part| match part {
                Part::Code(inner) => Some(inner),
                _ => None,
            }));
        }
    }
}

impl<S: InstructionSet> Row<S> {
    #[inline]
    fn into_vec(self) -> Vec<Part<S>> {
        // What is left is empty, and need not be dropped.
        std::mem::take(&mut std::mem::ManuallyDrop::new(self).0)
    }
}

impl<S: InstructionSet> Drop for Row<S> {
    fn drop(&mut self) {
        let mut deep = Vec::new();
        prune(std::mem::take(&mut self.0), 0, &mut deep);
        while let Some(parts) = deep.pop() {
            prune(parts, 0, &mut deep);
        }
    }
}

/// Drops the parts, but for those that are too `deep` for recursion.
fn prune<S: InstructionSet>(parts: Vec<Part<S>>, depth: usize, deep: &mut Vec<Vec<Part<S>>>) {
    if depth == SHALLOW {
        return deep.push(parts);
    }
    for part in parts {
        if let Part::Code(inner) = part {
            prune(inner.parts.into_vec(), depth + 1, deep);
        }
    }
}

impl<S: InstructionSet> Debug for Code<S> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Code").field("call", &self.call).finish_non_exhaustive()
    }
}

/// One equation: `code![RULE(source, a) => first, second, …]`.
///
/// `RULE` is in the `rule` module in scope, `source` has the span of what is translated, and the
/// address `a` is left out for functions that have none.
macro_rules! code {
    ($rule:ident($source:expr $(, $a:expr)?) => $($part:expr),* $(,)?) => {
        $crate::base::grow(|| {
            let address = None$(.or(Some($crate::base::Address::clone($a))))?;
            let call = $crate::base::Call { rule: rule::$rule, span: $source.span, address };
            $crate::base::Code::of(call, $crate::base::code!(@row $($part),*))
        })
    };
    (@row) => { () };
    (@row $last:expr) => { $last };
    (@row $first:expr, $($rest:expr),+) => { ($first, $crate::base::code!(@row $($rest),+)) };
}
pub(crate) use code;

/// `a:`
pub(crate) fn label<S: InstructionSet>(a: Address) -> Part<S> {
    Part::Label(a)
}

/// The dots in an equation: `part(x1) … part(xn)`.
pub(crate) fn each<I: IntoIterator, P>(
    items: I,
    part: impl FnMut(I::Item) -> P,
) -> Each<impl Iterator<Item = P>> {
    Each(items.into_iter().map(part))
}

pub(crate) struct Each<I>(I);

/// What may stand on the right side of an equation.
pub(crate) trait Parts<S: InstructionSet> {
    /// How many parts it is, if the type tells.
    const WIDTH: usize = 1;

    /// How many parts to make room for.
    fn width(&self) -> usize {
        Self::WIDTH
    }

    fn append_to(self, parts: &mut Vec<Part<S>>);
}

impl<S: InstructionSet> Parts<S> for Part<S> {
    #[inline]
    fn append_to(self, parts: &mut Vec<Part<S>>) {
        parts.push(self);
    }
}

impl<S: InstructionSet> Parts<S> for Code<S> {
    #[inline]
    fn append_to(self, parts: &mut Vec<Part<S>>) {
        parts.push(Part::Code(self));
    }
}

impl<S: InstructionSet, P: Parts<S>> Parts<S> for Option<P> {
    const WIDTH: usize = P::WIDTH;

    fn width(&self) -> usize {
        self.as_ref().map_or(0, P::width)
    }

    fn append_to(self, parts: &mut Vec<Part<S>>) {
        if let Some(it) = self {
            it.append_to(parts);
        }
    }
}

impl<S: InstructionSet, P: Parts<S>> Parts<S> for Vec<P> {
    fn width(&self) -> usize {
        self.len() * P::WIDTH
    }

    fn append_to(self, parts: &mut Vec<Part<S>>) {
        Each(self.into_iter()).append_to(parts);
    }
}

impl<S: InstructionSet, I: Iterator<Item: Parts<S>>> Parts<S> for Each<I> {
    fn width(&self) -> usize {
        self.0.size_hint().0 * I::Item::WIDTH
    }

    fn append_to(self, parts: &mut Vec<Part<S>>) {
        for item in self.0 {
            item.append_to(parts);
        }
    }
}

impl<S: InstructionSet> Parts<S> for () {
    const WIDTH: usize = 0;

    fn append_to(self, _: &mut Vec<Part<S>>) {}
}

impl<S: InstructionSet, A: Parts<S>, B: Parts<S>> Parts<S> for (A, B) {
    const WIDTH: usize = A::WIDTH + B::WIDTH;

    #[inline]
    fn width(&self) -> usize {
        self.0.width() + self.1.width()
    }

    #[inline]
    fn append_to(self, parts: &mut Vec<Part<S>>) {
        self.0.append_to(parts);
        self.1.append_to(parts);
    }
}

impl<S: InstructionSet, A: Parts<S>, B: Parts<S>, C: Parts<S>> Parts<S> for (A, B, C) {
    const WIDTH: usize = A::WIDTH + B::WIDTH + C::WIDTH;

    fn append_to(self, parts: &mut Vec<Part<S>>) {
        (self.0, (self.1, self.2)).append_to(parts);
    }
}
