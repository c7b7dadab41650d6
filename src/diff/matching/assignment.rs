//! Maximum-weight bipartite matching among sparse candidates, by shortest augmenting paths (the Hungarian method).
//!
//! The dual variables are a price for each node of `after` and a profit for each node of `before`, which is the weight
//! of its pair less its partner's price. Nodes of `before` are added one at a time. For each, Dijkstra's algorithm
//! finds the chain of reassignments that loses least.

use std::collections::BinaryHeap;

use super::budget::Budget;
use super::graph::{Graph, NONE};
use super::lists::Lists;
use super::mapping::Mapping;

/// Weights are rounded to whole multiples of one over this, so that ties are exact.
const RESOLUTION: f32 = 65536.0;

/// Pairs nodes so that the sum of `weights`, which runs parallel to the items of `partners`, is greatest.
pub fn assign(graph: &Graph, partners: &Lists, weights: &[f32], budget: &mut Budget) -> Mapping {
    let mut solver = Solver {
        partners,
        weights: weights.iter().map(|weight| (weight * RESOLUTION) as i64).collect(),
        mapping: Mapping::new(graph),
        duals: vec![0; graph.origins.len()],
        routes: vec![UNREACHED; graph.origins.len()],
        reached: Vec::new(),
        frontier: BinaryHeap::new(),
    };
    for node in graph.before() {
        if !budget.spend(solver.add_node(node)) {
            break;
        }
    }
    solver.mapping
}

/// The cheapest known path to a node of `after`: what it loses, and the node of `before` that it comes from.
#[derive(Clone, Copy)]
struct Route {
    loss: i64,
    taker: u32,
}

const UNREACHED: Route = Route { loss: i64::MAX, taker: NONE };

/// The end of an augmenting path. Its last node of `before` takes the free `node`, or stays unpaired if that is
/// [`NONE`].
struct PathEnd {
    route: Route,
    node: u32,
}

struct Solver<'a> {
    partners: &'a Lists,
    weights: Vec<i64>,
    mapping: Mapping,
    /// The profit of each node of `before`, and the price of each node of `after`.
    duals: Vec<i64>,
    routes: Vec<Route>,
    reached: Vec<u32>,
    /// Taken nodes of `after`, by negated loss.
    frontier: BinaryHeap<(i64, u32)>,
}

impl Solver<'_> {
    /// Adds one more node of `before` to the matching, and returns the steps that it took.
    fn add_node(&mut self, source: u32) -> usize {
        let mut end = PathEnd { route: UNREACHED, node: NONE };
        let mut steps = self.relax(source, 0, &mut end);
        while let Some((negated, node)) = self.frontier.pop().filter(|&(negated, _)| -negated < end.route.loss) {
            if -negated == self.routes[node as usize].loss {
                steps += self.relax(self.mapping.partner(node), -negated, &mut end);
            }
        }
        self.frontier.clear();
        self.update_duals(source, end.route.loss);
        self.augment(end);
        for node in self.reached.drain(..) {
            self.routes[node as usize] = UNREACHED;
        }
        steps
    }

    /// Relaxes the edges of `taker`, which a path has reached with this `loss`. Returns the steps that it took.
    fn relax(&mut self, taker: u32, loss: i64, end: &mut PathEnd) -> usize {
        let if_unpaired = loss + self.duals[taker as usize];
        if if_unpaired < end.route.loss {
            *end = PathEnd { route: Route { loss: if_unpaired, taker }, node: NONE };
        }
        for (&node, weight) in self.partners[taker].iter().zip(&self.weights[self.partners.range(taker)]) {
            let loss = if_unpaired + self.duals[node as usize] - weight;
            if loss >= end.route.loss || loss >= self.routes[node as usize].loss {
                continue;
            }
            let known = &mut self.routes[node as usize];
            if self.mapping.is_free(node) {
                *end = PathEnd { route: Route { loss, taker }, node };
                continue;
            }
            if known.taker == NONE {
                self.reached.push(node);
            }
            *known = Route { loss, taker };
            self.frontier.push((-loss, node));
        }
        1 + self.partners[taker].len() / 2
    }

    /// Updates the dual variables of the nodes that were reached, so that every pair on the path is optimal at the new
    /// prices.
    fn update_duals(&mut self, source: u32, final_loss: i64) {
        self.duals[source as usize] = -final_loss;
        for &node in &self.reached {
            let rise = (final_loss - self.routes[node as usize].loss).max(0);
            self.duals[node as usize] += rise;
            self.duals[self.mapping.partner(node) as usize] -= rise;
        }
    }

    fn augment(&mut self, PathEnd { mut route, mut node }: PathEnd) {
        loop {
            let given_up = self.mapping.partner(route.taker);
            self.mapping.pair(route.taker, node);
            if given_up == NONE {
                return;
            }
            (node, route) = (given_up, self.routes[given_up as usize]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::graph::Builder;
    use super::*;

    const SIDE: u32 = 5;

    /// The heaviest choice for the nodes from `node` on, among partners that are not in the bit set `taken`.
    fn brute_force(partners: &Lists, weights: &[f32], node: u32, taken: u32) -> f32 {
        if node == SIDE {
            return 0.0;
        }
        let open = partners[node].iter().zip(partners.range(node)).filter(|&(partner, _)| taken >> partner & 1 == 0);
        let sums =
            open.map(|(partner, at)| weights[at] + brute_force(partners, weights, node + 1, taken | 1 << partner));
        sums.fold(brute_force(partners, weights, node + 1, taken), f32::max)
    }

    #[test]
    fn the_assignment_is_the_heaviest() {
        let mut builder = Builder::new(2 * SIDE as usize);
        (0..2 * SIDE).for_each(|node| builder.add([0; 4], [node, NONE, NONE], false, node >= SIDE));
        let graph = builder.finish();
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut partners = Lists::new();
            (0..SIDE).for_each(|_| partners.push(&graph.after().filter(|_| rng.bool()).collect::<Vec<_>>()));
            let weights: Vec<_> = partners.items().iter().map(|_| f32::from(rng.u8(..8))).collect();
            let mapping = assign(&graph, &partners, &weights, &mut Budget::new(u64::MAX));
            let chosen = |node| partners.range(node).find(|&at| partners.items()[at] == mapping.partner(node));
            let sum: f32 = graph.before().filter_map(chosen).map(|at| weights[at]).sum();
            assert_eq!(sum, brute_force(&partners, &weights, 0, 0));
        }
    }
}
