//! The names of variables, functions and labels.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock};
use std::{cmp::Ordering, fmt, ops::Deref};

/// A name. Evaluators look one up at each step, so hashing it takes constant time. It is two words,
/// which keeps syntax trees small.
#[derive(Clone, Eq)]
pub struct Name {
    /// A short text with its length in the last byte, or else its hash with [`HASHED`] set.
    key: [u8; 8],
    long: Option<Arc<String>>,
}

const HASHED: u64 = 1 << 63;

impl Name {
    /// The name with this text.
    #[inline]
    pub fn new(text: &str) -> Self {
        if text.len() >= 8 {
            return Self::long(text);
        }
        let key = text.bytes().rfold(0, |key, byte| key << 8 | u64::from(byte));
        Self { key: (key | (text.len() as u64) << 56).to_le_bytes(), long: None }
    }

    fn long(text: &str) -> Self {
        static HASHER: LazyLock<foldhash::fast::RandomState> = LazyLock::new(Default::default);
        Self {
            key: (HASHER.hash_one(text) | HASHED).to_le_bytes(),
            long: Some(Arc::new(text.into())),
        }
    }

    #[inline]
    fn key(&self) -> u64 {
        u64::from_le_bytes(self.key)
    }

    pub(super) const BUCKETS: usize = 64;

    /// A number below `BUCKETS`, by Fibonacci hashing.
    #[inline]
    pub(super) fn bucket(&self) -> usize {
        (self.key().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - Self::BUCKETS.ilog2())) as usize
    }

    #[inline(never)]
    fn has_text_of(&self, other: &Self) -> bool {
        self.long == other.long
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        match &self.long {
            Some(text) => text,
            None => str::from_utf8(&self.key[..self.key[7].into()]).expect("it was a text"),
        }
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl From<String> for Name {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl Default for Name {
    fn default() -> Self {
        "".into()
    }
}

impl Deref for Name {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && (self.key() < HASHED || self.has_text_of(other))
    }
}

impl PartialEq<&str> for Name {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Hash for Name {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.key());
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_on_either_side_of_the_short_form_read_and_compare_as_their_texts() {
        let texts =
            ["", "\0", "a", "a\0", "b", "äöü", "äöüx", "äöüß", "abcdefg", "abcdefgh", "abcdefgi"];
        for (a, b) in texts.iter().flat_map(|a| texts.map(|b| (*a, b))) {
            let (x, y) = (Name::new(a), Name::new(b));
            assert_eq!((x.as_str(), x == y, x.cmp(&y)), (a, a == b, a.cmp(b)));
        }
    }
}
