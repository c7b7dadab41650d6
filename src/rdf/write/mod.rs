//! Writing documents.

#[cfg(feature = "all-formats")]
mod json_ld;
mod layout;
mod look_alikes;
#[cfg(feature = "all-formats")]
mod rdf_xml;
mod term;
mod turtle;
#[cfg(feature = "all-formats")]
pub(super) mod xml_text;

use std::fmt::{self, Write};

pub(crate) use layout::{Form, Layout};
pub use look_alikes::{distinguish_look_alikes, is_always_escaped, skeleton};
#[cfg(feature = "all-formats")]
pub(crate) use rdf_xml::{element_name, reference};
pub(crate) use term::HEX_LABEL;
pub use term::TurtleTerm;

use super::{Format, Prefixes, Quad, TermId, Terms};
use crate::{Error, Result};

/// Writes `quads` in `format`, keeping their order as far as the format allows.
///
/// Turtle and TriG are laid out for people to edit: statements are grouped by subject and predicate, and blank nodes
/// and lists are written in place, as are the annotations of a triple. A named graph in a format that has none is an error, not a silent loss.
pub fn serialize(terms: &Terms, quads: &[Quad], format: Format, prefixes: &Prefixes) -> Result<String> {
    serialize_keeping_labels(terms, quads, format, prefixes, &|_| false)
}

/// Like [`serialize`], but the blank nodes for which `keeps_label` holds are always written by their labels. That is
/// for nodes that a reader is to recognise from another document.
pub fn serialize_keeping_labels(
    terms: &Terms,
    quads: &[Quad],
    format: Format,
    prefixes: &Prefixes,
    keeps_label: &dyn Fn(TermId) -> bool,
) -> Result<String> {
    if !format.has_graphs()
        && let Some(quad) = quads.iter().find(|quad| quad.graph != TermId::DEFAULT_GRAPH)
    {
        let graph = terms.get(quad.graph);
        return Err(Error::invalid(format!("{format} cannot hold the named graph {graph}; use TriG or N-Quads")));
    }
    let mut text = String::new();
    match format {
        Format::NTriples | Format::NQuads => write_lines(&mut text, terms, quads),
        Format::Turtle | Format::TriG => {
            turtle::write(&mut text, terms, &Layout::new(terms, quads, keeps_label), prefixes)
        }
        #[cfg(feature = "all-formats")]
        Format::RdfXml => return rdf_xml::write(terms, &layout::grouped(quads), prefixes),
        #[cfg(feature = "all-formats")]
        Format::JsonLd => return json_ld::write(terms, &layout::grouped(quads), prefixes),
        #[cfg(not(feature = "all-formats"))]
        Format::RdfXml | Format::JsonLd => return Err(format.left_out()),
    }
    .map_err(|fmt::Error| Error::internal("a term could not be written"))?;
    Ok(text)
}

fn write_lines(out: &mut String, terms: &Terms, quads: &[Quad]) -> fmt::Result {
    for quad in quads {
        for id in quad.terms().into_iter().filter(|&id| id != TermId::DEFAULT_GRAPH) {
            write!(out, "{} ", terms.get(id))?;
        }
        out.push_str(".\n");
    }
    Ok(())
}
