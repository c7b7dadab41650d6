//! The quads with blank nodes of both sides, in the form that every layer works on.
//!
//! A quad becomes a *fact*: a *shape* (the quad with numbered holes for its blank nodes) and the *nodes* that fill the
//! holes. A fact is *kept* by a mapping if the other side has a fact of the same shape on the partners of its nodes.
//! An *end* is one hole of one fact, and its *feature* is that hole of that shape.

use std::ops::Range;

use hashbrown::HashMap;

use super::hash::{mix, pack};
use super::lists::Lists;

/// No node.
pub const NONE: u32 = u32::MAX;

/// The most blank nodes that a fact can hold. A quad without a triple term has no more: subject, object and graph name.
pub const HOLES: usize = 3;

/// A quad with blank nodes.
#[derive(Clone, Copy)]
pub struct Fact {
    pub shape: u32,
    /// The distinct nodes, then [`NONE`].
    pub holes: [u32; HOLES],
    /// Whether it hangs a node from a named subject. Of equally small diffs, people expect the one that keeps these.
    pub is_attachment: bool,
}

impl Fact {
    #[inline]
    pub fn nodes(&self) -> &[u32] {
        &self.holes[..1 + usize::from(self.holes[1] != NONE) + usize::from(self.holes[2] != NONE)]
    }

    /// Whether it joins several nodes.
    pub fn is_link(&self) -> bool {
        self.holes[1] != NONE
    }
}

/// One hole of one fact.
#[derive(Clone, Copy)]
pub struct End {
    pub feature: u32,
    pub fact: u32,
}

impl End {
    pub fn hole(self) -> usize {
        self.feature as usize % HOLES
    }
}

/// Both sides in one numbering: nodes and facts of `before` come first.
pub struct Graph {
    pub facts: Vec<Fact>,
    /// What each node was called by whoever built the graph.
    pub origins: Vec<u32>,
    pub shape_count: u32,
    first_after: u32,
    /// The facts of each shape on each side.
    by_shape: Lists,
    /// The facts of each node, sorted by feature. `ends` runs parallel to its items.
    by_node: Lists,
    ends: Vec<End>,
}

impl Graph {
    pub fn node_count(&self) -> u32 {
        self.origins.len() as u32
    }

    pub fn before(&self) -> Range<u32> {
        0..self.first_after
    }

    pub fn after(&self) -> Range<u32> {
        self.first_after..self.node_count()
    }

    pub fn is_after(&self, node: u32) -> bool {
        node >= self.first_after
    }

    pub fn fact(&self, fact: u32) -> &Fact {
        &self.facts[fact as usize]
    }

    /// The facts of one shape on one side.
    pub fn facts_of(&self, shape: u32, after: bool) -> &[u32] {
        &self.by_shape[2 * shape + u32::from(after)]
    }

    /// The ends that a node fills, sorted by feature.
    #[inline]
    pub fn ends(&self, node: u32) -> &[End] {
        &self.ends[self.by_node.range(node)]
    }

    /// The ends of a node that have one feature.
    pub fn ends_with(&self, node: u32, feature: u32) -> &[End] {
        let ends = self.ends(node);
        let rest = &ends[ends.partition_point(|end| end.feature < feature)..];
        &rest[..rest.partition_point(|end| end.feature == feature)]
    }

    /// The ends of a node, in one run for each feature.
    pub fn runs(&self, node: u32) -> impl Iterator<Item = &[End]> {
        self.ends(node).chunk_by(|a, b| a.feature == b.feature)
    }

    /// A hash of the features of a node, which says nothing of its neighbours.
    pub fn signature(&self, node: u32) -> u64 {
        self.ends(node).iter().fold(0, |hash, end| mix(hash ^ u64::from(end.feature)))
    }

    /// The most facts of one shape that any mapping can keep.
    pub fn upper_bound_of(&self, shape: u32) -> usize {
        self.facts_of(shape, false).len().min(self.facts_of(shape, true).len())
    }

    /// No mapping keeps more facts of one side than this.
    pub fn upper_bound(&self) -> usize {
        (0..self.shape_count).map(|shape| self.upper_bound_of(shape)).sum()
    }
}

/// Collects the facts of `before`, then those of `after`.
pub struct Builder {
    shapes: HashMap<u128, u32>,
    nodes: Vec<u32>,
    origins: Vec<u32>,
    facts: Vec<Fact>,
    first_after: u32,
}

impl Builder {
    /// A builder for nodes whose origins are below `origin_limit`.
    pub fn new(origin_limit: usize) -> Self {
        let nodes = vec![NONE; origin_limit];
        Self { shapes: HashMap::new(), nodes, origins: Vec::new(), facts: Vec::new(), first_after: 0 }
    }

    /// Adds a fact that has not been added yet. Equal `shape` values make equal shapes.
    pub fn add(&mut self, shape: [u32; 4], origins: [u32; HOLES], is_attachment: bool, after: bool) {
        let next = self.shapes.len() as u32;
        let shape = *self.shapes.entry(pack(shape)).or_insert(next);
        let holes = origins.map(|origin| if origin == NONE { NONE } else { self.node(origin) });
        self.facts.push(Fact { shape, holes, is_attachment });
        if !after {
            self.first_after = self.origins.len() as u32;
        }
    }

    fn node(&mut self, origin: u32) -> u32 {
        let node = &mut self.nodes[origin as usize];
        if *node == NONE {
            *node = self.origins.len() as u32;
            self.origins.push(origin);
        }
        *node
    }

    pub fn finish(self) -> Graph {
        let Self { shapes, origins, facts, first_after, .. } = self;
        let shape_count = shapes.len() as u32;
        let list_of = |fact: &Fact| 2 * fact.shape + u32::from(fact.holes[0] >= first_after);
        let mut entries: Vec<_> = facts.iter().map(list_of).zip(0..).collect();
        let by_shape = Lists::group(2 * shape_count, &entries);

        entries.clear();
        for list in 0..by_shape.count() {
            for hole in 0..HOLES {
                let filled = by_shape[list].iter().map(|&fact| (facts[fact as usize].holes[hole], fact));
                entries.extend(filled.take_while(|&(node, _)| node != NONE));
            }
        }
        let by_node = Lists::group(origins.len() as u32, &entries);

        let mut ends = Vec::with_capacity(entries.len());
        for node in 0..by_node.count() {
            ends.extend(by_node[node].iter().map(|&fact| {
                let Fact { shape, holes, .. } = facts[fact as usize];
                let hole = holes.iter().take_while(|&&other| other != node).count();
                End { feature: shape * HOLES as u32 + hole as u32, fact }
            }));
        }
        Graph { facts, origins, shape_count, first_after, by_shape, by_node, ends }
    }
}
