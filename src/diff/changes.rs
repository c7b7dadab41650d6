//! A diff grouped for display: by subject, then by predicate.

use super::Diff;
use super::order::Order;
use super::paths::{Path, Paths};
use super::replacements::replacements;
use crate::rdf::{Quad, TermId};

/// What changed about one subject in one graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SubjectChanges {
    /// The graph.
    pub graph: TermId,
    /// The subject.
    pub subject: TermId,
    /// The way to the subject, if it is a blank node that hangs from another subject.
    pub path: Option<Path>,
    /// The changes, in the order of their predicates.
    pub predicates: Vec<PredicateChanges>,
}

/// What changed about one predicate of one subject.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PredicateChanges {
    /// The predicate.
    pub predicate: TermId,
    /// The objects that it no longer has.
    pub removals: Vec<TermId>,
    /// The objects that it has gained.
    pub additions: Vec<TermId>,
    /// Those of the removals that an addition took the place of, each with that addition.
    pub replacements: Vec<(TermId, TermId)>,
}

impl SubjectChanges {
    /// The subject that this one hangs from, or else itself.
    pub fn root(&self) -> TermId {
        self.path.as_ref().map_or(self.subject, |path| path.root)
    }
}

impl Diff {
    /// The changes of each subject, graph by graph. Blank nodes follow the subject that they hang from.
    pub fn changes(&self) -> Vec<SubjectChanges> {
        let lists = [self.removals(), self.additions(), self.context()];
        let order = Order::of(self.terms(), &lists);
        let paths = Paths::of(self.terms().len(), &order, &lists);
        let quads = lists[..2].concat();
        let key = |quad: &Quad| {
            let ranks = [quad.graph, paths.root(quad.subject), quad.predicate, quad.object].map(|id| order.rank(id));
            [ranks[0], ranks[1], paths.position(quad.subject) as u32, ranks[2], ranks[3]]
        };
        let keys: Vec<_> = quads.iter().map(key).collect();
        let mut indices: Vec<_> = (0..quads.len()).collect();
        indices.sort_by_key(|&index| keys[index]);

        let of_predicate = |indices: &[usize]| {
            let objects = |removed: bool| {
                let chosen = indices.iter().filter(|&&index| (index < self.removals().len()) == removed);
                chosen.map(|&index| quads[index].object).collect::<Vec<_>>()
            };
            let predicate = quads[indices[0]].predicate;
            let (removals, additions) = (objects(true), objects(false));
            let replacements = replacements(self.terms(), &removals, &additions);
            PredicateChanges { predicate, removals, additions, replacements }
        };
        let of_subject = |indices: &[usize]| {
            let Quad { graph, subject, .. } = quads[indices[0]];
            let predicates = indices.chunk_by(|&a, &b| quads[a].predicate == quads[b].predicate).map(of_predicate);
            SubjectChanges { graph, subject, path: paths.path(subject).cloned(), predicates: predicates.collect() }
        };
        let place = |index: usize| (quads[index].graph, quads[index].subject);
        indices.chunk_by(|&a, &b| place(a) == place(b)).map(of_subject).collect()
    }
}
