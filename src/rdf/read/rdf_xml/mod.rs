//! RDF/XML: [`xml`] reads the XML, and [`grammar`] finds the triples in it.
//!
//! `oxrdfxml` is not used, because it misreads files as people save them: it keeps carriage returns in literals, cannot
//! join text around a comment or CDATA section, takes a truncated file for a whole one and expands entities unbounded.

mod attributes;
mod grammar;
mod literal;
mod origins;

use oxiri::Iri;

use super::foreign;
pub use origins::Origins;

use super::xml::{self, Source};
use crate::Result;
use crate::rdf::{Document, Terms, Warnings};

/// Reads a whole text.
pub fn read(terms: &mut Terms, text: &str, base: Option<&Iri<String>>, warnings: &mut Warnings) -> Result<Document> {
    let (tree, source) = xml::parse(text)?;
    if let Some(error) = foreign::xml(tree.root_element()) {
        return Err(error);
    }
    grammar::read(terms, &tree, source, base, warnings, None)
}

/// What each element of a `tree` states.
pub fn trace(
    terms: &mut Terms,
    tree: &roxmltree::Document<'_>,
    source: Source<'_>,
    base: Option<&str>,
    warnings: &mut Warnings,
) -> Result<Origins> {
    let (base, mut origins) = (base.and_then(|base| Iri::parse(base.to_owned()).ok()), Origins::default());
    grammar::read(terms, tree, source, base.as_ref(), warnings, Some(&mut origins)).map(|_| origins)
}
