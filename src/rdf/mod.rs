//! Interned terms, sets of quads, and the syntaxes that they are read from and written in.
//!
//! A [`Terms`] table keeps each distinct term once and names it by a four-byte [`TermId`]. A [`Quad`] is four such
//! ids, so comparing and hashing quads never touches text. Documents that are to be compared are read into one table.
//!
//! ```
//! use recension::rdf::{Format, ReadOptions, Terms, parse, serialize};
//!
//! let mut terms = Terms::new();
//! let document = parse(&mut terms, "@prefix : <urn:x:> . :mill :built 1850 .", ReadOptions::default())?;
//! assert_eq!(
//!     serialize(&terms, document.quads.as_slice(), Format::NTriples, &document.prefixes)?,
//!     "<urn:x:mill> <urn:x:built> \"1850\"^^<http://www.w3.org/2001/XMLSchema#integer> .\n",
//! );
//! # Ok::<(), recension::Error>(())
//! ```

mod byte_set;
pub(crate) mod check;
mod format;
mod labels;
pub(crate) mod lexer;
mod names;
mod oxrdf;
mod prefixes;
mod quad;
mod read;
mod term;
mod terms;
mod text_key;
mod triple_term;
pub mod vocab;
mod write;

pub use format::Format;
pub use labels::{LabelOptions, Labels};
#[cfg(feature = "revision")]
pub(crate) use names::has_valid_scheme;
pub use prefixes::Prefixes;
pub use quad::{Quad, QuadSet};
#[cfg(feature = "store")]
pub(crate) use read::stand_ins;
#[cfg(feature = "search")]
pub(crate) use read::unescape;
#[cfg(feature = "wasm")]
pub(crate) use read::with_remedy;
#[cfg(any(feature = "all-formats", feature = "store"))]
pub(crate) use read::xml;
pub(crate) use read::{AnonymousNodes, encode_like, xml_or_json};
pub(crate) use read::{Locator, conflict_marker, max_expanded_bytes, taken_numbers, uses_rdf_12};
#[cfg(feature = "all-formats")]
pub(crate) use read::{Origins, trace_rdf_xml};
pub use read::{ReadOptions, Warning, Warnings, decode, detect_format, parse, parse_pair, parse_pair_with, parse_with};
pub use term::{Direction, Literal, Term, TermId, TermKind};
pub use terms::Terms;
pub use triple_term::MAX_TRIPLE_DEPTH;
#[cfg(feature = "rdf-12")]
pub use triple_term::TripleTerm;
pub(crate) use write::{Form, Layout};
pub(crate) use write::{HEX_LABEL, distinguish_look_alikes, is_always_escaped, skeleton};
pub use write::{TurtleTerm, serialize, serialize_keeping_labels};
#[cfg(feature = "all-formats")]
pub(crate) use write::{
    element_name, reference,
    xml_text::{escape_attribute, escape_text},
};

/// The quads of a document, and the prefixes that it declares. Its terms are in a [`Terms`] table beside it.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// The quads, in the order in which they were first written.
    pub quads: QuadSet,
    /// The last declaration of each prefix.
    pub prefixes: Prefixes,
}

impl From<QuadSet> for Document {
    fn from(quads: QuadSet) -> Self {
        Self { quads, prefixes: Prefixes::new() }
    }
}
