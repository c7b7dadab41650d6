//! Small helpers over lists of quads, shared by the parts of the diff.

use crate::disjoint::DisjointSets;
use crate::rdf::{Quad, TermId, Terms};

/// The blank nodes of a quad, in the order of their places. [`Terms::blank_nodes`] also looks inside a triple term.
pub fn blank_nodes(quad: Quad) -> impl Iterator<Item = TermId> {
    quad.terms().into_iter().filter(|id| id.is_blank())
}

/// The indices of terms, with blank nodes in one set if a chain of `quads` connects them.
pub fn connected(terms: &Terms, quads: &[Quad]) -> DisjointSets {
    let mut sets = DisjointSets::new(terms.len());
    for &quad in quads {
        terms.blank_nodes(quad).map(TermId::index).reduce(|a, b| sets.join(a, b));
    }
    sets
}

/// Whether each term, by its index, is a leaf of one of `quads`.
pub fn mentioned(terms: &Terms, quads: &[Quad]) -> Vec<bool> {
    let mut is_mentioned = vec![false; terms.len()];
    quads.iter().flat_map(|&quad| terms.quad_leaves(quad)).for_each(|id| is_mentioned[id.index()] = true);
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
