//! A quick, greedy mapping that grows outwards from anchors, much as patience diff aligns a text.
//!
//! An anchor is a pair of nodes whose neighbourhoods occur just once on each side. Each pair that is made adds support
//! to the pairs of its neighbours, and the pair with the most support is made next. Unlike scoring all candidates, this
//! scales to any size, and it stays consistent in a graph with many symmetries.

use std::collections::BinaryHeap;

use hashbrown::HashMap;

use super::budget::Budget;
use super::fact_index::FactIndex;
use super::graph::{End, Graph};
use super::mapping::Mapping;
use super::neighbourhoods::Neighbourhoods;

/// The most pairs of neighbours that one pair proposes through one feature.
const MAX_PROPOSALS: usize = 144;

/// The rank of a proposal whose nodes have the same features is at least this.
const SAME_FEATURES: i64 = 1 << 62;

/// A hub is a node with this many facts, of which it keeps most. Any edit near it loses some, so that says nothing.
const HUB_DEGREE: usize = 16;

/// Pairs the anchors and their neighbours with equal features, then the neighbours that differ, and last the nodes that
/// no anchor leads to.
pub fn grow(graph: &Graph, budget: &mut Budget) -> Mapping {
    if !budget.spend(graph.facts.len()) {
        return Mapping::new(graph);
    }
    let neighbourhoods = &Neighbourhoods::of(graph);
    let (support, proposals) = (HashMap::new(), BinaryHeap::new());
    let mut greedy = Greedy { graph, neighbourhoods, mapping: Mapping::new(graph), support, proposals, budget };
    let mut classes = Vec::new();
    for nodes in neighbourhoods.widest_first() {
        let start = classes.len();
        for alike in nodes.chunk_by(|a, b| a.0 == b.0) {
            match alike.split_at(alike.partition_point(|&(_, node)| !graph.is_after(node))) {
                ([], _) | (_, []) => {}
                (&[(_, a)], &[(_, b)]) => greedy.grow_from(a, b, SAME_FEATURES),
                class => classes.push(class),
            }
        }
        // Starting where there is the least choice leaves the least room for a wrong one.
        if let Some(smallest) = (start..classes.len()).min_by_key(|&at| classes[at].0.len() + classes[at].1.len()) {
            classes.swap(start, smallest);
        }
    }
    greedy.accept_proposals(0);
    for (mut before, mut after) in classes {
        while let (Some(a), Some(b)) = (greedy.next_free(&mut before), greedy.next_free(&mut after)) {
            greedy.grow_from(a, b, 0);
        }
    }
    greedy.mapping
}

/// The pairs that need no second look: hubs, and nodes where neither they nor a neighbour loses a fact. Losses at a hub
/// do not count against its neighbours.
pub fn confident_pairs(graph: &Graph, index: &FactIndex, mapping: &Mapping) -> Mapping {
    let is_hub = |node: u32| {
        let degree = graph.ends(node).len();
        degree >= HUB_DEGREE && 2 * index.count_kept_at(graph, node, mapping) > degree
    };
    let hubs: Vec<bool> = (0..graph.node_count()).map(is_hub).collect();
    let mut loses = vec![false; hubs.len()];
    for fact in graph.facts.iter().filter(|fact| !index.is_kept(fact, mapping)) {
        fact.nodes().iter().for_each(|&node| loses[node as usize] = !hubs[node as usize]);
    }
    let is_sound = |node: u32| {
        let mut around = graph.ends(node).iter().flat_map(|end| graph.fact(end.fact).nodes());
        hubs[node as usize] || !around.any(|&other| loses[other as usize])
    };
    mapping.filtered(graph, |node| is_sound(node) && is_sound(mapping.partner(node)))
}

struct Greedy<'a> {
    graph: &'a Graph,
    neighbourhoods: &'a Neighbourhoods,
    mapping: Mapping,
    /// The number of links that each proposed pair would keep.
    support: HashMap<(u32, u32), u32>,
    /// Proposed pairs by rank. A pair is listed again whenever it gains support.
    proposals: BinaryHeap<(i64, u32, u32)>,
    budget: &'a mut Budget,
}

impl Greedy<'_> {
    fn next_free(&self, nodes: &mut &[(u64, u32)]) -> Option<u32> {
        std::iter::from_fn(|| nodes.split_off_first()).map(|&(_, node)| node).find(|&node| self.mapping.is_free(node))
    }

    fn grow_from(&mut self, a: u32, b: u32, least_rank: i64) {
        self.pair(a, b);
        self.accept_proposals(least_rank);
    }

    fn accept_proposals(&mut self, least_rank: i64) {
        while let Some(&(_, a, b)) = self.proposals.peek().filter(|&&(rank, ..)| rank >= least_rank) {
            self.proposals.pop();
            self.pair(a, b);
        }
    }

    fn pair(&mut self, a: u32, b: u32) {
        if !self.mapping.is_free(a) || !self.mapping.is_free(b) {
            return;
        }
        self.mapping.pair(a, b);
        let graph = self.graph;
        for ours in graph.runs(a) {
            let holes = graph.fact(ours[0].fact).nodes().len();
            for hole in (0..holes).filter(|&hole| hole != ours[0].hole()) {
                let theirs = graph.ends_with(b, ours[0].feature);
                self.propose_neighbours(self.free_nodes(ours, hole), self.free_nodes(theirs, hole));
            }
        }
    }

    /// The free nodes in one hole of the facts of some ends, each with the hash of its kind.
    fn free_nodes(&self, ends: &[End], hole: usize) -> Vec<(u64, u32)> {
        let nodes = ends.iter().map(|end| self.graph.fact(end.fact).holes[hole]);
        nodes.filter(|&node| self.mapping.is_free(node)).map(|node| (self.neighbourhoods.kind(node), node)).collect()
    }

    /// Proposes every pair of two sets of neighbours or, if those are many, one partner of its own kind for each.
    /// That partner is arbitrary, so it gets no support, and yields to any that a nearer neighbour supports.
    fn propose_neighbours(&mut self, mut ours: Vec<(u64, u32)>, mut theirs: Vec<(u64, u32)>) {
        if ours.len().saturating_mul(theirs.len()) <= MAX_PROPOSALS {
            return ours.iter().for_each(|&(_, a)| theirs.iter().for_each(|&(_, b)| self.propose(a, b, 1)));
        }
        ours.sort_unstable();
        theirs.sort_unstable();
        let mut theirs = theirs.into_iter().peekable();
        for (kind, a) in ours {
            while theirs.next_if(|&(other, _)| other < kind).is_some() {}
            if let Some((_, b)) = theirs.next_if(|&(other, _)| other == kind) {
                self.propose(a, b, 0);
            }
        }
    }

    fn propose(&mut self, a: u32, b: u32, links: u32) {
        if self.budget.spend(2) {
            let support = self.support.entry((a, b)).or_insert(0);
            *support += links;
            let same = if self.neighbourhoods.have_same_features(a, b) { SAME_FEATURES } else { 0 };
            self.proposals.push((
                same | i64::from(*support) << 16 | i64::from(self.neighbourhoods.similarity(a, b)),
                a,
                b,
            ));
        }
    }
}
