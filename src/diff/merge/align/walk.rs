//! Walks down the three documents at once, and pairs the blank nodes in each place that they have in common.

use std::collections::{BTreeMap, VecDeque};

use hashbrown::HashSet;

use super::forest::{Cell, Forest};
use super::identities::Identities;
use super::sequence::pair_positions;
use super::siblings::{self, Pair, Siblings, pair_equal};
use crate::rdf::TermId;

/// One subject, as the base, ours and theirs call it, if they have it.
type Subject = [Option<TermId>; 3];

/// How many times reifiers are paired in turn, where the triple of each is about another. Any beyond count as removed
/// and added.
const MAX_ROUNDS: usize = 8;

/// A member of a list or of a triple, in a form that can be compared across documents.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Member {
    /// Not a blank node, or a node of the base.
    Known(TermId),
    /// A new blank node, with its side. One that both sides added is represented by our node.
    New(usize, TermId),
}

pub struct Walk<'a> {
    forests: &'a [Forest<'a>; 3],
    /// Blank nodes, and whole lists by their first cells.
    pub nodes: Identities,
    /// List cells. Each is identified by its member, wherever in the list that has moved.
    pub cells: Identities,
    /// For each side, the nodes that it may have edited into others.
    pub lookalikes: [Vec<Pair>; 2],
    queue: VecDeque<Subject>,
}

