//! The order in which a text usually has its predicates, such as the label before the comment.

use crate::diff::edit::outline::Outline;
use crate::rdf::{Quad, QuadSet, TermId};

/// A description with more predicates is neither learned from nor put in order, since the work is quadratic.
const MAX_PREDICATES: usize = 32;
/// Nor is a place looked for among more values than this.
const MAX_VALUES: usize = 256;

/// The pairs of predicates that some description has in that order.
pub struct PredicateOrder(QuadSet);

fn pair(earlier: TermId, later: TermId) -> Quad {
    Quad::from([earlier, later, later, later])
}

impl PredicateOrder {
    pub fn of(outline: &Outline<'_>) -> Self {
        let mut pairs = QuadSet::new();
        for node in &outline.nodes {
            let mut predicates: Vec<_> = node.entries.iter().map(|entry| entry.quad.predicate).collect();
            predicates.dedup();
            if predicates.len() <= MAX_PREDICATES {
                for (at, &later) in predicates.iter().enumerate() {
                    pairs.extend(predicates[..at].iter().map(|&earlier| pair(earlier, later)));
                }
            }
        }
        Self(pairs)
    }

    /// How many of the `old` quads are to come before a new one with `predicate`: as many as the examples allow.
    /// `None` if there are too many.
    pub fn slot(&self, old: &mut dyn Iterator<Item = Quad>, predicate: TermId) -> Option<usize> {
        let (mut agreement, mut best, mut previous, mut predicates) = (0, (0, 0), None, 0);
        for (at, quad) in old.enumerate() {
            if previous.replace(quad.predicate) != Some(quad.predicate) {
                predicates += 1;
                let [before, after] = [pair(quad.predicate, predicate), pair(predicate, quad.predicate)];
                agreement += i32::from(self.0.contains(before)) - i32::from(self.0.contains(after));
            }
            if predicates > MAX_PREDICATES || at >= MAX_VALUES {
                return None;
            }
            best = best.max((agreement, at + 1));
        }
        Some(best.1)
    }

    /// The `quads` of a new statement, which are grouped by predicate, in the usual order.
    pub fn arrange(&self, quads: &[Quad]) -> Vec<Quad> {
        let mut arranged = Vec::new();
        for group in quads.chunk_by(|a, b| a.predicate == b.predicate) {
            let slot = self.slot(&mut arranged.iter().copied(), group[0].predicate).unwrap_or(arranged.len());
            arranged.splice(slot..slot, group.iter().copied());
        }
        arranged
    }
}
