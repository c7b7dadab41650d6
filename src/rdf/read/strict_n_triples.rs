//! The literals that N-Triples 1.2 forbids although its grammar allows them.
//!
//! They are imperfect terms only in a text that is said to be N-Triples. The other syntaxes keep them without a word,
//! since stores that hold such literals are saved as N-Quads.

use super::excerpt::excerpt;
use super::warnings::{Locator, Warnings};
use crate::Result;
use crate::rdf::lexer::{TokenKind, tokens};
use crate::rdf::vocab::rdf;
use crate::rdf::{Document, Term, Terms};

/// The longest subtag that BCP 47 allows.
const MAX_SUBTAG: usize = 8;

/// Whether `tag`, with or without its direction, has a part that is too long.
pub fn has_long_subtag(tag: &str) -> bool {
    tag.len() > MAX_SUBTAG && tag.split('-').any(|part| part.len() > MAX_SUBTAG)
}

/// Whether `datatype` is one that only a string with a language tag has.
pub fn needs_language(datatype: &str) -> bool {
    matches!(datatype, rdf::LANG_STRING | rdf::DIR_LANG_STRING)
}

/// Reports each such literal of `text`, which has been read as `document`.
pub fn report(terms: &Terms, document: &Document, text: &str, warnings: &mut Warnings) -> Result<()> {
    let is_forbidden = |id| match terms.get(id) {
        Term::Literal(literal) => literal.language.map_or_else(|| needs_language(literal.datatype), has_long_subtag),
        _ => false,
    };
    if !document.quads.iter().any(|quad| terms.leaves(quad.object).any(is_forbidden)) {
        return Ok(());
    }
    let (mut locator, mut previous) = (Locator::new(text), "");
    for token in tokens(text) {
        let written = || excerpt(token.text);
        let message = match token.kind {
            TokenKind::Iri if previous == "^^" && needs_language(&token.text[1..token.text.len() - 1]) => {
                Some(format!("only a string with a language tag has the datatype {}", written()))
            }
            // A tag with other characters has been reported already.
            TokenKind::Word
                if token.text.strip_prefix('@').is_some_and(|tag| has_long_subtag(tag) && !tag.contains('_')) =>
            {
                Some(format!("`{}` is not a valid language tag", written()))
            }
            _ => None,
        };
        if let Some(message) = message {
            warnings.report(message, Some(locator.locate(token.start)))?;
        }
        previous = token.text;
    }
    Ok(())
}
