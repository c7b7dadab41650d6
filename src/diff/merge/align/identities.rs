//! Which nodes of the three documents are known to be one node.

use hashbrown::HashMap;

use super::siblings::Pair;
use crate::rdf::TermId;

/// Each array is indexed by side: 0 for ours and 1 for theirs. The two are treated alike.
#[derive(Clone, Default)]
pub struct Identities {
    in_base: [HashMap<TermId, TermId>; 2],
    in_side: [HashMap<TermId, TermId>; 2],
    twins: [HashMap<TermId, TermId>; 2],
}

impl Identities {
    /// The base's node that corresponds to a side's `node`.
    pub fn in_base(&self, side: usize, node: TermId) -> Option<TermId> {
        self.in_base[side].get(&node).copied()
    }

    /// The node of a side that a node of the base became.
    pub fn in_side(&self, side: usize, node: TermId) -> Option<TermId> {
        self.in_side[side].get(&node).copied()
    }

    /// The node of the other side that was added or edited in just the same way.
    pub fn twin(&self, side: usize, node: TermId) -> Option<TermId> {
        self.twins[side].get(&node).copied()
    }

    /// Whether a side's node is paired neither with the base nor with the other side.
    pub fn is_unknown(&self, side: usize, node: TermId) -> bool {
        self.in_base(side, node).is_none() && self.twin(side, node).is_none()
    }

    /// How many pairs are known.
    pub fn count(&self) -> usize {
        self.in_base[0].len() + self.in_base[1].len() + self.twins[0].len()
    }

    /// Notes pairs of one of our nodes and one of theirs.
    pub fn add_twins(&mut self, pairs: &[Pair]) {
        self.twins[0].extend(pairs.iter().copied());
        self.twins[1].extend(pairs.iter().map(|&(ours, theirs)| (theirs, ours)));
    }

    /// Notes each side's pairs with the base, and returns the nodes of the base that got a partner.
    ///
    /// Twins stay one node. If the sides trace them to different origins, they count as new on both.
    pub fn add_pairs(&mut self, pairs: [&[Pair]; 2]) -> Vec<TermId> {
        let origins: [HashMap<_, _>; 2] = pairs.map(|pairs| pairs.iter().map(|&(old, new)| (new, old)).collect());
        let mut paired = Vec::new();
        for side in 0..2 {
            for &(old, new) in pairs[side] {
                let is_free = self.in_base(side, new).is_none() && self.in_side(side, old).is_none();
                if is_free && self.twin(side, new).is_none_or(|twin| origins[1 - side].get(&twin) == Some(&old)) {
                    self.in_base[side].insert(new, old);
                    self.in_side[side].insert(old, new);
                    paired.push(old);
                }
            }
        }
        paired.sort_unstable();
        paired.dedup();
        paired
    }
}
