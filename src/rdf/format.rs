//! The syntaxes that documents are written in.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// An RDF syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Turtle.
    Turtle,
    /// N-Triples.
    NTriples,
    /// TriG: Turtle with named graphs.
    TriG,
    /// N-Quads: N-Triples with named graphs.
    NQuads,
    /// RDF/XML. It needs the feature `all-formats`.
    RdfXml,
    /// JSON-LD 1.1. It needs the feature `all-formats`.
    JsonLd,
}

impl Format {
    const ALL: [Self; 6] = [Self::Turtle, Self::NTriples, Self::TriG, Self::NQuads, Self::RdfXml, Self::JsonLd];

    /// The name that options use, such as `ntriples`. [`FromStr`] reads it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Turtle => "turtle",
            Self::NTriples => "ntriples",
            Self::TriG => "trig",
            Self::NQuads => "nquads",
            Self::RdfXml => "rdfxml",
            Self::JsonLd => "jsonld",
        }
    }

    /// Whether the syntax can say which graph a triple is in.
    pub fn has_graphs(self) -> bool {
        matches!(self, Self::TriG | Self::NQuads | Self::JsonLd)
    }

    /// Whether the syntax has one statement on each line, and no abbreviations.
    pub fn is_line_based(self) -> bool {
        matches!(self, Self::NTriples | Self::NQuads)
    }

    /// Whether the syntax is Turtle, TriG, N-Triples or N-Quads.
    pub fn is_turtle_family(self) -> bool {
        !matches!(self, Self::RdfXml | Self::JsonLd)
    }

    /// The error for a syntax that this build leaves out.
    pub(super) fn left_out(self) -> Error {
        Error::unsupported(if cfg!(feature = "wasm") {
            format!("{self} is not in `recension/diff`; import from `recension` instead")
        } else {
            format!("{self} needs the Cargo feature `all-formats`")
        })
    }
}

/// The name that people use, such as `N-Triples`.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Turtle => "Turtle",
            Self::NTriples => "N-Triples",
            Self::TriG => "TriG",
            Self::NQuads => "N-Quads",
            Self::RdfXml => "RDF/XML",
            Self::JsonLd => "JSON-LD",
        })
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.into_iter().find(|format| format.name() == name).ok_or_else(|| {
            let known = Self::ALL.map(Self::name).join(", ");
            Error::unsupported(format!("the format \"{name}\" is not available; use one of {known}"))
        })
    }
}
