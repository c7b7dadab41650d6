//! The order of a diff's quads, which depends on their text and not on where the documents had them.

use crate::rdf::{Quad, TermId, Terms};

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
        ids.sort_by_cached_key(key);
        ids.into_iter().zip(0..).for_each(|(id, rank)| ranks[id.index()] = rank);
        Self(ranks)
    }

    pub fn rank(&self, id: TermId) -> u32 {
        self.0[id.index()]
    }

    /// The quads by graph, subject, predicate and object.
    pub fn sorted(&self, quads: &[Quad]) -> Vec<Quad> {
        let mut quads = quads.to_vec();
        quads.sort_unstable_by_key(|quad| {
            [quad.graph, quad.subject, quad.predicate, quad.object].map(|id| self.rank(id))
        });
        quads
    }
}
