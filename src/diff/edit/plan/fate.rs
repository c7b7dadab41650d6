//! What becomes of the entries of one node.

use crate::rdf::Quad;

/// What becomes of an entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Keep,
    Drop,
    /// This quad, of the same subject and predicate, takes its place.
    Replace(Quad),
}

/// What happens to one node.
#[derive(Clone, Default)]
pub struct NodePlan {
    /// Whether it is still written. If not, the rest means nothing.
    pub stays: bool,
    pub fates: Vec<Fate>,
    /// New entries in order, each with the number of old entries before it.
    pub inserts: Vec<(usize, Quad)>,
}

impl NodePlan {
    pub fn is_unchanged(&self) -> bool {
        self.inserts.is_empty() && self.fates.iter().all(|&fate| fate == Fate::Keep)
    }

    pub fn has_entries(&self) -> bool {
        !self.inserts.is_empty() || self.fates.iter().any(|&fate| fate != Fate::Drop)
    }
}
