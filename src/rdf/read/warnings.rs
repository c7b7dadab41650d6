//! What reading does about an imperfect term: refuse the document, or keep the term and warn.

use std::fmt;

use super::excerpt::excerpt;
use crate::rdf::Term;
use crate::{Error, Location, Result, Side};

/// An imperfect IRI, language tag, `rdf:ID` or `rdf:nodeID` that was kept as written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What is wrong, without the place. [`Display`](fmt::Display) gives both.
    pub message: String,
    /// Where in its text the term is. Terms that did not come from a text have no place.
    pub location: Option<Location>,
    /// Which of several documents the term is in.
    pub side: Option<Side>,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let error = placed(Error::syntax(self.message.as_str()), self.location);
        self.side.into_iter().fold(error, Error::with_side).fmt(f)
    }
}

/// Collects the [`Warning`]s of [`parse_with`](super::parse_with) and its like.
#[derive(Clone, Debug)]
pub struct Warnings {
    is_lenient: bool,
    found: Vec<Warning>,
}

impl Warnings {
    /// Imperfect terms are kept as written, each with a warning.
    pub const fn lenient() -> Self {
        Self { is_lenient: true, found: Vec::new() }
    }

    /// The first imperfect term is an error, so there are never any warnings.
    pub const fn strict() -> Self {
        Self { is_lenient: false, found: Vec::new() }
    }

    /// Whether imperfect terms are kept.
    pub const fn is_lenient(&self) -> bool {
        self.is_lenient
    }

    /// Whether there are no warnings.
    pub const fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// Removes the warnings so far. Those of one text are in the order of their places.
    pub fn take(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.found)
    }

    /// An empty collection that is as lenient as this one.
    pub(crate) const fn fresh(&self) -> Self {
        Self { is_lenient: self.is_lenient, found: Vec::new() }
    }

    pub(crate) fn extend(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        self.found.extend(warnings);
    }

    /// Notes an imperfect term, or fails if reading is strict.
    pub(crate) fn report(&mut self, message: String, location: Option<Location>) -> Result<()> {
        if !self.is_lenient {
            return Err(placed(Error::syntax(with_remedy(&message)), location));
        }
        self.found.push(Warning { message, location, side: None });
        Ok(())
    }
}

/// The message of the error for an imperfect term.
pub(crate) fn with_remedy(message: &str) -> String {
    format!("{message}; to keep it as written, give the option `onWarning`")
}

fn placed(error: Error, location: Option<Location>) -> Error {
    location.into_iter().fold(error, Error::at)
}

/// Finds the places of many offsets in one pass over a text, if they are asked for in order.
pub(crate) struct Locator<'a> {
    text: &'a str,
    offset: usize,
    location: Location,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, location: Location { line: 1, column: 1 } }
    }

    /// The place of the character that starts at `offset`.
    pub fn locate(&mut self, offset: usize) -> Location {
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        self.location = self.location.advanced_by(Location::of(&self.text[self.offset..], offset - self.offset));
        self.offset = offset;
        self.location
    }
}

impl<'a> Term<'a> {
    /// The part of the term that can be imperfect: its IRI, or its language tag, or else its datatype.
    #[cfg(any(feature = "all-formats", feature = "revision", feature = "wasm"))]
    pub(crate) fn checked_part(self) -> &'a str {
        match self {
            Self::Literal(literal) => literal.language.unwrap_or(literal.datatype),
            Self::Iri(iri) => iri,
            _ => "",
        }
    }

    /// What is wrong with the term's IRI, datatype or language tag, in words of a bounded length.
    pub(crate) fn imperfection(self) -> Option<String> {
        let error = self.check().err()?;
        let (term, reason) = error.message().rsplit_once(" is not a valid ").unwrap_or((error.message(), "term"));
        Some(format!("{} is not a valid {}", excerpt(term), excerpt(reason)))
    }
}
