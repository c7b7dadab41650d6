//! Small helpers over lists of quads, shared by the parts of the diff.

use crate::disjoint::DisjointSets;
use crate::rdf::{Quad, TermId};

/// The blank nodes of a quad, in the order of their places.
pub fn blank_nodes(quad: Quad) -> impl Iterator<Item = TermId> {
    quad.terms().into_iter().filter(|id| id.is_blank())
}

/// The indices of terms, with blank nodes in one set if a chain of `quads` connects them.
pub fn connected(term_count: usize, quads: &[Quad]) -> DisjointSets {
    let mut sets = DisjointSets::new(term_count);
    for &quad in quads {
        blank_nodes(quad).map(TermId::index).reduce(|a, b| sets.join(a, b));
    }
    sets
}

/// Whether each term, by its index, is in one of `quads`.
pub fn mentioned(term_count: usize, quads: &[Quad]) -> Vec<bool> {
    let mut is_mentioned = vec![false; term_count];
    quads.iter().flat_map(|quad| quad.terms()).for_each(|id| is_mentioned[id.index()] = true);
    is_mentioned
}

/// Those of `quads` for which `keep` holds.
pub fn select(quads: &[Quad], keep: impl Fn(Quad) -> bool) -> Vec<Quad> {
    quads.iter().copied().filter(|&quad| keep(quad)).collect()
}

/// `quads` with `replace` applied to each term.
pub fn replace_terms(quads: &[Quad], mut replace: impl FnMut(TermId) -> TermId) -> Vec<Quad> {
    quads.iter().map(|quad| quad.map(&mut replace)).collect()
}
