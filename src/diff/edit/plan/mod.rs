//! Decides what must change in an outline for its text to hold other quads.
//!
//! [`survey`] finds what can stay as it is written. Whatever the target has besides is an addition, and [`placement`]
//! finds its place: instead of a value that goes, in a description of its subject, or as a new statement.

mod additions;
mod order;
mod placement;
mod survey;

pub use additions::Additions;
pub use order::{arrange, sorted_slots};

use super::outline::Outline;
use crate::rdf::{Quad, QuadSet, Terms};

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

/// The changes to an outline, with the same indices for nodes and blocks.
pub struct Plan<'a> {
    pub nodes: Vec<NodePlan>,
    /// The new statements of each block in order, each with the number of old statements before it.
    pub statements: Vec<Vec<(usize, Vec<Quad>)>>,
    /// The statements of each graph that has no block yet.
    pub graphs: Vec<Vec<Vec<Quad>>>,
    pub additions: Additions<'a>,
    /// Whether the text gives each triple a statement of its own.
    pub is_flat: bool,
}

/// The plan that makes `outline` hold `target`, which has the outline's labels, as `donor` has.
///
/// With `repeats`, a triple that is written twice is cut down to once, unless it is among them. A plan that
/// `avoids_shorthands` also writes again the lists that are subjects, and the blank nodes that a reifier refers to
/// without a label. Those cannot stay through every change around them.
pub fn plan<'a>(
    terms: &Terms,
    outline: &'a Outline<'a>,
    target: &QuadSet,
    donor: Option<&'a Outline<'a>>,
    repeats: Option<&QuadSet>,
    avoids_shorthands: bool,
) -> Plan<'a> {
    let survey = survey::survey(terms, outline, target, repeats, avoids_shorthands);
    let additions = Additions::new(terms, outline, target, &survey, donor);
    let statements = vec![Vec::new(); outline.blocks.len()];
    let mut plan =
        Plan { nodes: survey.nodes, statements, graphs: Vec::new(), additions, is_flat: placement::is_flat(outline) };
    placement::place(terms, outline, &mut plan, &survey.list_items);
    plan
}
