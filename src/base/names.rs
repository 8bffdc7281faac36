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
    #[inline(always)]
    pub(crate) fn position(&self, name: &Name) -> Option<usize> {
        self.find(name).map(|(at, _)| at)
    }

    #[inline(always)]
    fn find(&self, name: &Name) -> Option<(usize, &T)> {
        let Some(key) = name.exact_key().filter(|_| self.entries.len() <= FEW) else {
            return self.find_slowly(name);
        };
        let mut entries = self.entries.iter().enumerate();
        entries.find(|(_, (known, _))| known.key == key).map(|(at, (_, it))| (at, it))
    }

    #[inline(never)]
    fn find_slowly(&self, name: &Name) -> Option<(usize, &T)> {
        let at = match self.entries.len() {
            ..=FEW => self.entries.iter().position(|(known, _)| known == name)?,
            _ => *self.index.get(name)?,
        };
        Some((at, &self.entries[at].1))
    }

    #[inline(always)]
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

    #[inline(always)]
    fn index(&self, name: &Name) -> &T {
        self.get(name).expect("the name has been checked")
    }
}

impl<T> std::ops::IndexMut<&Name> for Names<T> {
    #[inline(always)]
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
