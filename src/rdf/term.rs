//! A term in its two forms: a small id, and a borrowed view of its text.

use super::vocab::{rdf, xsd};

/// The four kinds of term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TermKind {
    /// The name of the graph that has no name.
    DefaultGraph,
    /// An IRI.
    Iri,
    /// A blank node.
    Blank,
    /// A literal.
    Literal,
}

/// A term of one [`Terms`](super::Terms) table, in four bytes.
///
/// Two ids of the same table are equal exactly when their terms are, and they sort in the order in which the table
/// first saw them. An id knows its own kind, so telling blank nodes from the rest needs no look-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(u32);

impl TermId {
    /// The default graph, in every table. No id is smaller.
    pub const DEFAULT_GRAPH: Self = Self(0);
    /// A bound for ranges: larger than the id of any term.
    pub const MAX: Self = Self(u32::MAX);

    pub(super) const fn new(index: usize, kind: TermKind) -> Self {
        Self((index as u32) << 2 | kind as u32)
    }

    /// A dense number below [`Terms::len`](super::Terms::len), for tables kept beside the terms.
    pub const fn index(self) -> usize {
        (self.0 >> 2) as usize
    }

    /// What kind of term this is.
    pub const fn kind(self) -> TermKind {
        match self.0 & 3 {
            0 => TermKind::DefaultGraph,
            1 => TermKind::Iri,
            2 => TermKind::Blank,
            _ => TermKind::Literal,
        }
    }

    /// Whether this is an IRI.
    pub const fn is_iri(self) -> bool {
        matches!(self.kind(), TermKind::Iri)
    }

    /// Whether this is a blank node.
    pub const fn is_blank(self) -> bool {
        matches!(self.kind(), TermKind::Blank)
    }

    /// Whether this is a literal.
    pub const fn is_literal(self) -> bool {
        matches!(self.kind(), TermKind::Literal)
    }

    /// The id as a number, for hashing and packing.
    pub const fn bits(self) -> u32 {
        self.0
    }
}

/// The text of a term. It displays as N-Triples, and sorts by kind and then by text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term<'a> {
    /// The default graph.
    DefaultGraph,
    /// An IRI. It is relative only if its document had no base.
    Iri(&'a str),
    /// A blank node, by its label without the `_:`.
    Blank(&'a str),
    /// A literal.
    Literal(Literal<'a>),
}

impl<'a> Term<'a> {
    /// A plain string.
    pub fn string(value: &'a str) -> Self {
        Self::typed(value, xsd::STRING)
    }

    /// A literal with the datatype of this IRI.
    pub fn typed(value: &'a str, datatype: &'a str) -> Self {
        Self::Literal(Literal { value, datatype, language: None })
    }

    /// A string in a language.
    pub fn tagged(value: &'a str, language: &'a str) -> Self {
        Self::Literal(Literal { value, datatype: rdf::LANG_STRING, language: Some(language) })
    }
}

/// The parts of a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal<'a> {
    /// The lexical form.
    pub value: &'a str,
    /// The datatype's IRI: `xsd:string` for a plain string, and `rdf:langString` for one with a language.
    pub datatype: &'a str,
    /// The language tag. A [`Terms`](super::Terms) table keeps it in lower case.
    pub language: Option<&'a str>,
}
