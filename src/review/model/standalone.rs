//! Decides which blank nodes cannot be written in place. The answer does not depend on the order of the quads.

use super::version::Version;
use crate::rdf::vocab::rdf;
use crate::rdf::{Quad, Term, TermId, Terms};

/// The deepest nesting that is written in place, which also bounds every recursion over values.
const MAX_HEIGHT: u32 = 16;
/// The most statements of a shared node that are written again at each use. Without a limit, nodes that share nodes
/// would grow exponentially.
const MAX_SHARED_SIZE: u32 = 100;
/// A long literal counts as one more statement for each of this many bytes.
const BYTES_PER_STATEMENT: usize = 100;

/// The terms that lists are made of. One that the documents lack is [`TermId::MAX`].
#[derive(Clone, Copy)]
pub struct ListTerms {
    pub first: TermId,
    pub rest: TermId,
    pub nil: TermId,
    pub kind: TermId,
}

/// One link of a list.
pub struct Cell {
    pub item: TermId,
    pub next: TermId,
    pub graph: TermId,
}

impl ListTerms {
    pub fn new(terms: &Terms) -> Self {
        let find = |iri| terms.find(Term::Iri(iri)).unwrap_or(TermId::MAX);
        Self { first: find(rdf::FIRST), rest: find(rdf::REST), nil: find(rdf::NIL), kind: find(rdf::TYPE) }
    }

    /// `node` as a cell, if it has one item, one successor, and nothing else but types.
    pub fn cell(self, version: &Version, node: TermId) -> Option<Cell> {
        let graph = version.about(node).first().filter(|_| node.is_blank())?.graph;
        let (mut item, mut next) = (None, None);
        for quad in version.about(node) {
            match quad.predicate {
                _ if quad.graph != graph => return None,
                predicate if predicate == self.first && item.is_none() => item = Some(quad.object),
                predicate if predicate == self.rest && next.is_none() => next = Some(quad.object),
                predicate if predicate == self.kind && quad.object.is_iri() => {}
                _ => return None,
            }
        }
        version.annotators(node).next().is_none().then_some(Cell { item: item?, next: next?, graph })
    }

    /// Whether `node` is a cell in `graph`, and so continues a list in that graph.
    pub fn continues(self, version: &Version, node: TermId, graph: TermId) -> bool {
        self.cell(version, node).is_some_and(|cell| cell.graph == graph)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unseen,
    /// The walk is below it or, once the walk has left, it leads to a cycle.
    Open,
    Closed {
        height: u32,
        size: u32,
    },
}

/// The blank nodes that name a graph, lead to a cycle, are too deep, or are large and shared.
pub fn standalone_nodes(version: &Version, terms: &Terms) -> Vec<TermId> {
    let lists = ListTerms::new(terms);
    let (mut states, mut is_alone) = (vec![State::Unseen; terms.len()], vec![false; terms.len()]);
    let mut alone = Vec::new();
    let mut set_alone = |node: TermId| {
        alone.extend((!std::mem::replace(&mut is_alone[node.index()], true)).then_some(node));
    };
    for graph in version.quads.iter().map(|quad| quad.graph).filter(|graph| graph.is_blank()) {
        set_alone(graph);
        states[graph.index()] = State::Closed { height: 0, size: 1 };
    }
    let children = |node| {
        let annotations = version.annotators(node).flat_map(|(node, annotation)| [node, annotation.of.object]);
        version
            .own(node)
            .map(|quad| quad.object)
            .chain(annotations)
            .filter(|object| object.holds_blank())
            .flat_map(|object| terms.leaves(object))
            .filter(|child| child.is_blank())
    };

    let mut stack: Vec<_> = version.subjects.iter().filter(|it| it.is_blank()).map(|&node| (node, false)).collect();
    while let Some((node, is_leaving)) = stack.pop() {
        if !is_leaving {
            if states[node.index()] == State::Unseen {
                states[node.index()] = State::Open;
                stack.push((node, true));
                stack.extend(children(node).map(|child| (child, false)));
            }
            continue;
        }
        // A list is read in a loop, so its length adds no height.
        let next =
            lists.cell(version, node).filter(|it| it.item != it.next && lists.continues(version, it.next, it.graph));
        let next = next.map(|cell| cell.next);
        let nesting = version.about(node).iter().map(|quad| terms.nested_triples(quad.object).count() as u32).max();
        let weight = |quad: &Quad| 1 + (terms.value(quad.object).len() / BYTES_PER_STATEMENT) as u32;
        let start = (1, version.about(node).iter().map(weight).sum::<u32>());
        let measured = children(node).try_fold(start, |(own_height, own_size), child| match states[child.index()] {
            State::Closed { height, size } => {
                Some((own_height.max(height + u32::from(next != Some(child))), own_size.saturating_add(size)))
            }
            _ => None,
        });
        match measured.map(|(height, size)| (height + nesting.unwrap_or(0).saturating_sub(1), size)) {
            None => set_alone(node),
            Some((height, size)) if height > MAX_HEIGHT || (size > MAX_SHARED_SIZE && version.uses(node) > 1) => {
                set_alone(node);
                states[node.index()] = State::Closed { height: 0, size: 1 };
            }
            Some((height, size)) => states[node.index()] = State::Closed { height, size },
        }
    }
    alone
}