impl<'a> Walk<'a> {
    /// Pairs the nodes that are not yet paired in `known`.
    pub fn run(forests: &'a [Forest<'a>; 3], known: Identities) -> Self {
        let mut seen = HashSet::new();
        let named = forests.iter().flat_map(|forest| &forest.subjects).filter(|&&subject| seen.insert(subject));
        let queue = named.map(|&subject| [Some(subject); 3]).collect();
        let mut walk = Self { forests, cells: known.clone(), nodes: known, lookalikes: Default::default(), queue };
        walk.descend();
        // Parentless nodes are all siblings, except that annotations are grouped by their subject and predicate.
        walk.pair_parentless(false);
        // The descent cannot reach a cycle that no named subject points to, so those nodes are paired last.
        walk.pair_places(|at| {
            let forest = &forests[at];
            let is_on_cycle = |&&node: &&TermId| forest.content(node).is_none() && !forest.is_cell(node);
            let is_unrooted = |&&node: &&TermId| forest.has_parent(node) && forest.root(node).is_none();
            forest.nodes.iter().filter(is_on_cycle).filter(is_unrooted).map(|&node| ((), node)).collect::<Vec<_>>()
        });
        walk.descend();
        // The reifier of a triple with blank nodes can be placed only once those are paired.
        for _ in 0..MAX_ROUNDS {
            let known = walk.nodes.count();
            walk.pair_parentless(true);
            if walk.nodes.count() == known {
                break;
            }
        }
        walk
    }

    /// Pairs the parentless nodes that reify a triple with blank nodes, or else all the others, and what is below them.
    fn pair_parentless(&mut self, with_blank_triples: bool) {
        let placed = [0, 1, 2].map(|at| -> Vec<_> {
            let forest = &self.forests[at];
            let is_chosen = |&&node: &&TermId| {
                !forest.has_parent(node)
                    && forest.reified(node).into_iter().flatten().any(TermId::is_blank) == with_blank_triples
            };
            let member = |id: TermId| if at == 0 { Member::Known(id) } else { self.member(at - 1, id) };
            let place = |node| (forest.annotated(node), forest.reified(node).map(|id| id.map(member)));
            forest.nodes.iter().filter(is_chosen).map(|&node| (place(node), node)).collect()
        });
        self.pair_places(|at| placed[at].iter().copied());
        self.descend();
    }

    fn descend(&mut self) {
        let forests = self.forests;
        while let Some(subject) = self.queue.pop_front() {
            let lists = [0, 1, 2].map(|at| subject[at].and_then(|node| forests[at].list(node)).unwrap_or_default());
            if lists.iter().any(|cells| !cells.is_empty()) {
                self.pair_lists(lists);
                continue;
            }
            self.pair_places(|at| {
                let statements = subject[at].map_or(&[][..], |subject| forests[at].statements(subject));
                let links = statements.iter().filter(|quad| quad.object.is_blank());
                links.map(|quad| ((Some(quad.graph).filter(|graph| !graph.is_blank()), quad.predicate), quad.object))
            });
        }
    }

    /// `placed` gives the nodes of the base (0), ours (1) or theirs (2), each with its place.
    fn pair_places<P: Ord, I: IntoIterator<Item = (P, TermId)>>(&mut self, placed: impl Fn(usize) -> I) {
        let mut places: BTreeMap<P, [Vec<TermId>; 3]> = BTreeMap::new();
        for at in 0..3 {
            placed(at).into_iter().for_each(|(place, node)| places.entry(place).or_default()[at].push(node));
        }
        for mut nodes in places.into_values() {
            // A list may have one node twice.
            for nodes in nodes.iter_mut().filter(|nodes| nodes.len() > 1) {
                let mut seen = HashSet::new();
                nodes.retain(|&node| seen.insert(node));
            }
            self.pair_siblings(&nodes);
        }
    }

    fn pair_siblings(&mut self, nodes: &[Vec<TermId>; 3]) {
        let forests = self.forests;
        let siblings = |at: usize, is_unpaired: &dyn Fn(TermId) -> bool| Siblings {
            forest: &forests[at],
            all: &nodes[at],
            unpaired: nodes[at].iter().copied().filter(|&node| is_unpaired(node)).collect(),
        };
        let [ours, theirs] = [0, 1].map(|side| {
            let old = siblings(0, &|node| self.nodes.in_side(side, node).is_none());
            siblings::pair(old, siblings(side + 1, &|node| self.nodes.in_base(side, node).is_none()))
        });
        let mut paired = self.nodes.add_pairs([&ours.unchanged, &theirs.unchanged]);
        let changed = [0, 1].map(|side| siblings(side + 1, &|node| self.nodes.is_unknown(side, node)).by_content());
        let twins = pair_equal(&changed[0], &changed[1]);
        self.nodes.add_twins(&twins);
        paired.extend(self.nodes.add_pairs([&ours.edited, &theirs.edited]));
        self.lookalikes[0].extend(ours.lookalikes);
        self.lookalikes[1].extend(theirs.lookalikes);

        let known = &self.nodes;
        self.queue.extend(paired.into_iter().map(|old| [Some(old), known.in_side(0, old), known.in_side(1, old)]));
        let added = twins.into_iter().filter(|&(ours, _)| known.in_base(0, ours).is_none());
        self.queue.extend(added.map(|(ours, theirs)| [None, Some(ours), Some(theirs)]));
    }

    /// Pairs the members as siblings, and then the cells by their members.
    fn pair_lists(&mut self, lists: [&[Cell]; 3]) {
        self.pair_places(|at| lists[at].iter().filter(|cell| cell.member.is_blank()).map(|cell| ((), cell.member)));
        let old: Vec<_> = lists[0].iter().map(|cell| Member::Known(cell.member)).collect();
        let new = [0, 1]
            .map(|side| -> Vec<_> { lists[side + 1].iter().map(|cell| self.member(side, cell.member)).collect() });
        let positions = [0, 1].map(|side| pair_positions(&old, &new[side]));
        let cells = |are_equal: bool| {
            [0, 1].map(|side| -> Vec<Pair> {
                let positions = positions[side].iter().filter(|&&(at, to)| (old[at] == new[side][to]) == are_equal);
                positions.map(|&(at, to)| (lists[0][at].node, lists[side + 1][to].node)).collect()
            })
        };
        self.cells.add_pairs(cells(true).each_ref().map(Vec::as_slice));
        let added = [0, 1].map(|side| -> Vec<_> {
            let cells = new[side].iter().copied().zip(lists[side + 1].iter().map(|cell| cell.node));
            cells.filter(|&(_, cell)| self.cells.is_unknown(side, cell)).collect()
        });
        self.cells.add_twins(&pair_equal(&added[0], &added[1]));
        self.cells.add_pairs(cells(false).each_ref().map(Vec::as_slice));
    }

    fn member(&self, side: usize, member: TermId) -> Member {
        if !member.is_blank() {
            return Member::Known(member);
        }
        match (self.nodes.in_base(side, member), self.nodes.twin(side, member)) {
            (Some(old), _) => Member::Known(old),
            (None, Some(ours)) if side == 1 => Member::New(0, ours),
            _ => Member::New(side, member),
        }
    }
}
