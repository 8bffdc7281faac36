//! A symbol table.

use super::{Map, Name};

/// Up to this many names are found faster by going through them than by hashing.
const FEW: usize = 8;

/// Names with what they stand for, in the order of their declaration.
#[derive(Clone, Debug)]
pub(crate) struct Names<T> {
    entries: Vec<(Name, T)>,
    /// Empty if there are few.
    index: Map<Name, usize>,
}

impl<T> Names<T> {
    /// The place of a name's first entry.
    #[inline]
    pub(crate) fn position(&self, name: &Name) -> Option<usize> {
        self.find(name).map(|(at, _)| at)
    }

    #[inline]
    fn find(&self, name: &Name) -> Option<(usize, &T)> {
        if self.entries.len() > FEW {
            return self.find_among_many(name);
        }
        for (at, (known, it)) in self.entries.iter().enumerate() {
            if known == name {
                return Some((at, it));
            }
        }
        None
    }

    #[inline(never)]
    fn find_among_many(&self, name: &Name) -> Option<(usize, &T)> {
        self.index.get(name).map(|at| (*at, &self.entries[*at].1))
    }

    #[inline]
    pub(crate) fn get(&self, name: &Name) -> Option<&T> {
        self.find(name).map(|(_, it)| it)
    }

    pub(crate) fn entries(&self) -> &[(Name, T)] {
        &self.entries
    }
}

/// For a name that the context conditions guarantee.
impl<T> std::ops::Index<&Name> for Names<T> {
    type Output = T;

    #[inline]
    fn index(&self, name: &Name) -> &T {
        self.get(name).expect("the name has been checked")
    }
}

impl<T> std::ops::IndexMut<&Name> for Names<T> {
    #[inline]
    fn index_mut(&mut self, name: &Name) -> &mut T {
        let at = self.position(name).expect("the name has been checked");
        &mut self.entries[at].1
    }
}

impl<'n, T> FromIterator<(&'n Name, T)> for Names<T> {
    fn from_iter<I: IntoIterator<Item = (&'n Name, T)>>(entries: I) -> Self {
        let entries: Vec<_> = entries.into_iter().map(|(name, it)| (name.clone(), it)).collect();
        let many = entries.iter().enumerate().rev().filter(|_| entries.len() > FEW);
        Self { index: many.map(|(at, (name, _))| (name.clone(), at)).collect(), entries }
    }
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), index: Map::default() }
    }
}
