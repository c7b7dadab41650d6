//! Pairs the connected components of blank nodes that are the same on both sides.
//!
//! This never makes the diff larger: whatever a best mapping does with two such components, pairing them with each
//! other and joining up their former partners keeps at least as many facts.

use super::budget::Budget;
use super::graph::Graph;
use super::hash::{mix, pick};
use super::isomorphism::align;
use super::lists::Lists;
use super::mapping::Mapping;
use super::partition::{Partition, Vertices};

/// Maps each component of `before` to an isomorphic one of `after`, while there is one.
pub fn pair_unchanged(graph: &Graph, budget: &mut Budget) -> Mapping {
    let vertices = Vertices::of(graph);
    let (mut left, mut right) = (Partition::new(&vertices), Partition::new(&vertices));
    let colours = left.stable_colours();
    let components = components(graph, &vertices);
    let hash = |members: &[u32]| members.iter().fold(0u64, |sum, &v| sum.wrapping_add(mix(colours[v as usize])));
    let mut hashed: Vec<(u64, u32)> = (0..components.count()).map(|index| (hash(&components[index]), index)).collect();
    hashed.sort_unstable();

    let mut mapping = Mapping::new(graph);
    for alike in hashed.chunk_by_mut(|a, b| a.0 == b.0) {
        let first_after = alike.partition_point(|&(_, index)| !graph.is_after(components[index][0]));
        let (before, mut after) = alike.split_at_mut(first_after);
        for &mut (_, ours) in before {
            for tried in 0..after.len() {
                // Components with one hash need not be isomorphic. A random order finds a match sooner than trying the
                // same mismatches first each time.
                if tried > 0 {
                    after.swap(tried, tried + pick(ours as usize + tried, after.len() - tried));
                }
                left.load(&components[ours], &colours);
                right.load(&components[after[tried].1], &colours);
                if align(&mut left, &mut right, budget) {
                    let pairs = left.order().iter().zip(right.order());
                    pairs.filter(|&(&a, _)| a < graph.node_count()).for_each(|(&a, &b)| mapping.pair(a, b));
                    after.swap(0, tried);
                    after = &mut after[1..];
                    break;
                }
                if !budget.spend(components[ours].len()) {
                    break;
                }
            }
        }
    }
    mapping
}

/// The vertices of each connected component, starting with a node. Those of `before` come first.
fn components(graph: &Graph, vertices: &Vertices) -> Lists {
    let mut components = Lists::new();
    let mut seen = vec![false; vertices.count() as usize];
    let mut members = Vec::new();
    for node in 0..graph.node_count() {
        if std::mem::replace(&mut seen[node as usize], true) {
            continue;
        }
        members.clear();
        members.push(node);
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            let neighbours = vertices.neighbours(member).map(|(neighbour, _)| neighbour);
            members.extend(neighbours.filter(|&vertex| !std::mem::replace(&mut seen[vertex as usize], true)));
            next += 1;
        }
        components.push(&members);
    }
    components
}
