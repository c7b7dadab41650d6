//! The quads of all three documents in one list, and who has which.

use std::hash::Hash;

use hashbrown::HashMap;

use super::align::{Alignment, Content, Doubt, align};
use super::containers;
use super::vocabulary::Vocabulary;
use crate::diff::Literals;
use crate::diff::values::representatives;
use crate::rdf::{Quad, QuadSet, TermId, Terms};

/// Some of the three documents, as bits.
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
    /// The object of each quad, as the first document to have it spells it.
    spellings: Vec<TermId>,
    /// Who has each blank node, and who has each IRI as a subject, by its index.
    holders: Vec<Sides>,
    /// Who has each term in any place, by its index.
    users: Vec<Sides>,
    by_subject: HashMap<TermId, Vec<usize>>,
    alignment: Alignment,
}

impl Versions {
    /// Brings together the base, ours and theirs.
    pub fn of(terms: &mut Terms, documents: [&QuadSet; 3], literals: Literals, max_steps: Option<u64>) -> Self {
        let values = (literals == Literals::Value)
            .then(|| representatives(terms, [documents[0], &documents[1].iter().chain(documents[2]).collect()]));
        let by_value = |id: TermId| values.as_ref().filter(|_| id.is_literal()).map_or(id, |ids| ids[id.index()]);
        let written = documents.map(|quads| containers::to_lists(terms, quads.as_slice()));
        let mut compared = written.each_ref().map(|quads| quads.iter().map(|quad| quad.map(by_value)).collect());
        let vocabulary = Vocabulary::of(terms, &compared);
        let alignment = align(terms, &vocabulary, &mut compared, max_steps);

        let mut versions = Self {
            vocabulary,
            quads: QuadSet::new(),
            sides: Vec::new(),
            spellings: Vec::new(),
            holders: vec![0; terms.len()],
            users: vec![0; terms.len()],
            by_subject: HashMap::new(),
            alignment,
        };
        for (side, at) in [(OURS, 1), (THEIRS, 2), (BASE, 0)] {
            for (&quad, written) in compared[at].iter().zip(&written[at]) {
                versions.add(side, quad, if quad.object.is_literal() { written.object } else { quad.object });
            }
        }
        versions
    }

    fn add(&mut self, side: Sides, quad: Quad, spelling: TermId) {
        if let Some(index) = self.quads.position(quad) {
            self.sides[index] |= side;
        } else {
            self.by_subject.entry(quad.subject).or_default().push(self.quads.len());
            self.quads.insert(quad);
            self.sides.push(side);
            self.spellings.push(spelling);
        }
        nodes(quad).for_each(|id| self.holders[id.index()] |= side);
        quad.terms().into_iter().for_each(|id| self.users[id.index()] |= side);
    }

    pub fn len(&self) -> usize {
        self.quads.len()
    }

    /// A quad, as it is compared.
    pub fn quad(&self, index: usize) -> Quad {
        self.quads.as_slice()[index]
    }

    /// A quad as it was written.
    pub fn spelled(&self, index: usize) -> Quad {
        Quad { object: self.spellings[index], ..self.quad(index) }
    }

    pub fn position(&self, quad: Quad) -> Option<usize> {
        self.quads.position(quad)
    }

    /// The quads that not everyone has.
    pub fn changed(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&index| self.sides[index] != ALL)
    }

    /// The quads of a subject.
    pub fn about(&self, subject: TermId) -> &[usize] {
        self.by_subject.get(&subject).map_or(&[], Vec::as_slice)
    }

    /// Who has a quad.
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
    pub fn have_rival_additions(&self, quads: &[usize]) -> bool {
        quads.iter().filter_map(|&index| self.adder(index)).fold(0, |all, side| all | side) == BOTH
    }

    /// Whether a side added the quad, or neither removed it.
    pub fn survives(&self, index: usize) -> bool {
        self.sides[index] == ALL || !self.has(BASE, index)
    }

    /// Who has one of the [`nodes`] of a quad.
    pub fn holders(&self, node: TermId) -> Sides {
        self.holders[node.index()]
    }

    /// Who has a term in any place.
    pub fn users(&self, term: TermId) -> Sides {
        self.users[term.index()]
    }

    /// All that one document says at and below a blank node, unless it lacks the node or a cycle is below it.
    pub fn content(&self, side: Sides, node: TermId) -> Option<Content> {
        self.alignment.contents[side.trailing_zeros() as usize].get(&node).copied()
    }

    pub fn doubts(&self) -> &[Doubt] {
        &self.alignment.doubts
    }

    pub fn budget_exhausted(&self) -> bool {
        self.alignment.budget_exhausted
    }
}

/// What a quad is about: its subject, and its other blank nodes.
pub fn nodes(quad: Quad) -> impl Iterator<Item = TermId> {
    [quad.subject, quad.object, quad.graph]
        .into_iter()
        .enumerate()
        .filter(|(at, id)| *at == 0 || id.is_blank())
        .map(|(_, id)| id)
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
