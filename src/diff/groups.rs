//! Disjoint sets, for finding what blank nodes hold together.

use crate::rdf::{Quad, TermId};

/// Disjoint sets of the numbers below some count: the parent of each.
pub struct Groups(Vec<u32>);

impl Groups {
    /// Each number in a group of its own.
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The indices of terms, with blank nodes in one group if a chain of `quads` connects them.
    pub fn of_blank_nodes(term_count: usize, quads: &[Quad]) -> Self {
        let mut groups = Self::new(term_count);
        for &quad in quads {
            blank_nodes(quad).map(TermId::index).reduce(|a, b| groups.join(a, b));
        }
        groups
    }

    /// The member that stands for the group of `member`.
    pub fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    /// Joins two groups, and returns a member.
    pub fn join(&mut self, a: usize, b: usize) -> usize {
        let roots = (self.root(a), self.root(b));
        self.0[roots.1] = roots.0 as u32;
        a
    }
}

/// The blank nodes of a quad, in the order of their places.
pub fn blank_nodes(quad: Quad) -> impl Iterator<Item = TermId> {
    quad.terms().into_iter().filter(|id| id.is_blank())
}

/// Whether each term, by its index, is in one of `quads`.
pub fn mentioned(term_count: usize, quads: &[Quad]) -> Vec<bool> {
    let mut is_mentioned = vec![false; term_count];
    quads.iter().flat_map(|quad| quad.terms()).for_each(|id| is_mentioned[id.index()] = true);
    is_mentioned
}

/// Those of `quads` for which `keep` holds. Not being generic, it is in the wasm once for all uses.
#[inline(never)]
pub fn select(quads: &[Quad], keep: &dyn Fn(Quad) -> bool) -> Vec<Quad> {
    quads.iter().copied().filter(|&quad| keep(quad)).collect()
}

/// `quads` with `replace` applied to each term.
#[inline(never)]
pub fn replace_terms(quads: &[Quad], replace: &mut dyn FnMut(TermId) -> TermId) -> Vec<Quad> {
    quads.iter().map(|quad| quad.map(&mut *replace)).collect()
}
