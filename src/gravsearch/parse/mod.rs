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

mod explain;
mod filter;
mod lower;
mod screen;
mod stencil;
mod terms;
pub(super) mod token;

use super::diagnostic::Report;
use super::tree::Tree;

/// Parses `text`. A statement or filter with a mistake in it is reported and left out of the tree.
/// If the query's very structure is wrong, there is no tree.
pub(super) fn parse<'a>(text: &'a str, report: &mut Report) -> Option<Tree<'a>> {
    let tokens = report.keep(token::scan(text))?;
    let mut terms = terms::Terms::new();
    let body = report.keep(terms.read_prologue(&tokens))?;
    let mistakes = screen::screen(body);
    if !mistakes.is_empty() {
        report.extend(mistakes);
        return None;
    }
    let algebra = report.keep(stencil::parse(body).map_err(|at| explain::unexpected(body, at)))?;
    Some(lower::Lowering { tokens: body, terms, report, latest: 0 }.query(text, &algebra))
}
