//! Checks IRIs and language tags. Which imperfect ones a dataset takes depends on its store, which must keep them as
//! they are.

use oxrdf::{Literal, NamedNode};

use crate::rdf::{Term, has_valid_scheme};
use crate::{Error, Result};

/// The imperfect terms that a store holds unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tolerance {
    None,
    Iris,
    IrisAndTags,
}

impl Tolerance {
    /// Checks an IRI that is to be stored. `what` names it in the error.
    pub fn iri(self, text: &str, what: &str) -> Result<NamedNode> {
        // A store resolves an IRI without a scheme. It may also replace escapes before it reads tokens, so no escape
        // makes an angle bracket, a backslash or a line break safe.
        let is_held =
            self != Self::None && has_valid_scheme(text) && !text.contains(|c| matches!(c, ..' ' | '<' | '>' | '\\'));
        if is_held {
            return Ok(NamedNode::new_unchecked(text));
        }
        check_valid(text, what, "a dataset in this store cannot hold it")
    }

    /// Checks the IRI of a record, which may be imperfect only in ways that no syntax needs an escape for.
    pub fn record(self, text: &str, what: &str) -> Result<NamedNode> {
        if text.contains([' ', '"', '{', '}', '|', '^', '`']) {
            return check_valid(text, what, "no record can have it");
        }
        self.iri(text, what)
    }

    /// Checks a language tag that is to be stored.
    pub fn tag(self, tag: &str) -> Result<()> {
        let Err(why) = Literal::new_language_tagged_literal("", tag) else { return Ok(()) };
        let is_one_token =
            tag.split('-').all(|part| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'));
        // A tag that only BCP 47 forbids has been read without a warning, so nobody has agreed to keep it.
        if self == Self::IrisAndTags && is_one_token && Term::tagged("", tag).check().is_err() {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "{tag:?} is not a language tag: {why}; a dataset in this store cannot hold it, so mend it"
        )))
    }
}

/// Like [`parse_iri`], but an IRI that is absolute and imperfect is not blamed for being relative.
fn check_valid(text: &str, what: &str, reason: &str) -> Result<NamedNode> {
    if !has_valid_scheme(text) {
        return parse_iri(text, what);
    }
    NamedNode::new(text)
        .map_err(|why| Error::invalid(format!("{text:?} is not a valid IRI: {why}; {reason}, so mend it")))
}

/// Checks an IRI that a caller gave. `what` names it in the error.
pub fn parse_iri(text: &str, what: &str) -> Result<NamedNode> {
    NamedNode::new(text).map_err(|why| Error::invalid(format!("{what} must be an absolute IRI, not {text:?}: {why}")))
}
