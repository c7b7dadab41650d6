//! Chooses the unchanged quads that a diff carries along to say which blank nodes it means.

use crate::rdf::{Quad, TermId};

/// Those of the `unchanged` quads, none of them ground, that blank nodes connect to a quad that `changed`.
pub fn context(term_count: usize, mut unchanged: Vec<Quad>, changed: impl Iterator<Item = Quad>) -> Vec<Quad> {
    if unchanged.is_empty() {
        return unchanged;
    }
    let mut groups = Groups((0..term_count as u32).collect());
    for &quad in &unchanged {
        blank_nodes(quad).reduce(|a, b| groups.join(a, b));
    }
    let mut is_touched = vec![false; term_count];
    changed.flat_map(blank_nodes).for_each(|node| is_touched[groups.root(node)] = true);
    unchanged.retain(|&quad| blank_nodes(quad).any(|node| is_touched[groups.root(node)]));
    unchanged
}

fn blank_nodes(quad: Quad) -> impl Iterator<Item = TermId> {
    quad.terms().into_iter().filter(|id| id.is_blank())
}

/// Disjoint sets of terms: the parent of each, by index.
struct Groups(Vec<u32>);

impl Groups {
    fn root(&mut self, id: TermId) -> usize {
        let mut index = id.index();
        while self.0[index] as usize != index {
            self.0[index] = self.0[self.0[index] as usize];
            index = self.0[index] as usize;
        }
        index
    }

    /// Joins two groups, and returns a member.
    fn join(&mut self, a: TermId, b: TermId) -> TermId {
        let roots = (self.root(a), self.root(b));
        self.0[roots.1] = roots.0 as u32;
        a
    }
}
