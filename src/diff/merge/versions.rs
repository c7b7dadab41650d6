//! The quads of all three documents in one list, with the documents that each is in.

use std::hash::Hash;

use hashbrown::HashMap;

use super::align::{Alignment, Content, UncertainPair, align};
use super::containers;
use super::vocabulary::Vocabulary;
use crate::diff::Literals;
use crate::diff::values::{representatives, with_triple_terms};
use crate::rdf::{Quad, QuadSet, TermId, Terms};

/// A bit set of the three documents.
pub type Sides = u8;
pub const BASE: Sides = 1;
pub const OURS: Sides = 2;
pub const THEIRS: Sides = 4;
pub const BOTH: Sides = OURS | THEIRS;
pub const ALL: Sides = BASE | BOTH;

/// Every quad that any document has, known by its index. Ours come first, then theirs.
pub struct Versions {
    pub vocabulary: Vocabulary,
    quads: QuadSet,
    sides: Vec<Sides>,
    /// The object of each quad as first written. It differs from the compared one if literals are compared by value.
    written_objects: Vec<TermId>,
    /// By term index, the documents that have a blank node in any position, or an IRI as a subject.
    node_sides: Vec<Sides>,
    /// By term index, the documents that have the term in any position.
    term_sides: Vec<Sides>,
    by_subject: HashMap<TermId, Vec<usize>>,
    alignment: Alignment,
}

impl Versions {
    pub fn of(terms: &mut Terms, documents: [&QuadSet; 3], literals: Literals, max_steps: Option<u64>) -> Self {
        let mut values = (literals == Literals::Value)
            .then(|| representatives(terms, [documents[0], &documents[1].iter().chain(documents[2]).collect()]));
        values.iter_mut().for_each(|ids| with_triple_terms(terms, ids));
        let has_value = |id: TermId| id.is_literal() || id.is_triple();
        let by_value = |id: TermId| values.as_ref().filter(|_| has_value(id)).map_or(id, |ids| ids[id.index()]);
        let pinned = containers::pinned(terms, documents);
        let mut written = documents.map(|quads| containers::to_lists(terms, quads.as_slice(), &pinned));
        let mut compared = written.each_ref().map(|quads| quads.iter().map(|quad| quad.map(by_value)).collect());
        let vocabulary = Vocabulary::of(terms, &compared);
        let alignment = align(terms, &vocabulary, &compared, max_steps);
        for at in 1..3 {
            for (quad, written) in compared[at].iter_mut().zip(&mut written[at]) {
                *quad = quad.map(|id| alignment.relabel(terms, at, id));
                written.object = alignment.relabel(terms, at, written.object);
            }
        }

        let mut versions = Self {
            vocabulary,
            quads: QuadSet::new(),
            sides: Vec::new(),
            written_objects: Vec::new(),
            node_sides: vec![0; terms.len()],
            term_sides: vec![0; terms.len()],
            by_subject: HashMap::new(),
            alignment,
        };
        for (side, at) in [(OURS, 1), (THEIRS, 2), (BASE, 0)] {
            for (&quad, written) in compared[at].iter().zip(&written[at]) {
                versions.add(terms, side, quad, written.object);
            }
        }
        if literals == Literals::Value {
            versions.spell_reified_triples_alike(terms);
        }
        versions
    }

    /// A reifier from one side would lose its triple if that is written with the other side's lexical form.
    fn spell_reified_triples_alike(&mut self, terms: &mut Terms) {
        for index in 0..self.len() {
            if let Some(triple) = terms.reified(self.quad(index)).and_then(|triple| self.position(triple)) {
                let Quad { subject, predicate, object, .. } = self.as_written(triple);
                let respelled = terms.checked_triple_term([subject, predicate, object]);
                self.written_objects[index] = respelled.unwrap_or(self.written_objects[index]);
            }
        }
    }

