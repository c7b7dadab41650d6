//! Matches a side's blank nodes to the base's, among siblings: the objects of one subject and predicate, say.
//!
//! A wrong pair would carry the other side's edit to the wrong node in silence. A missing pair costs a conflict at
//! most. So nodes are paired only on evidence that nothing contradicts.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};

use super::forest::{Content, Forest, Leaf};
use crate::rdf::TermId;

/// The most new nodes that [`lookalikes`] compares an old one with, which keeps the work linear.
pub const MAX_COMPARISONS: usize = 16;

/// A node of the base, and one of a side.
pub type Pair = (TermId, TermId);

/// One group of siblings in one document.
pub struct Siblings<'a> {
    pub forest: &'a Forest<'a>,
    pub all: &'a [TermId],
    /// Those that have no partner yet.
    pub unpaired: Vec<TermId>,
}

#[derive(Default)]
pub struct Pairing {
    pub unchanged: Vec<Pair>,
    pub edited: Vec<Pair>,
    /// Nodes that are alike, though not enough to be sure.
    pub lookalikes: Vec<Pair>,
}

/// Pairs by unchanged content, then by [key](Forest::key), then by statements that no sibling has.
pub fn pair(mut old: Siblings<'_>, mut new: Siblings<'_>) -> Pairing {
    let mut pairing = Pairing::default();
    if old.unpaired.is_empty() || new.unpaired.is_empty() {
        return pairing;
    }
    pairing.unchanged = pair_equal(&old.by_content(), &new.by_content());
    remove_paired(&mut old, &mut new, &pairing.unchanged);
    old.remove_moved(new.forest);
    new.remove_moved(old.forest);
    if old.unpaired.is_empty() || new.unpaired.is_empty() {
        return pairing;
    }
    pairing.edited = pair_by_key(&old, &new);
    pairing.edited.extend(pair_by_leaves(&old, &new));
    remove_paired(&mut old, &mut new, &pairing.edited);
    pairing.lookalikes = lookalikes(&old, &new);
    pairing
}

/// Pairs the first node of `left` that has some key with the first of `right` that has it, and so on.
pub fn pair_equal<K: Copy + Eq + std::hash::Hash>(left: &[(K, TermId)], right: &[(K, TermId)]) -> Vec<Pair> {
    let mut waiting: HashMap<K, Vec<TermId>> = HashMap::new();
    for &(key, node) in right.iter().rev() {
        waiting.entry(key).or_default().push(node);
    }
    left.iter().filter_map(|(key, node)| Some((*node, waiting.get_mut(key)?.pop()?))).collect()
}

impl Siblings<'_> {
    /// The unpaired nodes, each with a key that those with the same content share.
    pub fn by_content(&self) -> Vec<((Content, bool), TermId)> {
        let keyed = |&node: &TermId| Some(((self.forest.content(node)?, self.forest.is_cell(node)), node));
        self.unpaired.iter().filter_map(keyed).collect()
    }

    /// Leaves out the nodes that the `other` document has, unchanged, elsewhere below the same subject.
    fn remove_moved(&mut self, other: &Forest<'_>) {
        let forest = self.forest;
        self.unpaired.retain(|&node| {
            let root = forest.root(node);
            forest.content(node).is_none_or(|content| other.copies(root, content) < forest.copies(root, content))
        });
    }
}

fn remove_paired(old: &mut Siblings<'_>, new: &mut Siblings<'_>, pairs: &[Pair]) {
    let (olds, news): (HashSet<_>, HashSet<_>) = pairs.iter().copied().unzip();
    old.unpaired.retain(|node| !olds.contains(node));
    new.unpaired.retain(|node| !news.contains(node));
}

/// Pairs nodes with equal keys. Where several share one, as restrictions on one property do, their statements decide.
fn pair_by_key(old: &Siblings<'_>, new: &Siblings<'_>) -> Vec<Pair> {
    let mut groups: BTreeMap<_, [Vec<TermId>; 2]> = BTreeMap::new();
    for (at, siblings) in [old, new].into_iter().enumerate() {
        for &node in siblings.unpaired.iter().filter(|&&node| !siblings.forest.is_cell(node)) {
            groups.entry(siblings.forest.key(node)).or_default()[at].push(node);
        }
    }
    groups.remove(&Vec::new());
    let features = |forest: &Forest<'_>, nodes: &[TermId]| -> Vec<(TermId, Vec<Leaf>)> {
        let predicates = |node| forest.statements(node).iter().map(|quad| [TermId::MAX, quad.predicate, TermId::MAX]);
        nodes.iter().map(|&node| (node, predicates(node).chain(forest.leaves(node)).collect())).collect()
    };
    let pair_group = |[olds, news]: [Vec<TermId>; 2]| match (olds.as_slice(), news.as_slice()) {
        (&[old], &[new]) => vec![(old, new)],
        _ => pair_distinct(&features(old.forest, &olds), &features(new.forest, &news)),
    };
    groups.into_values().flat_map(pair_group).collect()
}

