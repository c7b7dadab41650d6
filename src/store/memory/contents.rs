//! What an in-memory store holds: its terms and its quads.

use foldhash::HashMap;
use oxrdf::TermRef;

use super::index::Index;
use crate::rdf::{Quad, TermId, Terms};

/// Below this much waste, a rebuild would cost more than it frees.
const MIN_GARBAGE: usize = 1024;

#[derive(Debug, Default)]
pub struct Contents {
    pub terms: Terms,
    pub index: Index,
    /// About how many terms may have fallen out of use since the last rebuild.
    garbage: usize,
}

impl Contents {
    /// The id of `term` for a pattern. A term that is not stored gets one that matches nothing.
    pub fn id_to_match<'a>(&self, term: impl Into<TermRef<'a>>) -> TermId {
        self.terms.find_oxrdf(term).unwrap_or(TermId::MAX)
    }

    /// `quads`, with new blank nodes in place of theirs.
    pub fn with_fresh_blanks(&mut self, quads: impl IntoIterator<Item = Quad>) -> Vec<Quad> {
        let mut fresh = HashMap::<TermId, TermId>::default();
        let mut renew = |terms: &mut Terms, id: TermId| {
            if id.is_blank() { *fresh.entry(id).or_insert_with(|| terms.fresh_blank()) } else { id }
        };
        let renewed = |quad: Quad| if quad.is_ground() { quad } else { self.terms.map_quad(quad, &mut renew) };
        quads.into_iter().map(renewed).collect()
    }

    /// Notes that about `count` terms may be unused, and frees the unused terms once they outweigh the data.
    /// That changes every id.
    pub fn release(&mut self, count: usize) {
        self.garbage += count;
        if self.garbage > self.index.len().max(MIN_GARBAGE) {
            let mut rebuilt = Self::default();
            let mut copy = |id| rebuilt.terms.intern(self.terms.get(id));
            let quads: Vec<Quad> = self.index.iter().map(|quad| quad.map(&mut copy)).collect();
            rebuilt.index.extend(&quads);
            *self = rebuilt;
        }
    }
}
