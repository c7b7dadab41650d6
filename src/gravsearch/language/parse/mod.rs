//! From the text of a query to its [`Tree`].
//!
//! `spargebra` knows SPARQL's grammar, but keeps no positions. So it is given a *stencil* of the
//! query, in which each term is replaced by the number of its token:
//!
//! ```text
//! ?sheet herb:hasNote "dry" .      ?7 <t:8> 9 .
//! ```
//!
//! Lowering the algebra looks each number up, and so finds both the term and its exact place.

mod filter;
mod lower;
mod prefixes;
mod screen;
mod sieve;
mod spelling;
mod stencil;
mod terms;
pub(in crate::gravsearch) mod token;

use super::Language;
use super::tree::Tree;
use crate::gravsearch::diagnostic::Report;

/// Parses `text`. A statement or filter with a mistake in it is reported and left out of the tree.
/// Only a query that is over a limit has no tree.
pub(super) fn parse<'a>(text: &'a str, language: &Language, report: &mut Report) -> Option<Tree<'a>> {
    let mut tokens = report.keep(token::scan(text))?;
    spelling::fix_words(&mut tokens, report);
    let mut terms = terms::TermReader::new();
    let body = terms.read_prologue(&tokens, report);
    report.keep(screen::check_size(body))?;
    let sound = sieve::sift(text, body, report);
    prefixes::declare_missing(&mut terms, body, tokens[0].span.start, language, report);
    let algebra = report.keep(stencil::parse(&sound))?;
    Some(lower::Lowering { tokens: &sound, terms, report, latest: 0 }.query(text, body, &algebra))
}
