//! The order of a diff's quads, which depends on their text and not on where the documents had them.

use std::cmp::Ordering;

use crate::rdf::{Quad, TermId, Terms};
use crate::sort::sort_by;

/// The rank of each term, by the index of its id.
pub struct Order(Vec<u32>);

impl Order {
    /// Ranks the terms of some quads: IRIs, then blank nodes (`b2` before `b10`), then literals.
    pub fn of(terms: &Terms, lists: &[&[Quad]]) -> Self {
        let mut ranks = vec![0; terms.len()];
        let mut ids: Vec<TermId> = Vec::new();
        for quad in lists.iter().copied().flatten() {
            ids.extend(quad.terms().into_iter().filter(|id| std::mem::replace(&mut ranks[id.index()], 1) == 0));
        }
        let key = |&id: &TermId| (id.kind(), if id.is_blank() { terms.value(id).len() } else { 0 }, terms.get(id));
        let keys: Vec<_> = ids.iter().map(key).collect();
        for (index, rank) in sorted_indices(ids.len(), &|a, b| keys[a].cmp(&keys[b])).into_iter().zip(0..) {
            ranks[ids[index].index()] = rank;
        }
        Self(ranks)
    }

    pub fn rank(&self, id: TermId) -> u32 {
        self.0[id.index()]
    }

    /// The quads by graph, subject, predicate and object.
    pub fn sorted(&self, quads: &[Quad]) -> Vec<Quad> {
        let key = |quad: &Quad| [quad.graph, quad.subject, quad.predicate, quad.object].map(|id| self.rank(id));
        let keys: Vec<_> = quads.iter().map(key).collect();
        sorted_indices(quads.len(), &|a, b| keys[a].cmp(&keys[b])).into_iter().map(|index| quads[index]).collect()
    }
}

/// The numbers below `count` in the order of `compare`. Not being generic, it puts one sort into the wasm for all uses.
#[inline(never)]
pub fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..count).collect();
    sort_by(&mut indices, &|&a, &b| compare(a, b).is_lt(), &mut Vec::new());
    indices
}
