//! Disjoint sets, for finding what blank nodes hold together.

use super::quads::blank_nodes;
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
