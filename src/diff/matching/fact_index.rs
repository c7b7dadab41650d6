//! Tells which facts a mapping keeps.

use hashbrown::HashSet;

use super::graph::{Fact, Graph};
use super::hash::pack;
use super::mapping::Mapping;

fn key(&Fact { shape, holes: [a, b, c], .. }: &Fact) -> u128 {
    pack([shape, a, b, c])
}

/// The facts of both sides, by shape and nodes.
pub struct FactIndex(HashSet<u128>);

impl FactIndex {
    pub fn new(graph: &Graph) -> Self {
        Self(graph.facts.iter().map(key).collect())
    }

    pub fn is_kept(&self, fact: &Fact, mapping: &Mapping) -> bool {
        let mut image = *fact;
        for (hole, &node) in fact.nodes().iter().enumerate() {
            if mapping.is_free(node) {
                return false;
            }
            image.holes[hole] = mapping.partner(node);
        }
        self.0.contains(&key(&image))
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
