//! Random choices for the generators.

use super::Int;

/// Fills `bytes` from a seed and an index alone.
///
/// This is SplitMix64, spelled out because a seed must mean the same in every release.
pub fn seeded_bytes(seed: u64, index: u64, bytes: &mut [u8]) {
    fn mix(mut z: u64) -> u64 {
        z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }
    let mut state = mix(mix(seed).wrapping_add(index));
    let mut next = || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        mix(state).to_le_bytes()
    };
    let (words, rest) = bytes.as_chunks_mut::<8>();
    words.fill_with(&mut next);
    rest.copy_from_slice(&next()[..rest.len()]);
}

/// Choices drawn from a fuzzer's or a seed's bytes, one byte each.
///
/// When the bytes run out, every choice is the first and every chance fails, so generators list
/// what does not recurse first.
pub(crate) struct Dice<'b> {
    bytes: &'b [u8],
}

impl<'b> Dice<'b> {
    pub(crate) fn new(bytes: &'b [u8]) -> Self {
        Self { bytes }
    }

    /// One of `0..n`, for `n` up to 256.
    #[inline]
    pub(crate) fn below(&mut self, n: usize) -> usize {
        let byte = self.bytes.split_off_first().map_or(0, |byte| *byte);
        (usize::from(byte) * n) >> 8
    }

    pub(crate) fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most - least + 1)
    }

    pub(crate) fn chance(&mut self, percent: usize) -> bool {
        self.below(100) + percent >= 100
    }

    /// One of `items`, which must not be empty.
    pub(crate) fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// One of the choices, each as likely as its weight says. The weights add up to 256 at most.
    pub(crate) fn weighted<T: Copy, const N: usize>(&mut self, choices: [(usize, T); N]) -> T {
        let mut left = self.below(choices.iter().map(|(weight, _)| weight).sum());
        for (weight, choice) in choices {
            if left < weight {
                return choice;
            }
            left -= weight;
        }
        choices[0].1
    }

    /// Most of `items`, and at least one: the features that one program may use.
    pub(crate) fn subset<T: Copy>(&mut self, items: &[T]) -> Vec<T> {
        let kept = self.below(items.len());
        (0..items.len()).filter(|&at| at == kept || self.chance(65)).map(|at| items[at]).collect()
    }

    /// A natural number below 2^`bits`: mostly small, else next to a power of two that matters.
    pub(crate) fn natural(&mut self, boundary_percent: usize, bits: u64) -> Int {
        let value = if self.chance(boundary_percent) {
            let power = self.pick(&[7, 8, 15, 15, 16, 31, 31, 32, 63, 63, 64]);
            (1 << power) + self.pick(&[0, -1, 1])
        } else if self.chance(15) {
            self.below(101) as i128
        } else {
            self.pick(&[0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 7, 10])
        };
        Int::from_i128(value.min((1 << bits.min(100)) - 1))
    }

    /// Like [`natural`](Self::natural), with either sign.
    pub(crate) fn integer(&mut self, boundary_percent: usize, bits: u64) -> Int {
        let magnitude = self.natural(boundary_percent, bits);
        if self.chance(35) { magnitude.negated() } else { magnitude }
    }
}
