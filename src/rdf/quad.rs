//! Quads of term ids, and sets of them.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::TermId;

/// A triple and the graph that it is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Quad {
    /// An IRI or a blank node.
    pub subject: TermId,
    /// An IRI.
    pub predicate: TermId,
    /// An IRI, a blank node, a literal or a triple term.
    pub object: TermId,
    /// An IRI, a blank node or [`TermId::DEFAULT_GRAPH`].
    pub graph: TermId,
}

impl Quad {
    /// A quad in `graph`.
    pub fn new(subject: TermId, predicate: TermId, object: TermId, graph: TermId) -> Self {
        Self { subject, predicate, object, graph }
    }

    /// A quad in the default graph.
    pub fn triple(subject: TermId, predicate: TermId, object: TermId) -> Self {
        Self::new(subject, predicate, object, TermId::DEFAULT_GRAPH)
    }

    /// Subject, predicate, object and graph.
    pub fn terms(self) -> [TermId; 4] {
        [self.subject, self.predicate, self.object, self.graph]
    }

    /// The quad with `replace` applied to each of its terms. [`Terms::map_quad`](super::Terms::map_quad) also looks
    /// inside a triple term.
    #[must_use]
    pub fn map(self, replace: impl FnMut(TermId) -> TermId) -> Self {
        self.terms().map(replace).into()
    }

    /// Whether the quad is free of blank nodes, inside a triple term too.
    pub fn is_ground(self) -> bool {
        !(self.subject.is_blank() || self.object.holds_blank() || self.graph.is_blank())
    }
}

/// Hashes the four ids as one number, which takes the hasher one step in place of four.
impl Hash for Quad {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let pair = |a: TermId, b: TermId| u128::from(a.bits()) << 32 | u128::from(b.bits());
        hasher.write_u128(pair(self.subject, self.predicate) << 64 | pair(self.object, self.graph));
    }
}

impl From<[TermId; 4]> for Quad {
    fn from([subject, predicate, object, graph]: [TermId; 4]) -> Self {
        Self { subject, predicate, object, graph }
    }
}

/// A set of quads that remembers the order in which they came. Equality ignores that order.
#[derive(Clone, Debug, Default)]
pub struct QuadSet {
    quads: Vec<Quad>,
    positions: HashTable<u32>,
    hasher: RandomState,
}

impl QuadSet {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `quad`, and says whether it is new.
    pub fn insert(&mut self, quad: Quad) -> bool {
        let Self { quads, positions, hasher } = self;
        let rehash = |&at: &u32| hasher.hash_one(quads[at as usize]);
        match positions.entry(hasher.hash_one(quad), |&at| quads[at as usize] == quad, rehash) {
            Entry::Occupied(_) => false,
            Entry::Vacant(slot) => {
                slot.insert(quads.len() as u32);
                quads.push(quad);
                true
            }
        }
    }

    /// Where `quad` is in [`as_slice`](Self::as_slice).
    pub fn position(&self, quad: Quad) -> Option<usize> {
        self.positions.find(self.hasher.hash_one(quad), |&at| self.quads[at as usize] == quad).map(|&at| at as usize)
    }

    /// Whether the set holds `quad`.
    pub fn contains(&self, quad: Quad) -> bool {
        self.position(quad).is_some()
    }

    /// How many quads there are.
    pub fn len(&self) -> usize {
        self.quads.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.quads.is_empty()
    }

    /// The quads, in the order in which they came.
    pub fn as_slice(&self) -> &[Quad] {
        &self.quads
    }

    /// The quads, in the order in which they came.
    pub fn iter(&self) -> std::iter::Copied<std::slice::Iter<'_, Quad>> {
        self.quads.iter().copied()
    }

    /// The quads of this set that `other` lacks.
    pub fn difference<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Quad> + 'a {
        self.iter().filter(|&quad| !other.contains(quad))
    }
}

impl PartialEq for QuadSet {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.difference(other).next().is_none()
    }
}

impl Eq for QuadSet {}

impl Extend<Quad> for QuadSet {
    fn extend<I: IntoIterator<Item = Quad>>(&mut self, more: I) {
        let more = more.into_iter();
        let Self { quads, positions, hasher } = self;
        quads.reserve(more.size_hint().0);
        positions.reserve(more.size_hint().0, |&at| hasher.hash_one(quads[at as usize]));
        for quad in more {
            self.insert(quad);
        }
    }
}

impl FromIterator<Quad> for QuadSet {
    fn from_iter<I: IntoIterator<Item = Quad>>(quads: I) -> Self {
        let mut set = Self::new();
        set.extend(quads);
        set
    }
}

impl<'a> IntoIterator for &'a QuadSet {
    type Item = Quad;
    type IntoIter = std::iter::Copied<std::slice::Iter<'a, Quad>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
