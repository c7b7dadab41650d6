//! The heaviest one-to-one choice among sparse candidates, by shortest augmenting paths.
//!
//! Nodes of `after` have prices, and each node of `before` holds a partner that profits it most, or none if none
//! would. Nodes join one at a time, along the chain of displacements that loses least.

use std::collections::BinaryHeap;

use super::budget::Budget;
use super::graph::{Graph, NONE};
use super::lists::Lists;
use super::mapping::Mapping;

/// Weights are rounded to whole multiples of one over this, so that ties are exact.
const RESOLUTION: f32 = 65536.0;

/// Pairs nodes so that the sum of `weights`, which runs parallel to the items of `partners`, is greatest.
pub fn assign(graph: &Graph, partners: &Lists, weights: &[f32], budget: &mut Budget) -> Mapping {
    let mut market = Market {
        partners,
        weights: &weights.iter().map(|weight| (weight * RESOLUTION) as i64).collect::<Vec<_>>(),
        mapping: Mapping::new(graph),
        values: &mut vec![0; graph.origins.len()],
        routes: &mut vec![UNREACHED; graph.origins.len()],
        reached: Vec::new(),
        frontier: BinaryHeap::new(),
    };
    for node in graph.before() {
        if !budget.spend(market.admit(node)) {
            break;
        }
    }
    market.mapping
}

/// The cheapest known way to hand over a node of `after`.
#[derive(Clone, Copy)]
struct Route {
    loss: i64,
    taker: u32,
}

const UNREACHED: Route = Route { loss: i64::MAX, taker: NONE };

/// Where a chain of displacements stops: `taker` takes a free node, or goes without if that is [`NONE`].
struct Exit {
    route: Route,
    node: u32,
}

struct Market<'a> {
    partners: &'a Lists,
    weights: &'a [i64],
    mapping: Mapping,
    /// The profit of each node of `before`, and the price of each node of `after`.
    values: &'a mut [i64],
    routes: &'a mut [Route],
    reached: Vec<u32>,
    /// Taken nodes of `after`, by negated loss.
    frontier: BinaryHeap<(i64, u32)>,
}

impl Market<'_> {
    /// Finds a place for one more node of `before`, and returns the steps that it took.
    fn admit(&mut self, newcomer: u32) -> usize {
        let mut exit = Exit { route: UNREACHED, node: NONE };
        let mut steps = self.explore(newcomer, 0, &mut exit);
        while let Some((negated, node)) = self.frontier.pop().filter(|&(negated, _)| -negated < exit.route.loss) {
            if -negated == self.routes[node as usize].loss {
                steps += self.explore(self.mapping.partner(node), -negated, &mut exit);
            }
        }
        self.frontier.clear();
        self.reprice(newcomer, exit.route.loss);
        self.hand_over(exit);
        for node in self.reached.drain(..) {
            self.routes[node as usize] = UNREACHED;
        }
        steps
    }

    /// Looks at what `taker` could do if it lost its partner, at a `loss` so far.
    fn explore(&mut self, taker: u32, loss: i64, exit: &mut Exit) -> usize {
        let going_without = loss + self.values[taker as usize];
        if going_without < exit.route.loss {
            *exit = Exit { route: Route { loss: going_without, taker }, node: NONE };
        }
        for (&node, weight) in self.partners[taker].iter().zip(&self.weights[self.partners.range(taker)]) {
            let loss = going_without + self.values[node as usize] - weight;
            if loss >= exit.route.loss || loss >= self.routes[node as usize].loss {
                continue;
            }
            let known = &mut self.routes[node as usize];
            if self.mapping.is_free(node) {
                *exit = Exit { route: Route { loss, taker }, node };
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

    /// Raises the price of each node that was fought over, so that every choice on the chain is a best one.
    fn reprice(&mut self, newcomer: u32, final_loss: i64) {
        self.values[newcomer as usize] = -final_loss;
        for &node in &self.reached {
            let rise = (final_loss - self.routes[node as usize].loss).max(0);
            self.values[node as usize] += rise;
            self.values[self.mapping.partner(node) as usize] -= rise;
        }
    }

    fn hand_over(&mut self, Exit { mut route, mut node }: Exit) {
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
