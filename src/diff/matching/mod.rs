//! Pairs the blank nodes of two documents so that as few quads as possible differ.
//!
//! Finding the best pairing is NP-hard, so the work is done in layers, each on what the last one left:
//!
//! 1. [`unchanged`] pairs the connected components that are the same on both sides. This is exact.
//! 2. [`greedy`] pairs the rest greedily. If that keeps every quad that could be kept, the work is done.
//! 3. [`candidates`], [`belief_propagation`] and [`assignment`] score the possible pairs and find a maximum-weight
//!    matching.
//! 4. [`local_search`] searches locally for a pairing that keeps more, starting from the better of the last two.
//! 5. [`branch_and_bound`] finds the optimum, if only a few nodes are left.
//!
//! Every pairing gives a correct diff. So when the [`budget`] runs out, the search just stops with what it has.

mod assignment;
mod belief_propagation;
mod branch_and_bound;
mod budget;
mod candidates;
mod fact_index;
mod facts;
mod graph;
mod greedy;
mod hash;
mod isomorphism;
mod lists;
mod local_search;
mod mapping;
mod neighbourhoods;
mod partition;
mod unchanged;

use budget::Budget;
use candidates::{Candidates, FeatureIndex};
use fact_index::FactIndex;
use graph::Graph;
use mapping::Mapping;

use crate::rdf::{Quad, TermId, Terms};

/// The default budget: this many steps, and some more for each quad with a blank node.
const STEPS: u64 = 100_000_000;
const STEPS_PER_QUAD: u64 = 1_000;

/// The budget for two sides that have this many quads with blank nodes between them.
pub fn default_steps(quad_count: usize) -> u64 {
    STEPS + STEPS_PER_QUAD * quad_count as u64
}

/// The outcome of [`match_blank_nodes`].
#[derive(Default)]
pub struct Matching {
    /// Blank nodes of `before`, each with its partner in `after`. Every pair has a quad in common.
    pub pairs: Vec<(TermId, TermId)>,
    /// Whether the search was cut short.
    pub budget_exhausted: bool,
}

/// Pairs the blank nodes of two lists of distinct quads, none of them ground, whose ids are those of `terms`.
pub fn match_blank_nodes(before: &[Quad], after: &[Quad], terms: &Terms, max_steps: Option<u64>) -> Matching {
    pair(before, after, terms, max_steps, true)
}

/// Like [`match_blank_nodes`], but pairs only the connected groups that are the same on both sides.
pub fn match_unchanged(before: &[Quad], after: &[Quad], terms: &Terms, max_steps: Option<u64>) -> Matching {
    pair(before, after, terms, max_steps, false)
}

fn pair(before: &[Quad], after: &[Quad], terms: &Terms, max_steps: Option<u64>, changed_too: bool) -> Matching {
    if before.is_empty() || after.is_empty() {
        return Matching::default();
    }
    let mut budget = Budget::new(max_steps.unwrap_or(default_steps(before.len() + after.len())));
    let (graph, ids) = facts::graph_of([before, after], terms);
    let mut mapping = budget.with_half(|budget| unchanged::pair_unchanged(&graph, budget));
    if changed_too {
        let changed = mapping.remainder(&graph);
        mapping.adopt(&changed, &pair_changed(&changed, &mut budget));
    }

    let id = |node: u32| ids.get(graph.origins[node as usize] as usize / 2).copied();
    let paired = graph.before().filter(|&node| !mapping.is_free(node));
    let pairs = paired.filter_map(|node| id(node).zip(id(mapping.partner(node)))).collect();
    Matching { pairs, budget_exhausted: budget.is_exhausted() }
}

/// Layers 2 to 5.
fn pair_changed(graph: &Graph, budget: &mut Budget) -> Mapping {
    let upper_bound = graph.upper_bound();
    if upper_bound == 0 {
        return Mapping::new(graph);
    }
    let index = FactIndex::new(graph);
    let mut mapping = budget.with_half(|budget| greedy::grow(graph, budget));
    let kept = index.count_kept(graph, &mapping);
    if kept < upper_bound {
        let scored = budget.with_half(|budget| rematch(graph, &index, &mapping, budget));
        if index.count_kept(graph, &scored) >= kept {
            mapping = scored;
        }
        let kept = local_search::improve(graph, &index, &mut mapping, budget);
        branch_and_bound::find_optimum(graph, &index, &mut mapping, kept, budget);
    }
    mapping.filtered(graph, |node| index.count_kept_at(graph, node, &mapping) > 0)
}

/// Layer 3. It scores the whole graph if that is small enough, and otherwise only the nodes near a change.
fn rematch(graph: &Graph, index: &FactIndex, grown: &Mapping, budget: &mut Budget) -> Mapping {
    if FeatureIndex::of(graph).can_score_all(graph) {
        return match_by_score(graph, budget);
    }
    let mut mapping = greedy::confident_pairs(graph, index, grown);
    let doubtful = mapping.remainder(graph);
    mapping.adopt(&doubtful, &match_by_score(&doubtful, budget));
    mapping
}

fn match_by_score(graph: &Graph, budget: &mut Budget) -> Mapping {
    let Some(candidates) = Candidates::of(graph, budget) else { return Mapping::new(graph) };
    let weights = budget.with_half(|budget| belief_propagation::estimate(graph, &candidates, budget));
    assignment::assign(graph, &candidates.partners, &weights, budget)
}
