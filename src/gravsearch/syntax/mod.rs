//! The syntax of Gravsearch: one lexer and one parser, for compilation, diagnostics and completion alike.
//!
//! The parser never fails. It reports each mistake, recovers, and builds an [`ast::Query`] from any text. Completion
//! puts a [cursor token](lexer::Kind::Cursor) among the others, and reads from the tree what was expected there.
//!
//! Gravsearch is a subset of SPARQL, and `spargebra` is the reference for what SPARQL is: the tests in
//! `analysis/lower/reference` hold this parser to it.

pub mod ast;
pub mod escape;
pub mod lexer;
pub mod limits;
pub mod parser;
pub mod prologue;
mod typos;
pub mod unexpected;