    fn add(&mut self, terms: &Terms, side: Sides, quad: Quad, written_object: TermId) {
        if let Some(index) = self.quads.position(quad) {
            self.sides[index] |= side;
        } else {
            self.by_subject.entry(quad.subject).or_default().push(self.quads.len());
            self.quads.insert(quad);
            self.sides.push(side);
            self.written_objects.push(written_object);
        }
        nodes(terms, quad).for_each(|id| self.node_sides[id.index()] |= side);
        terms.quad_leaves(quad).for_each(|id| self.term_sides[id.index()] |= side);
    }

    pub fn len(&self) -> usize {
        self.quads.len()
    }

    /// A quad, as it is compared.
    pub fn quad(&self, index: usize) -> Quad {
        self.quads.as_slice()[index]
    }

    /// A quad with its literal's original lexical form.
    pub fn as_written(&self, index: usize) -> Quad {
        Quad { object: self.written_objects[index], ..self.quad(index) }
    }

    pub fn position(&self, quad: Quad) -> Option<usize> {
        self.quads.position(quad)
    }

    /// The indices of the quads that are not in all three documents.
    pub fn changed(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&index| self.sides[index] != ALL)
    }

    /// The indices of a subject's quads.
    pub fn about(&self, subject: TermId) -> &[usize] {
        self.by_subject.get(&subject).map_or(&[], Vec::as_slice)
    }

    /// The documents that have a quad.
    pub fn sides(&self, index: usize) -> Sides {
        self.sides[index]
    }

    pub fn has(&self, side: Sides, index: usize) -> bool {
        self.sides[index] & side != 0
    }

    /// The side that added a quad, if just one did.
    pub fn adder(&self, index: usize) -> Option<Sides> {
        Some(self.sides[index]).filter(|&sides| sides == OURS || sides == THEIRS)
    }

    /// Whether each side added one of `quads` that the other did not.
    pub fn both_sides_added(&self, quads: &[usize]) -> bool {
        quads.iter().filter_map(|&index| self.adder(index)).fold(0, |all, side| all | side) == BOTH
    }

    /// Whether a side added the quad, or neither removed it.
    pub fn survives(&self, index: usize) -> bool {
        self.sides[index] == ALL || !self.has(BASE, index)
    }

    /// The documents in which `node` is among the [`nodes`] of a quad.
    pub fn node_sides(&self, node: TermId) -> Sides {
        self.node_sides[node.index()]
    }

    /// The documents that have `term` in any position.
    pub fn term_sides(&self, term: TermId) -> Sides {
        self.term_sides[term.index()]
    }

    /// The content of a blank node in one document. `None` if the document lacks the node, or a cycle is below it.
    pub fn content(&self, side: Sides, node: TermId) -> Option<Content> {
        self.alignment.contents[side.trailing_zeros() as usize].get(&node).copied()
    }

    pub fn uncertain_pairs(&self) -> &[UncertainPair] {
        &self.alignment.uncertain_pairs
    }

    pub fn budget_exhausted(&self) -> bool {
        self.alignment.budget_exhausted
    }
}

/// What a quad is about: its subject, and its other blank nodes, in a triple term too.
pub fn nodes(terms: &Terms, quad: Quad) -> impl Iterator<Item = TermId> {
    std::iter::once(quad.subject).chain(terms.leaves(quad.object).chain([quad.graph]).filter(|id| id.is_blank()))
}

/// The quads that have the same key, with the groups in the order of their first quads.
pub fn group_by<K: Eq + Hash>(quads: impl IntoIterator<Item = usize>, key: impl Fn(usize) -> K) -> Vec<Vec<usize>> {
    let (mut groups, mut positions) = (Vec::new(), HashMap::new());
    for index in quads {
        let at = *positions.entry(key(index)).or_insert(groups.len());
        if at == groups.len() {
            groups.push(Vec::new());
        }
        groups[at].push(index);
    }
    groups
}
