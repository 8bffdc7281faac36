//! A symbol table.

use super::{Map, Name};

/// Names with what they stand for, in the order of their declaration.
#[derive(Clone, Debug)]
pub(crate) struct Names<T> {
    entries: Vec<(Name, T)>,
    /// The place of the first entry in each [bucket](Name::bucket), or `u8::MAX` if none is earlier.
    firsts: [u8; Name::BUCKETS],
    /// The places of the other entries. A small table seldom has any.
    others: Map<Name, usize>,
}

impl<T> Names<T> {
    /// The place of a name's first entry.
    #[inline]
    pub(crate) fn position(&self, name: &Name) -> Option<usize> {
        self.find(name).map(|(at, _)| at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, name: &Name) -> Option<(usize, &T)> {
        let at = usize::from(self.firsts[name.bucket()]);
        let (first, it) = self.entries.get(at)?;
        if first == name { Some((at, it)) } else { self.find_among_others(name) }
    }

    #[cold]
    #[inline(never)]
    fn find_among_others(&self, name: &Name) -> Option<(usize, &T)> {
        self.others.get(name).map(|at| (*at, &self.entries[*at].1))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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

    #[cfg_attr(not(debug_assertions), inline(always))]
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
        let (mut names, entries) = (Self::default(), entries.into_iter());
        names.entries.reserve_exact(entries.size_hint().0);
        for (at, (name, it)) in entries.enumerate() {
            names.entries.push((name.clone(), it));
            let first = &mut names.firsts[name.bucket()];
            *first = u8::try_from(at).map_or(*first, |at| at.min(*first));
            if usize::from(*first) != at {
                names.others.entry(name.clone()).or_insert(at);
            }
        }
        names
    }
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), firsts: [u8::MAX; _], others: Map::default() }
    }
}
