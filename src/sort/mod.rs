//! Sorting in little code. Each use of the standard library's sorts adds kilobytes to the wasm files.

#[cfg(any(feature = "all-formats", feature = "store"))]
mod shared;

#[cfg(any(feature = "all-formats", feature = "store"))]
pub use shared::*;

/// Runs of this length are sorted by insertion.
const RUN: usize = 12;

/// Sorts `items`.
pub fn sort<T: Copy + Ord>(items: &mut [T]) {
    sort_by(items, &T::lt, &mut Vec::new());
}

/// Sorts `items` by `is_less`, keeping equal ones in their order. `spare` is room to work in.
pub fn sort_by<T: Copy>(items: &mut [T], is_less: &impl Fn(&T, &T) -> bool, spare: &mut Vec<T>) {
    if items.len() <= RUN {
        for mut at in 1..items.len() {
            let item = items[at];
            while at > 0 && is_less(&item, &items[at - 1]) {
                items[at] = items[at - 1];
                at -= 1;
            }
            items[at] = item;
        }
        return;
    }
    let middle = items.len() / 2;
    sort_by(&mut items[..middle], is_less, spare);
    sort_by(&mut items[middle..], is_less, spare);
    if !is_less(&items[middle], &items[middle - 1]) {
        return;
    }
    spare.clear();
    spare.extend_from_slice(&items[..middle]);
    let (mut right, mut next) = (middle, 0);
    for &item in spare.iter() {
        while right < items.len() && is_less(&items[right], &item) {
            items[next] = items[right];
            (right, next) = (right + 1, next + 1);
        }
        items[next] = item;
        next += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut items: Vec<(u8, usize)> = (0..length).map(|place| (random.u8(..20), place)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            sort_by(&mut items, &|a, b| a.0 < b.0, &mut Vec::new());
            assert_eq!(items, expected);
        }
    }
}
