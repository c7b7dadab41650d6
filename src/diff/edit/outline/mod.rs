//! Where in a valid text each quad is written.
//!
//! An outline has the same form for the Turtle family and for RDF/XML, so one planner serves both:
//!
//! ```text
//! :mill :at [ :city "Ghent" ] .      <rdf:Description rdf:about="mill"><at rdf:parseType="Resource">…</at></…>
//! └node─────┴entry, and a node┴─┘    └node─────────────────────────────┴entry, and a node────────────────┴───┘
//! ```

mod tree;
mod turtle;
#[cfg(feature = "all-formats")]
mod xml;

pub use tree::{Declaration, Entry, Node, Outline, Shape, line_breaks};

use super::reader::Reader;
use super::syntax::Syntax;
use crate::rdf::Terms;

impl<'a> Outline<'a> {
    /// The outline of a valid `text`. JSON-LD has none, nor has Turtle that runs terms together, as in `:p+1`.
    pub fn of(terms: &mut Terms, text: &'a str, reader: Reader<'_>) -> Option<Self> {
        let syntax = reader.syntax(text);
        let outline = Self {
            text,
            syntax,
            is_line_based: false,
            nodes: Vec::new(),
            blocks: Vec::new(),
            comments: syntax.comments(text),
            atoms: Vec::new(),
            declarations: Vec::new(),
            #[cfg(feature = "all-formats")]
            language: String::new(),
        };
        match syntax {
            Syntax::Turtle => turtle::fill(outline, terms, reader),
            #[cfg(feature = "all-formats")]
            Syntax::Xml => xml::fill(outline, terms, reader),
            _ => None,
        }
    }
}
