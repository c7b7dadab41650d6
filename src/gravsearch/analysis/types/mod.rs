//! Type inference: gives each variable and IRI of WHERE its type.
//!
//! The `rules` draw conclusions from annotations, ontologies and filters, and propagate them along statements until
//! nothing changes. A conclusion replaces those for its base classes. At the end, `unify` makes one type of what is
//! left for each term, or reports why it cannot.

mod conclusion;
mod declared;
mod describe;
mod errors;
mod evidence;
mod reason;
mod rules;
mod unify;

use super::check::NamedTree;
use crate::gravsearch::diagnostic::Report;
pub(super) use conclusion::Types;
pub use conclusion::{Conclusion, Rule};
pub(super) use describe::{noun, type_iri};
pub(super) use errors::unknown;
pub use reason::Reason;
pub(super) use reason::reason;

/// Finds all the types that can be found, and reports those that are in conflict.
pub(super) fn infer(named: &NamedTree<'_>, report: &mut Report) -> Types {
    let evidence = rules::apply(named);
    unify::unify(named, evidence, report)
}
