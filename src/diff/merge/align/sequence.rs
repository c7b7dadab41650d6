//! Matches the positions of an edited list to those of the base's list.

use std::hash::Hash;

use hashbrown::HashSet;

use super::siblings::unambiguous;

/// Pairs positions in `old` with positions in `new`, as Heckel's diff does: the common start and end, then the items
/// that occur once in each, then equal neighbours of those. A run that new items replace one for one is paired too.
pub fn pair_positions<K: Copy + Eq + Hash>(old: &[K], new: &[K]) -> Vec<(usize, usize)> {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let mut links = Links { to_new: vec![None; old.len()], is_taken: vec![false; new.len()] };
    (0..start).for_each(|at| links.pair(at, at));
    (1..=end).for_each(|back| links.pair(old.len() - back, new.len() - back));

    let [once_in_old, once_in_new] =
        [old, new].map(|items| unambiguous((start..items.len() - end).map(|at| (items[at], at))));
    for (item, &at) in &once_in_old {
        once_in_new.get(item).into_iter().for_each(|&to| links.pair(at, to));
    }

    let forwards = (0..old.len()).map(|at| (at, 1));
    let backwards = (0..old.len()).rev().map(|at| (at, -1));
    for (at, step) in forwards.chain(backwards) {
        let next = links.to_new[at].and_then(|to| at.checked_add_signed(step).zip(to.checked_add_signed(step)));
        if let Some((at, to)) = next.filter(|&(at, to)| links.are_free(at, to) && old[at] == new[to]) {
            links.pair(at, to);
        }
    }
    pair_replaced(old, new, &mut links);
    links.to_new.into_iter().enumerate().filter_map(|(at, to)| Some((at, to?))).collect()
}

fn pair_replaced<K: Copy + Eq + Hash>(old: &[K], new: &[K], links: &mut Links) {
    let unpaired_in_new: HashSet<K> = (0..new.len()).filter(|&to| !links.is_taken[to]).map(|to| new[to]).collect();
    let mut at = 0;
    while at < old.len() {
        let length = links.to_new[at..].iter().take_while(|to| to.is_none()).count();
        let to = if at == 0 { Some(0) } else { links.to_new[at - 1].map(|before| before + 1) };
        let after = links.to_new.get(at + length).copied().unwrap_or(Some(new.len()));
        if let Some(to) = to.filter(|&to| after == Some(to + length)) {
            // An old item that turns up elsewhere was shifted, not replaced.
            let is_replaced = |(at, to): (usize, usize)| {
                links.are_free(at, to) && (old[at] == new[to] || !unpaired_in_new.contains(&old[at]))
            };
            if (at..at + length).zip(to..).all(is_replaced) {
                (at..at + length).zip(to..).for_each(|(at, to)| links.pair(at, to));
            }
        }
        at += length + 1;
    }
}

struct Links {
    to_new: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Links {
    fn pair(&mut self, at: usize, to: usize) {
        (self.to_new[at], self.is_taken[to]) = (Some(to), true);
    }

    fn are_free(&self, at: usize, to: usize) -> bool {
        self.to_new.get(at) == Some(&None) && self.is_taken.get(to) == Some(&false)
    }
}
