//! The quads of all three documents in one list, and who has which.

use super::MergeOptions;
use super::align::align;
use crate::diff::Literals;
use crate::diff::quads::replace_terms;
use crate::diff::values::representatives;
use crate::rdf::{Quad, QuadSet, TermId, Terms};

/// Some of the three documents, as bits.
pub type Sides = u8;
pub const BASE: Sides = 1;
pub const OURS: Sides = 2;
pub const THEIRS: Sides = 4;
pub const ALL: Sides = BASE | OURS | THEIRS;

/// Every quad that any document has, known by its index. Ours come first, then theirs.
pub struct Versions {
    quads: QuadSet,
    sides: Vec<Sides>,
    /// The object of each quad, as the first document to have it spells it.
    spellings: Vec<TermId>,
    /// Who has each blank node, and who has each IRI as a subject, by its index.
    holders: Vec<Sides>,
}

impl Versions {
    /// Brings together the base, ours and theirs, and says whether the budget for that ran out.
    pub fn of(terms: &mut Terms, documents: [&QuadSet; 3], options: &MergeOptions) -> (Self, bool) {
        let values = (options.literals == Literals::Value)
            .then(|| representatives(terms, [documents[0], &documents[1].iter().chain(documents[2]).collect()]));
        let mut by_value = |id: TermId| values.as_ref().filter(|_| id.is_literal()).map_or(id, |ids| ids[id.index()]);
        let mut lists = documents.map(|quads| replace_terms(quads.as_slice(), &mut by_value));
        let budget_exhausted = align(terms, &mut lists, options.max_steps);

        let holders = vec![0; terms.len()];
        let mut versions = Self { quads: QuadSet::new(), sides: Vec::new(), spellings: Vec::new(), holders };
        for (side, at) in [(OURS, 1), (THEIRS, 2), (BASE, 0)] {
            for (&quad, written) in lists[at].iter().zip(documents[at]) {
                versions.add(side, quad, if quad.object.is_literal() { written.object } else { quad.object });
            }
        }
        (versions, budget_exhausted)
    }

    fn add(&mut self, side: Sides, quad: Quad, spelling: TermId) {
        if let Some(index) = self.quads.position(quad) {
            self.sides[index] |= side;
        } else {
            self.quads.insert(quad);
            self.sides.push(side);
            self.spellings.push(spelling);
        }
        nodes(quad).for_each(|id| self.holders[id.index()] |= side);
    }

    pub fn len(&self) -> usize {
        self.quads.len()
    }

    /// The quads, as they are compared.
    pub fn quads(&self) -> &[Quad] {
        self.quads.as_slice()
    }

    /// A quad as it was written.
    pub fn spelled(&self, index: usize) -> Quad {
        Quad { object: self.spellings[index], ..self.quads()[index] }
    }

    /// Who has a quad.
    pub fn sides(&self, index: usize) -> Sides {
        self.sides[index]
    }

    pub fn has(&self, side: Sides, index: usize) -> bool {
        self.sides[index] & side != 0
    }

    /// Whether a side added the quad, or neither removed it.
    pub fn survives(&self, index: usize) -> bool {
        self.sides[index] == ALL || !self.has(BASE, index)
    }

    /// Who has one of the [`nodes`] of a quad.
    pub fn holders(&self, node: TermId) -> Sides {
        self.holders[node.index()]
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