/// Pairs the nodes that have no key. A statement that an unchanged sibling has too does not count as evidence.
fn pair_by_leaves(old: &Siblings<'_>, new: &Siblings<'_>) -> Vec<Pair> {
    let [olds, news] = [old, new].map(|Siblings { forest, all, .. }| {
        let unnamed = all.iter().filter(|&&node| forest.key(node).is_empty());
        unnamed.map(|&node| (node, forest.leaves(node))).collect::<Vec<_>>()
    });
    let [old_leaves, new_leaves] = [&olds, &news].map(|nodes| -> HashMap<TermId, &[Leaf]> {
        nodes.iter().map(|(node, leaves)| (*node, leaves.as_slice())).collect()
    });
    let mut pairs = pair_distinct(&olds, &news);
    pairs.retain(|(old, new)| resemble(old_leaves[old], new_leaves[new]));

    // A sole value needs less evidence: it is enough that a list keeps a member, or that either node has no leaves.
    if let ([(a, before)], [(b, after)], [_], [_]) = (olds.as_slice(), news.as_slice(), old.all, new.all) {
        let keeps_a_member = old.forest.is_cell(*a) && before.iter().any(|leaf| after.binary_search(leaf).is_ok());
        if keeps_a_member || before.is_empty() || after.is_empty() {
            pairs = vec![(*a, *b)];
        }
    }
    let [unpaired_olds, unpaired_news] = [old, new].map(|siblings| siblings.unpaired.iter().collect::<HashSet<_>>());
    pairs.retain(|&(a, b)| {
        (unpaired_olds.contains(&a) && unpaired_news.contains(&b))
            && old.forest.is_cell(a) == new.forest.is_cell(b)
            && labels_agree(&old.forest.labels(a), &new.forest.labels(b))
    });
    pairs
}

/// Pairs two nodes if they share a feature that no other node has, and neither shares such a feature with a third.
fn pair_distinct(olds: &[(TermId, Vec<Leaf>)], news: &[(TermId, Vec<Leaf>)]) -> Vec<Pair> {
    let [old_owners, new_owners] = [olds, news].map(|nodes| {
        unambiguous(nodes.iter().flat_map(|(node, features)| features.iter().map(|&feature| (feature, *node))))
    });
    let evidence = || old_owners.iter().filter_map(|(feature, &old)| Some((old, *new_owners.get(feature)?)));
    let (forwards, backwards) = (unambiguous(evidence()), unambiguous(evidence().map(|(old, new)| (new, old))));
    let mutual = |&(old, _): &(TermId, _)| Some((old, *forwards.get(&old).filter(|&new| backwards.contains_key(new))?));
    olds.iter().filter_map(mutual).collect()
}

/// Collects `entries` into a map, leaving out each key that occurs with two different values.
pub fn unambiguous<K: Eq + std::hash::Hash, V: Copy + Eq>(entries: impl Iterator<Item = (K, V)>) -> HashMap<K, V> {
    let mut values = HashMap::new();
    for (key, value) in entries {
        let only = values.entry(key).or_insert(Some(value));
        *only = only.filter(|&only| only == value);
    }
    values.into_iter().filter_map(|(key, only)| Some((key, only?))).collect()
}

/// Whether the larger of two nodes has at least half of the smaller one's leaves.
fn resemble(a: &[Leaf], b: &[Leaf]) -> bool {
    let (few, many) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let shared = few.iter().filter(|leaf| many.binary_search(leaf).is_ok()).count();
    shared > 0 && 2 * shared >= few.len()
}

/// Whether the two share a value of each kind of label that both have.
fn labels_agree(a: &[(TermId, TermId)], b: &[(TermId, TermId)]) -> bool {
    a.chunk_by(|x, y| x.0 == y.0).all(|values| {
        b.binary_search_by_key(&values[0].0, |label| label.0).is_err()
            || values.iter().any(|label| b.binary_search(label).is_ok())
    })
}

/// The unpaired nodes that may be edits of each other: the sole values of a property, or nodes that [`resemble`].
fn lookalikes(old: &Siblings<'_>, new: &Siblings<'_>) -> Vec<Pair> {
    if let ([_], [_], &[old], &[new]) = (old.all, new.all, old.unpaired.as_slice(), new.unpaired.as_slice()) {
        return vec![(old, new)];
    }
    let news: Vec<_> = new.unpaired.iter().map(|&node| new.forest.leaves(node)).collect();
    let mut nodes_by_leaf: HashMap<Leaf, Vec<usize>> = HashMap::new();
    for (at, leaves) in news.iter().enumerate() {
        leaves.iter().for_each(|&leaf| nodes_by_leaf.entry(leaf).or_default().push(at));
    }
    let mut pairs = Vec::new();
    for &node in &old.unpaired {
        let leaves = old.forest.leaves(node);
        let mut by_rarity: Vec<_> = leaves.iter().filter_map(|leaf| nodes_by_leaf.get(leaf)).collect();
        by_rarity.sort_by_key(|nodes| nodes.len());
        let mut candidates: Vec<_> = by_rarity.into_iter().flatten().copied().take(MAX_COMPARISONS).collect();
        candidates.sort_unstable();
        candidates.dedup();
        candidates.retain(|&at| resemble(&leaves, &news[at]));
        pairs.extend(candidates.into_iter().map(|at| (node, new.unpaired[at])));
    }
    pairs
}
