//! Applying changes to a document: those of a [`Diff`](super::Diff), an RDF Patch, or change sets.

mod change_set;
mod locate;
mod rdf_patch;
mod rows;

pub use rows::{Fit, Patch};

use crate::Result;
use crate::rdf::{ReadOptions, Terms, Warnings, conflict_marker};

impl Patch {
    /// Reads an RDF Patch, or else a document of change sets, into the table of the document that it is for.
    ///
    /// # Errors
    ///
    /// `syntax` with the place, and those of [`from_change_sets`](Self::from_change_sets).
    pub fn parse(terms: &mut Terms, text: &str, options: ReadOptions<'_>) -> Result<Self> {
        Self::parse_with(terms, text, options, &mut Warnings::strict())
    }

    /// Like [`parse`](Self::parse), with the `warnings` of [`parse_with`](crate::rdf::parse_with).
    pub fn parse_with(
        terms: &mut Terms,
        text: &str,
        options: ReadOptions<'_>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        if rdf_patch::is_rdf_patch(text) {
            rdf_patch::read(terms, text, options, warnings).map_err(|error| {
                error.location().and_then(|at| conflict_marker(text, at.offset_in(text))).unwrap_or(error)
            })
        } else {
            change_set::read(terms, text, options, warnings)
        }
    }
}
