//! A term in its two forms: a small id, and a borrowed view of its text.

#[cfg(feature = "rdf-12")]
use super::TripleTerm;
use super::vocab::{rdf, xsd};

/// The kinds of term.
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
    /// A triple term.
    #[cfg(feature = "rdf-12")]
    Triple,
}

/// How many of an id's bits, the lowest, give its kind.
const KIND_BITS: u32 = if cfg!(feature = "rdf-12") { 3 } else { 2 };
/// Those bits for a triple term with no blank node in it, at any depth.
const GROUND_TRIPLE: u32 = 4;
/// Those bits for any other triple term.
const TRIPLE_WITH_BLANK: u32 = 5;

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
        Self((index as u32) << KIND_BITS | kind as u32)
    }

    #[cfg(feature = "rdf-12")]
    pub(super) const fn of_triple(index: usize, holds_blank: bool) -> Self {
        Self((index as u32) << KIND_BITS | if holds_blank { TRIPLE_WITH_BLANK } else { GROUND_TRIPLE })
    }

    const fn kind_bits(self) -> u32 {
        self.0 & ((1 << KIND_BITS) - 1)
    }

    /// A dense number below [`Terms::len`](super::Terms::len), for tables kept beside the terms.
    pub const fn index(self) -> usize {
        (self.0 >> KIND_BITS) as usize
    }

    /// What kind of term this is.
    pub const fn kind(self) -> TermKind {
        match self.kind_bits() {
            0 => TermKind::DefaultGraph,
            1 => TermKind::Iri,
            2 => TermKind::Blank,
            #[cfg(feature = "rdf-12")]
            GROUND_TRIPLE | TRIPLE_WITH_BLANK => TermKind::Triple,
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

    /// Whether this is a triple term. Without the feature `rdf-12` there are none.
    pub const fn is_triple(self) -> bool {
        matches!(self.kind_bits(), GROUND_TRIPLE | TRIPLE_WITH_BLANK)
    }

    /// Whether this is a blank node, or a triple term with one in it at any depth.
    pub const fn holds_blank(self) -> bool {
        self.is_blank() || self.kind_bits() == TRIPLE_WITH_BLANK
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
    /// A triple as the object of another.
    #[cfg(feature = "rdf-12")]
    Triple(TripleTerm<'a>),
}

impl<'a> Term<'a> {
    /// A plain string.
    pub fn string(value: &'a str) -> Self {
        Self::typed(value, xsd::STRING)
    }

    /// A literal with the datatype of this IRI.
    pub fn typed(value: &'a str, datatype: &'a str) -> Self {
        Self::Literal(Literal::new(value, datatype, None))
    }

    /// A string in a language.
    pub fn tagged(value: &'a str, language: &'a str) -> Self {
        Self::Literal(Literal::new(value, rdf::LANG_STRING, Some(language)))
    }

    /// A string in a language, with a base direction if one is given.
    #[cfg(feature = "rdf-12")]
    pub fn directed(value: &'a str, language: &'a str, direction: Option<Direction>) -> Self {
        let datatype = if direction.is_some() { rdf::DIR_LANG_STRING } else { rdf::LANG_STRING };
        Self::Literal(Literal { value, datatype, language: Some(language), direction })
    }

    /// The subject, predicate and object of a triple term.
    pub fn as_triple(self) -> Option<[Self; 3]> {
        match self {
            #[cfg(feature = "rdf-12")]
            Self::Triple(triple) => Some(triple.terms()),
            _ => None,
        }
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
    /// The base direction of a string in a language. With one, the datatype is `rdf:dirLangString`.
    #[cfg(feature = "rdf-12")]
    pub direction: Option<Direction>,
}

impl<'a> Literal<'a> {
    /// A literal with no base direction.
    pub(crate) fn new(value: &'a str, datatype: &'a str, language: Option<&'a str>) -> Self {
        Self {
            value,
            datatype,
            language,
            #[cfg(feature = "rdf-12")]
            direction: None,
        }
    }

    /// The base direction. Without the feature `rdf-12` no literal has one.
    pub fn direction(self) -> Option<Direction> {
        #[cfg(feature = "rdf-12")]
        return self.direction;
        #[cfg(not(feature = "rdf-12"))]
        None
    }
}

/// The base direction of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// Left to right.
    Ltr,
    /// Right to left.
    Rtl,
}

impl Direction {
    /// The direction that every syntax calls `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Ltr, Self::Rtl].into_iter().find(|direction| direction.name() == name)
    }

    /// `ltr` or `rtl`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ltr => "ltr",
            Self::Rtl => "rtl",
        }
    }
}
