//! Decides what must change in an outline for its text to hold other quads.
//!
//! [`survey`] finds what can stay as it is written. Whatever the target has besides is an addition, and [`placement`]
//! finds its place: instead of a value that goes, in a description of its subject, or as a new statement.

mod additions;
mod fate;
mod order;
mod placement;
mod predicate_order;
mod survey;

use additions::Additions;
pub use fate::{Fate, NodePlan};
pub use order::{arrange, sorted_slots};
pub use placement::Plan;

use super::outline::Outline;
use crate::rdf::{QuadSet, Terms};

/// The plan that makes `outline` hold `target`, which has the outline's labels, as the `donors` have.
///
/// With `repeats`, a triple that is written twice is cut down to once, unless it is among them. A plan that
/// `avoids_shorthands` also writes again the lists that are subjects, and the blank nodes that a reifier refers to
/// without a label. Those cannot stay through every change around them.
pub fn plan<'a>(
    terms: &Terms,
    outline: &'a Outline<'a>,
    target: &QuadSet,
    donors: &'a [Outline<'a>],
    repeats: Option<&QuadSet>,
    avoids_shorthands: bool,
) -> Plan<'a> {
    let survey = survey::survey(terms, outline, target, repeats, avoids_shorthands);
    let additions = Additions::new(terms, outline, target, &survey, donors);
    let statements = vec![Vec::new(); outline.blocks.len()];
    let mut plan =
        Plan { nodes: survey.nodes, statements, graphs: Vec::new(), additions, is_flat: placement::is_flat(outline) };
    placement::place(terms, outline, &mut plan, &survey.list_items);
    plan
}
