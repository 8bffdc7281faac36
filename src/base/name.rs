//! The names of variables, functions and labels.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::LazyLock;
use std::{cmp::Ordering, fmt, ops::Deref};

use smol_str::SmolStr;

/// A name. Evaluators look one up at each step, so hashing it takes constant time.
#[derive(Clone, Eq)]
pub struct Name {
    /// A short text itself, or else its hash with [`HASHED`] set.
    key: u64,
    text: SmolStr,
}

const HASHED: u64 = 1 << 63;

impl Name {
    /// The name with this text.
    pub fn new(text: &str) -> Self {
        static HASHER: LazyLock<foldhash::fast::RandomState> = LazyLock::new(Default::default);
        if text.len() >= 8 {
            return Self { key: HASHER.hash_one(text) | HASHED, text: text.into() };
        }
        let key = text.bytes().fold(1, |key, byte| key << 8 | u64::from(byte));
        Self { key, text: SmolStr::new_inline(text) }
    }

    pub(super) const BUCKETS: usize = 64;

    /// A number below `BUCKETS`, by Fibonacci hashing.
    #[inline]
    pub(super) fn bucket(&self) -> usize {
        (self.key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - Self::BUCKETS.ilog2())) as usize
    }

    #[inline(never)]
    fn has_text_of(&self, other: &Self) -> bool {
        self.text == other.text
    }

    /// The text.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.text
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
        &self.text
    }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && (self.key < HASHED || self.has_text_of(other))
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
        state.write_u64(self.key);
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.text.cmp(&other.text)
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}
