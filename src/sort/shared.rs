//! Stable sorts for any type, which all run one copy of the merge sort, on positions.

use std::cmp::Ordering;

/// The stable sorts of a slice.
pub trait SharedSort<T> {
    /// As [`slice::sort_by`].
    fn shared_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// As [`slice::sort`].
    fn shared_sort(&mut self)
    where
        T: Ord,
    {
        self.shared_sort_by(T::cmp);
    }

    /// As [`slice::sort_by_key`].
    #[cfg(feature = "store")]
    fn shared_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.shared_sort_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> SharedSort<T> for [T] {
    fn shared_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (a, b) in swaps_that_sort(self.len(), &|a, b| compare(&self[a], &self[b]).is_lt()).into_iter().enumerate() {
            self.swap(a, b);
        }
    }
}

/// For each position in turn, the one to swap it with.
#[inline(never)]
fn swaps_that_sort(length: usize, is_less: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    if (1..length).all(|at| !is_less(at, at - 1)) {
        return Vec::new();
    }
    let mut order = Vec::from_iter(0..length);
    let (mut place_of, mut item_at) = (order.clone(), order.clone());
    super::sort_by(&mut order, &|&a, &b| is_less(a, b), &mut Vec::new());
    for (at, item) in order.iter_mut().enumerate() {
        let (from, displaced) = (place_of[*item], item_at[at]);
        (place_of[displaced], item_at[from]) = (from, displaced);
        *item = from;
    }
    order
}

/// Collects `items` into a B-tree one by one. `collect` would bring in a sort of its own.
#[cfg(any(feature = "revision", feature = "search"))]
pub fn tree_of<T, Tree: Default + Extend<T>>(items: impl IntoIterator<Item = T>) -> Tree {
    let mut tree = Tree::default();
    tree.extend(items);
    tree
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut items: Vec<_> = (0..length).map(|place| (random.u8(..20), place.to_string())).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            for _ in 0..2 {
                items.shared_sort_by(|a, b| a.0.cmp(&b.0));
                assert_eq!(items, expected);
            }
        }
    }
}
