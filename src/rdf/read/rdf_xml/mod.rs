//! RDF/XML: [`xml`] reads the XML, and [`grammar`] finds the triples in it.
//!
//! `oxrdfxml` is not used, because it misreads files as people save them: it keeps carriage returns in literals, cannot
//! join text around a comment or CDATA section, takes a truncated file for a whole one and expands entities unbounded.

mod attributes;
mod grammar;
mod literal;

use oxiri::Iri;

use super::foreign;
use super::xml::{self, Source};
use crate::Result;
use crate::rdf::{Document, Terms, Warnings};

/// Reads a whole text.
pub fn read(terms: &mut Terms, text: &str, base: Option<&Iri<String>>, warnings: &mut Warnings) -> Result<Document> {
    let (tree, source) = xml::parse(text)?;
    if let Some(error) = foreign::xml(tree.root_element()) {
        return Err(error);
    }
    grammar::read(terms, &tree, source, base, warnings)
}
