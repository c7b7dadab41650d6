//! From a page of prequery rows to the answer: fetching, permissions, nesting and rendering.
//!
//! Each data model has a responder, which runs its main query and builds the result tree. Everything after that works
//! on the tree alone.

mod budget;
mod facts;
mod json_ld;
mod knora;
mod rdf;
mod tree;

pub(super) use json_ld::{Style, list, ontology};
pub(super) use knora::{KnoraResponder, Mappings, View};
pub(super) use rdf::RdfResponder;
pub use tree::{
    Content, File, Formatted, Image, IncomingLink, Metadata, Number, Resource, Text, TextType, TripleTerm, Value,
    ValueMetadata,
};

use super::Rendering;

/// One page of results.
#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    /// The main resources, in order.
    pub resources: Vec<Resource>,
    /// Whether the page was full when it was cut, so that the next one is worth asking for.
    pub may_have_more_results: bool,
    /// Which page this is, from 0.
    pub number: u64,
    pub(super) style: Style,
    pub(super) rendering: Rendering,
}

impl Page {
    /// The document that DSP-API would send. For plain RDF, it is ordinary JSON-LD in the same envelope.
    pub fn to_json_ld(&self) -> serde_json::Value {
        json_ld::document(&self.resources, self.may_have_more_results, &self.style, self.rendering)
    }
}
