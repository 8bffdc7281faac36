//! Sorting that is compiled once. The standard library's is compiled anew for each caller.

use std::cmp::Ordering;

/// A stable sort, for where speed matters little.
pub(crate) fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    for (at, from) in swaps(items.len(), &|a, b| compare(&items[a], &items[b])).iter().enumerate() {
        items.swap(at, *from);
    }
}

/// The same by a key.
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

/// For each place in turn, the place to swap it with.
#[inline(never)]
fn swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order = Vec::from_iter(0..length);
    order.sort_by(|a, b| compare(*a, *b));
    for at in 0..length {
        // An earlier swap may have moved the item on.
        while order[at] < at {
            order[at] = order[order[at]];
        }
    }
    order
}

#[test]
fn it_sorts_as_the_standard_library_does() {
    for length in 0..200 {
        let mut bytes = vec![0; length];
        super::seeded_bytes(0, length as u64, &mut bytes);
        let mut expected = bytes.clone();
        expected.sort_by_key(|byte| byte % 16);
        sort_by_key(&mut bytes, |byte| byte % 16);
        assert_eq!(bytes, expected);
    }
}
