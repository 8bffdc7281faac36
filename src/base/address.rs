//! Abstract addresses.

use std::{
    fmt,
    hash::{Hash, Hasher},
    str::FromStr,
    sync::Arc,
};

use super::{BadValue, Name, joined};

/// A tree address (*baumstrukturierte Adresse*) such as `1.4.2`, or a label such as `_main`.
///
/// A short address is a number, and a longer one shares its prefix with its parent. So
/// [`dot`](Self::dot), hashing and comparing take constant time however deep the tree is.
#[derive(Clone)]
pub struct Address(Form);

/// An address is short if it can be.
#[derive(Clone)]
enum Form {
    /// A 1, and then each step in [`BITS`] bits.
    Short(u64),
    Long(Arc<Link>),
}

const BITS: u32 = 5;

struct Link {
    parent: Option<Address>,
    last: Step,
    hash: u64,
}

#[derive(PartialEq)]
enum Step {
    Number(usize),
    Name(Name),
    Absolute(usize),
}

impl Address {
    /// The address `n`, at the root of a tree.
    pub fn root(n: usize) -> Self {
        Self::short(1, n).unwrap_or_else(|| Self::link(None, Step::Number(n)))
    }

    /// A label that is a name.
    pub fn named(name: &str) -> Self {
        Self::link(None, Step::Name(name.into()))
    }

    /// The address `self.n`.
    #[must_use]
    #[inline]
    pub fn dot(&self, n: usize) -> Self {
        let short = if let Form::Short(steps) = self.0 { Self::short(steps, n) } else { None };
        short.unwrap_or_else(|| Self::link(Some(self.clone()), Step::Number(n)))
    }

    /// A target in a hand-written listing that is a position already.
    pub(crate) fn absolute(position: usize) -> Self {
        Self::link(None, Step::Absolute(position))
    }

    #[inline]
    pub(crate) fn as_absolute(&self) -> Option<usize> {
        match self.long()?.last {
            Step::Absolute(position) => Some(position),
            _ => None,
        }
    }

    /// Whether this ends in a number that a translation or a person chose as a label.
    pub(crate) fn is_tree(&self) -> bool {
        self.long().is_none_or(|link| matches!(link.last, Step::Number(_)))
    }

    /// `n`, if this is [`root(n)`](Self::root).
    pub(crate) fn as_number(&self) -> Option<usize> {
        match &self.0 {
            Form::Short(steps) => (steps >> BITS == 1).then(|| (steps - (1 << BITS)) as usize),
            Form::Long(link) => match **link {
                Link { parent: None, last: Step::Number(n), .. } => Some(n),
                _ => None,
            },
        }
    }

    #[inline]
    fn short(steps: u64, n: usize) -> Option<Self> {
        let fits = steps.leading_zeros() >= BITS && n < 1 << BITS;
        fits.then(|| Self(Form::Short(steps << BITS | n as u64)))
    }

    #[inline]
    fn long(&self) -> Option<&Link> {
        if let Form::Long(link) = &self.0 { Some(link) } else { None }
    }

    #[inline]
    fn key(&self) -> u64 {
        match &self.0 {
            Form::Short(steps) => *steps,
            Form::Long(link) => link.hash,
        }
    }

    fn link(parent: Option<Self>, last: Step) -> Self {
        let mix = |hash: u64, word: u64| {
            (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let prefix = parent.as_ref().map_or(1, Self::key);
        let hash = match &last {
            Step::Number(n) | Step::Absolute(n) => mix(prefix, *n as u64),
            Step::Name(name) => name.bytes().map(u64::from).fold(prefix, mix),
        };
        Self(Form::Long(Arc::new(Link { parent, last, hash })))
    }

    /// Itself, its parent and so on, down to the root or to one that is short.
    fn prefixes(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |it| it.long()?.parent.as_ref())
    }
}

impl PartialEq for Address {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Form::Short(a), Form::Short(b)) => a == b,
            _ => self.has_steps_of(other),
        }
    }
}

impl Address {
    fn has_steps_of(&self, other: &Self) -> bool {
        let pairs = self.prefixes().zip(other.prefixes());
        let is_shared =
            |a: &Self, b: &Self| a.long().zip(b.long()).is_some_and(|(a, b)| std::ptr::eq(a, b));
        pairs.take_while(|(a, b)| !is_shared(a, b)).all(|(a, b)| {
            a.key() == b.key()
                && a.long().map(|it| (&it.last, it.parent.is_some()))
                    == b.long().map(|it| (&it.last, it.parent.is_some()))
        })
    }
}

impl Eq for Address {}

impl Hash for Address {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.key());
    }
}

impl Drop for Link {
    /// A loop, since the derived recursion would overflow the stack on a long address.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(Address(Form::Long(shared))) = next
            && let Some(mut link) = Arc::into_inner(shared)
        {
            next = link.parent.take();
        }
    }
}

impl FromStr for Address {
    type Err = BadValue;

    /// Reads a tree address such as `1.4.2`.
    fn from_str(text: &str) -> Result<Self, BadValue> {
        let number = |step: &str| {
            step.parse::<u32>().map(|n| n as usize).map_err(|_| BadValue::not_a_number(step))
        };
        let mut steps = text.split('.');
        let root = Self::root(number(steps.next().unwrap_or_default())?);
        steps.try_fold(root, |address, step| Ok(address.dot(number(step)?)))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for prefix in Vec::from_iter(self.prefixes()).into_iter().rev() {
            let Some(link) = prefix.long() else {
                let steps = (0..prefix.key().ilog2() / BITS).rev();
                f.write_str(&joined(
                    steps.map(|at| (prefix.key() >> (at * BITS)) % (1 << BITS)),
                    ".",
                ))?;
                continue;
            };
            if link.parent.is_some() {
                f.write_str(".")?;
            }
            match &link.last {
                Step::Number(n) | Step::Absolute(n) => write!(f, "{n}")?,
                Step::Name(name) => f.write_str(name)?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_on_either_side_of_the_short_form_print_and_compare_as_their_texts() {
        let ones = |steps| joined(std::iter::repeat_n(1, steps), ".");
        let others = ["0", "0.0", "31", "32", "1.0", "1.31", "1.32", "32.1", "1.32.1"];
        let texts = Vec::from_iter(
            [1, 2, 11, 12, 13, 14].map(ones).into_iter().chain(others.map(String::from)),
        );
        for a in &texts {
            let address: Address = a.parse().unwrap();
            assert_eq!((address.to_string(), address.as_number()), (a.clone(), a.parse().ok()));
            for b in &texts {
                assert_eq!(address == b.parse().unwrap(), a == b, "{a} and {b}");
            }
        }
    }
}
