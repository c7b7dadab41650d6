//! Branch and bound, which finds the best mapping outright when only a few nodes are in question.

use super::budget::Budget;
use super::fact_index::FactIndex;
use super::graph::{Graph, NONE};
use super::mapping::Mapping;

/// The most nodes on the smaller side for which the search is tried. It is also the depth of the recursion.
const MAX_NODES: usize = 10;

/// With no more nodes than this on either side, the search runs to its end.
const MAX_NODES_FOR_FULL_SEARCH: usize = 8;

/// Otherwise it stops after this many steps, which does not count as exhausting the budget.
const PARTIAL_SEARCH_STEPS: u64 = 20_000;

/// Replaces `mapping`, which keeps `kept` facts, by a better one if the graph is small and there is one.
pub fn find_optimum(graph: &Graph, index: &FactIndex, mapping: &mut Mapping, kept: usize, budget: &mut Budget) {
    let after = graph.after().len() < graph.before().len();
    let ours = if after { graph.after() } else { graph.before() };
    if ours.len() > MAX_NODES {
        return;
    }
    let is_full_search = graph.before().len().max(graph.after().len()) <= MAX_NODES_FOR_FULL_SEARCH;
    let spare = |shape| graph.facts_of(shape, after).len() - graph.upper_bound_of(shape);
    let mut search = Search {
        graph,
        index,
        after,
        trial: Mapping::new(graph),
        spare: (0..graph.shape_count).map(|shape| spare(shape) as i32).collect(),
        is_lost: vec![false; graph.facts.len()],
        losses: Vec::new(),
        best: mapping,
        best_kept: kept,
        budget,
        own_budget: Budget::new(if is_full_search { u64::MAX } else { PARTIAL_SEARCH_STEPS }),
    };
    search.place(ours, graph.upper_bound());
}

struct Search<'a> {
    graph: &'a Graph,
    index: &'a FactIndex,
    /// The side whose nodes are being placed.
    after: bool,
    trial: Mapping,
    /// How many more facts of each shape can be lost without lowering the upper bound.
    spare: Vec<i32>,
    is_lost: Vec<bool>,
    losses: Vec<u32>,
    best: &'a mut Mapping,
    best_kept: usize,
    budget: &'a mut Budget,
    own_budget: Budget,
}

impl Search<'_> {
    /// Tries every way to place `nodes`, given that no more than `upper_bound` facts can still be kept.
    fn place(&mut self, mut nodes: std::ops::Range<u32>, upper_bound: usize) {
        if upper_bound <= self.best_kept {
            return;
        }
        let Some(node) = nodes.next() else {
            self.best.clone_from(&self.trial);
            self.best_kept = upper_bound;
            return;
        };
        // Pairing more nodes never loses a fact, so it is enough to try mappings that pair all of the smaller side.
        for partner in if self.after { self.graph.before() } else { self.graph.after() } {
            if !self.trial.is_free(partner) {
                continue;
            }
            let steps = self.graph.ends(node).len();
            if !self.own_budget.spend(steps) || !self.budget.spend(steps) {
                return;
            }
            let earlier_losses = self.losses.len();
            self.trial.pair(node, partner);
            let drop = self.lose_facts_of(node);
            self.place(nodes.clone(), upper_bound - drop);
            self.trial.pair(node, NONE);
            for fact in self.losses.drain(earlier_losses..) {
                self.is_lost[fact as usize] = false;
                self.spare[self.graph.fact(fact).shape as usize] += 1;
            }
        }
    }

    /// Marks the facts that placing `node` rules out, and returns how far that lowers the upper bound.
    fn lose_facts_of(&mut self, node: u32) -> usize {
        let mut drop = 0;
        for end in self.graph.ends(node) {
            let fact = self.graph.fact(end.fact);
            let is_possible = if fact.nodes().iter().any(|&other| self.trial.is_free(other)) {
                !self.graph.ends_with(self.trial.partner(node), end.feature).is_empty()
            } else {
                self.index.is_kept(fact, &self.trial)
            };
            if !is_possible && !std::mem::replace(&mut self.is_lost[end.fact as usize], true) {
                self.losses.push(end.fact);
                self.spare[fact.shape as usize] -= 1;
                drop += usize::from(self.spare[fact.shape as usize] < 0);
            }
        }
        drop
    }
}
