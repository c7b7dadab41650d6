//! Tells which facts a mapping keeps.

use hashbrown::HashSet;

use super::graph::{Fact, Graph, NONE};
use super::hash::pack;
use super::mapping::Mapping;

/// The facts of both sides, by shape and nodes.
pub struct FactIndex(HashSet<u128>);

impl FactIndex {
    pub fn new(graph: &Graph) -> Self {
        Self(graph.facts.iter().map(|&Fact { shape, holes: [a, b, c], .. }| pack([shape, a, b, c])).collect())
    }

    pub fn is_kept(&self, fact: &Fact, mapping: &Mapping) -> bool {
        // A free node leaves an empty hole, and no fact of this shape has one there.
        let partner = |node| if node == NONE { NONE } else { mapping.partner(node) };
        let [a, b, c] = fact.holes;
        self.0.contains(&pack([fact.shape, partner(a), partner(b), partner(c)]))
    }

    /// The number of facts of one side that are kept.
    pub fn count_kept(&self, graph: &Graph, mapping: &Mapping) -> usize {
        let before = graph.facts.iter().take_while(|fact| !graph.is_after(fact.holes[0]));
        before.filter(|fact| self.is_kept(fact, mapping)).count()
    }

    /// The number of a node's facts that are kept.
    pub fn count_kept_at(&self, graph: &Graph, node: u32, mapping: &Mapping) -> usize {
        graph.ends(node).iter().filter(|end| self.is_kept(graph.fact(end.fact), mapping)).count()
    }
}
