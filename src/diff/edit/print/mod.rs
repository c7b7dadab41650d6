//! Carries out a [`Plan`]: copies a text from start to end, and makes the changes on the way.

mod output;
mod sequence;
mod spelling;
mod style;
mod turtle;
#[cfg(feature = "all-formats")]
mod xml;

use super::outline::Outline;
use super::plan::Plan;
use super::syntax::Syntax;
use crate::rdf::{Prefixes, Terms};

/// The changed text, and those of the `offered` prefixes that it now uses and has yet to declare.
pub fn print(terms: &Terms, outline: &Outline<'_>, plan: &Plan<'_>, offered: &Prefixes) -> Option<(String, Prefixes)> {
    match outline.syntax {
        Syntax::Turtle => Some(turtle::print(terms, outline, plan, offered)),
        #[cfg(feature = "all-formats")]
        Syntax::Xml => xml::print(terms, outline, plan, offered),
        _ => None,
    }
}
