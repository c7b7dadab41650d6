//! The quads, sorted four ways, so that the matches of a pattern lie side by side.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::rdf::{Quad, TermId};

/// Subject, predicate, object and graph, each either given or open.
pub type QuadPattern = [Option<TermId>; 4];

/// The position in a quad of each part of a key. With the graph last, the copies of a triple are neighbours.
const ORDERS: [[usize; 4]; 4] = [[0, 1, 2, 3], [1, 2, 0, 3], [2, 0, 1, 3], [3, 0, 1, 2]];
const BY_SUBJECT: usize = 0;
const BY_PREDICATE: usize = 1;
const BY_OBJECT: usize = 2;
const BY_GRAPH: usize = 3;

/// A set of quads.
#[derive(Debug, Default)]
pub struct Index {
    sorted: [BTreeSet<[TermId; 4]>; 4],
    /// How many quads have each predicate.
    uses: HashMap<TermId, usize>,
}

impl Index {
    pub fn len(&self) -> usize {
        self.sorted[BY_SUBJECT].len()
    }

    /// How many quads have `predicate`.
    pub fn uses(&self, predicate: TermId) -> usize {
        self.uses.get(&predicate).copied().unwrap_or(0)
    }

    /// Adds `quad`, and says whether it is new.
    pub fn insert(&mut self, quad: Quad) -> bool {
        let is_new = self.sorted.iter_mut().zip(ORDERS).all(|(keys, order)| keys.insert(key(quad, order)));
        *self.uses.entry(quad.predicate).or_default() += usize::from(is_new);
        is_new
    }

    /// Removes `quad`, and says whether it was there.
    pub fn remove(&mut self, quad: Quad) -> bool {
        let was_there = self.sorted.iter_mut().zip(ORDERS).all(|(keys, order)| keys.remove(&key(quad, order)));
        self.uses.entry(quad.predicate).and_modify(|uses| *uses -= usize::from(was_there));
        was_there
    }

    /// Adds many quads. A large batch is sorted and merged in, which is far quicker than one quad at a time.
    pub fn extend(&mut self, quads: &[Quad]) {
        if quads.len() <= self.len() / 8 {
            return quads.iter().for_each(|&quad| _ = self.insert(quad));
        }
        for (keys, order) in self.sorted.iter_mut().zip(ORDERS) {
            keys.append(&mut quads.iter().map(|&quad| key(quad, order)).collect());
        }
        self.uses.clear();
        self.sorted[BY_PREDICATE].iter().for_each(|key| *self.uses.entry(key[0]).or_default() += 1);
    }

    /// Every quad, graph by graph.
    pub fn iter(&self) -> impl Iterator<Item = Quad> {
        self.sorted[BY_GRAPH].iter().map(|&key| quad(key, ORDERS[BY_GRAPH]))
    }

    /// The quads that fit `pattern`. If the graph is open, those of one triple come in a row.
    pub fn matching(&self, pattern: QuadPattern) -> impl Iterator<Item = Quad> + use<'_> {
        let which = match pattern {
            [Some(_), _, _, Some(_)] | [None, None, None, Some(_)] => BY_GRAPH,
            [_, None, Some(_), _] => BY_OBJECT,
            [None, Some(_), _, _] => BY_PREDICATE,
            _ => BY_SUBJECT,
        };
        let order = ORDERS[which];
        let wanted = order.map(|position| pattern[position]);
        let (mut first, mut last, mut fixed) = ([TermId::DEFAULT_GRAPH; 4], [TermId::MAX; 4], 0);
        while let Some(&Some(id)) = wanted.get(fixed) {
            (first[fixed], last[fixed], fixed) = (id, id, fixed + 1);
        }
        let is_exact = wanted[fixed..].iter().all(Option::is_none);
        self.sorted[which]
            .range(first..=last)
            .filter(move |key| is_exact || (fixed..4).all(|i| wanted[i].is_none_or(|id| id == key[i])))
            .map(move |&key| quad(key, order))
    }

    /// The names of the graphs that hold a quad, without the default graph.
    pub fn graph_names(&self) -> impl Iterator<Item = TermId> + use<'_> {
        let after = |&graph: &TermId| {
            let end = [graph, TermId::MAX, TermId::MAX, TermId::MAX];
            self.sorted[BY_GRAPH].range(end..).next().map(|key| key[0])
        };
        std::iter::successors(after(&TermId::DEFAULT_GRAPH), after)
    }
}

fn key(quad: Quad, order: [usize; 4]) -> [TermId; 4] {
    let terms = quad.terms();
    [terms[order[0]], terms[order[1]], terms[order[2]], terms[order[3]]]
}

fn quad(key: [TermId; 4], order: [usize; 4]) -> Quad {
    let mut terms = key;
    [terms[order[0]], terms[order[1]], terms[order[2]], terms[order[3]]] = key;
    terms.into()
}
