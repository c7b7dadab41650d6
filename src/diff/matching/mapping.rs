//! A one-to-one pairing of some nodes of `before` with some nodes of `after`.

use super::graph::{Builder, Graph, HOLES, NONE};

/// The partner of each node of a [`Graph`], on either side.
#[derive(Clone)]
pub struct Mapping(Box<[u32]>);

impl Mapping {
    /// The mapping that leaves every node free.
    pub fn new(graph: &Graph) -> Self {
        Self(vec![NONE; graph.origins.len()].into())
    }

    /// The partner of a node, or [`NONE`].
    pub fn partner(&self, node: u32) -> u32 {
        self.0[node as usize]
    }

    pub fn is_free(&self, node: u32) -> bool {
        self.partner(node) == NONE
    }

    /// Pairs `a` with `b`, and their former partners with each other. If `b` is [`NONE`], frees `a`.
    #[inline]
    pub fn pair(&mut self, a: u32, b: u32) {
        let former = [self.partner(a), if b == NONE { NONE } else { self.partner(b) }];
        for (node, partner) in [(former[0], former[1]), (former[1], former[0]), (a, b), (b, a)] {
            if node != NONE {
                self.0[node as usize] = partner;
            }
        }
    }

    /// The mapping with only those pairs whose node of `before` passes a test.
    pub fn filtered(&self, graph: &Graph, test: impl Fn(u32) -> bool) -> Self {
        let mut filtered = Self::new(graph);
        for node in graph.before().filter(|&node| !self.is_free(node) && test(node)) {
            filtered.pair(node, self.partner(node));
        }
        filtered
    }

    /// The graph of the nodes that this mapping leaves free. Paired nodes become part of the shapes, like IRIs.
    pub fn remainder(&self, graph: &Graph) -> Graph {
        let mut builder = Builder::new(graph.origins.len());
        for fact in &graph.facts {
            let mut shape = [fact.shape, NONE, NONE, NONE];
            let mut free = [NONE; HOLES];
            let mut count = 0;
            for (hole, &node) in fact.nodes().iter().enumerate() {
                if self.is_free(node) {
                    free[count] = node;
                    count += 1;
                } else {
                    shape[hole + 1] = node.min(self.partner(node));
                }
            }
            if count > 0 {
                builder.add(shape, free, fact.is_attachment, graph.is_after(free[0]));
            }
        }
        builder.finish()
    }

    /// Takes over the pairs that `found` makes in `part`, a graph of some of this one's nodes.
    pub fn adopt(&mut self, part: &Graph, found: &Self) {
        for node in part.before().filter(|&node| !found.is_free(node)) {
            self.pair(part.origins[node as usize], part.origins[found.partner(node) as usize]);
        }
    }
}
