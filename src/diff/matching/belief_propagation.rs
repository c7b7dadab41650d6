//! Estimates what each candidate would keep, links included, by max-product belief propagation.
//!
//! A candidate keeps a link only if the candidate at the other end of the link is chosen too, and that depends on the
//! candidates that compete for the same two nodes. Each round passes these estimates on, until they converge.
//! The model is that of Bayati, Gleich, Saberi and Wang for sparse network alignment.

use super::budget::Budget;
use super::candidates::Candidates;
use super::graph::Graph;
use super::hash::pick;

/// On real ontologies, more rounds find nothing that the local search does not.
const ROUNDS: usize = 10;

/// How much of its old value an estimate keeps in each round. Without this, competing estimates oscillate.
const DAMPING: f32 = 0.5;

/// The most that is added to a candidate's worth to break ties. It travels along links, so neighbours break them alike.
const JITTER: f32 = 1.0 / 4096.0;

/// The two best offers for a node.
#[derive(Clone, Copy, Default)]
struct Offers {
    best: f32,
    second: f32,
}

impl Offers {
    fn add(&mut self, offer: f32) {
        if offer > self.second {
            (self.best, self.second) = if offer > self.best { (offer, self.best) } else { (self.best, offer) };
        }
    }

    /// The best of the others.
    fn rival_of(self, offer: f32) -> f32 {
        if offer == self.best { self.second } else { self.best }
    }
}

/// The current estimates for one candidate.
#[derive(Clone, Copy)]
struct Belief {
    /// Its own worth and the support of its squares.
    worth: f32,
    /// What its node of `before`, and its node of `after`, could get elsewhere.
    rival_before: f32,
    rival_after: f32,
}

/// The estimated worth of each candidate.
pub fn estimate(graph: &Graph, candidates: &Candidates, budget: &mut Budget) -> Vec<f32> {
    if candidates.squares.is_empty() {
        return candidates.worth.clone();
    }
    let jittered = |(index, worth): (usize, &f32)| worth + JITTER * pick(index, 1024) as f32 / 1024.0;
    let worth = candidates.worth.iter().enumerate().map(jittered);
    let mut beliefs: Vec<_> = worth.map(|worth| Belief { worth, rival_before: 0.0, rival_after: 0.0 }).collect();
    let mut support = vec![[0.0; 2]; candidates.squares.len()];
    for _ in 0..ROUNDS {
        if !budget.spend((beliefs.len() + support.len()) / 2) {
            break;
        }
        update_competition(graph, candidates, &mut beliefs);
        update_support(candidates, &mut support, &mut beliefs);
    }
    beliefs.iter().map(|belief| belief.worth).collect()
}

/// Passes the messages that keep the matching one-to-one: each candidate learns the best offer of its competitors.
fn update_competition(graph: &Graph, candidates: &Candidates, beliefs: &mut [Belief]) {
    let partners = candidates.partners.items();
    let for_after: &mut [Offers] = &mut vec![Offers::default(); graph.origins.len()];
    for node in graph.before() {
        let range = candidates.partners.range(node);
        let mut offers = Offers::default();
        beliefs[range.clone()].iter().for_each(|belief| offers.add(belief.worth - belief.rival_after));
        for (belief, &partner) in beliefs[range.clone()].iter_mut().zip(&partners[range]) {
            belief.rival_before = damp(belief.rival_before, offers.rival_of(belief.worth - belief.rival_after));
            for_after[partner as usize].add(belief.worth - belief.rival_before);
        }
    }
    for (belief, &partner) in beliefs.iter_mut().zip(partners) {
        let rival = for_after[partner as usize].rival_of(belief.worth - belief.rival_before);
        belief.rival_after = damp(belief.rival_after, rival);
    }
}

/// Passes the messages along links: each candidate of a square adds to the other the square's worth, less what choosing
/// it would lose.
fn update_support(candidates: &Candidates, support: &mut [[f32; 2]], beliefs: &mut [Belief]) {
    for (square, support) in candidates.squares.iter().zip(support) {
        let (first, second) = (square.candidates[0] as usize, square.candidates[1] as usize);
        let margin = |belief: Belief, support: f32| belief.worth - belief.rival_before - belief.rival_after - support;
        let (of_first, of_second) = (margin(beliefs[first], support[0]), margin(beliefs[second], support[1]));
        let mut pass = |to: usize, support: &mut f32, margin: f32| {
            let offered = if margin >= 0.0 {
                square.worth
            } else if margin <= -square.worth {
                0.0
            } else {
                square.worth + margin
            };
            let new = damp(*support, offered);
            beliefs[to].worth += new - *support;
            *support = new;
        };
        pass(first, &mut support[0], of_second);
        pass(second, &mut support[1], of_first);
    }
}

fn damp(old: f32, new: f32) -> f32 {
    DAMPING * old + (1.0 - DAMPING) * new
}
