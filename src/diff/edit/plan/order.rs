//! Where new items go among old ones that are sorted.

/// Items count as sorted if no more than one in this many is out of order. Sorted files collect a few by hand.
const TOLERANCE: usize = 10;

/// For each of the `new` keys, how many of the `old` ones are to come before it. `None` if those are not sorted.
pub fn sorted_slots(old: &[&str], new: &[&str]) -> Option<Vec<usize>> {
    let descents = old.windows(2).filter(|pair| pair[0] > pair[1]).count();
    if old.len() < 2 || descents * TOLERANCE >= old.len() {
        return None;
    }
    let mut ranked: Vec<_> = old.iter().copied().zip(1..).collect();
    ranked.sort_unstable();
    let slot = |key: &&str| match ranked.partition_point(|(old, _)| old <= key) {
        0 => ranked[0].1 - 1,
        smaller => ranked[smaller - 1].1,
    };
    Some(new.iter().map(slot).collect())
}

/// Puts `items` in the order of their slots, and within a slot in that of their keys and then as they came.
pub fn arrange<T: Clone>(items: &[(usize, &str, T)]) -> Vec<(usize, T)> {
    let keys: Vec<_> = items.iter().map(|&(slot, key, _)| (slot, key)).collect();
    ranking(&keys).into_iter().map(|at| (items[at].0, items[at].2.clone())).collect()
}

fn ranking(keys: &[(usize, &str)]) -> Vec<usize> {
    let mut order: Vec<_> = (0..keys.len()).collect();
    order.sort_unstable_by_key(|&at| (keys[at], at));
    order
}
