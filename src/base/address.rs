//! Abstract addresses.

use std::{
    fmt,
    hash::{Hash, Hasher},
    str::FromStr,
    sync::Arc,
};

use super::{BadValue, Name};

/// A tree address (*baumstrukturierte Adresse*) such as `1.4.2`, or a label such as `_main`.
///
/// An address shares its prefix with its parent, so [`dot`](Self::dot), hashing and comparing
/// take constant time however deep the tree is.
#[derive(Clone)]
pub struct Address(Arc<Link>);

struct Link {
    parent: Option<Address>,
    last: Step,
    hash: u64,
}

#[derive(PartialEq)]
enum Step {
    Number(usize),
    Name(Box<Name>),
    Absolute(usize),
}

impl Address {
    /// The address `n`, at the root of a tree.
    pub fn root(n: usize) -> Self {
        Self::link(None, Step::Number(n))
    }

    /// A label that is a name.
    pub fn named(name: &str) -> Self {
        Self::link(None, Step::Name(Box::new(name.into())))
    }

    /// The address `self.n`.
    #[must_use]
    pub fn dot(&self, n: usize) -> Self {
        Self::link(Some(self.clone()), Step::Number(n))
    }

    /// A target in a hand-written listing that is a position already.
    pub(crate) fn absolute(position: usize) -> Self {
        Self::link(None, Step::Absolute(position))
    }

    pub(crate) fn as_absolute(&self) -> Option<usize> {
        match self.0.last {
            Step::Absolute(position) => Some(position),
            _ => None,
        }
    }

    /// Whether this ends in a number that a translation or a person chose as a label.
    pub(crate) fn is_tree(&self) -> bool {
        matches!(self.0.last, Step::Number(_))
    }

    /// `n`, if this is [`root(n)`](Self::root).
    pub(crate) fn as_number(&self) -> Option<usize> {
        match (&self.0.parent, &self.0.last) {
            (None, Step::Number(n)) => Some(*n),
            _ => None,
        }
    }

    fn link(parent: Option<Self>, last: Step) -> Self {
        let mix = |hash: u64, word: u64| {
            (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let prefix = parent.as_ref().map_or(1, |parent| parent.0.hash);
        let hash = match &last {
            Step::Number(n) | Step::Absolute(n) => mix(prefix, *n as u64),
            Step::Name(name) => name.bytes().map(u64::from).fold(prefix, mix),
        };
        Self(Arc::new(Link { parent, last, hash }))
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        std::iter::successors(Some(&*self.0), |link| link.parent.as_ref().map(|up| &*up.0))
    }
}

impl PartialEq for Address {
    fn eq(&self, other: &Self) -> bool {
        self.links().zip(other.links()).take_while(|(a, b)| !std::ptr::eq(*a, *b)).all(|(a, b)| {
            a.hash == b.hash && a.last == b.last && a.parent.is_some() == b.parent.is_some()
        })
    }
}

impl Eq for Address {}

impl Hash for Address {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Drop for Link {
    /// A loop, since the derived recursion would overflow the stack on a long address.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut link) = next.and_then(|address| Arc::into_inner(address.0)) {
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
        let links: Vec<_> = self.links().collect();
        for link in links.into_iter().rev() {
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
