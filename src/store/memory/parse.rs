//! Parses SPARQL, with a bound on its depth and errors that have a place.

use spargebra::{Query, SparqlParser, SparqlSyntaxError, Update};

use crate::error::offset_at;
use crate::sparql::check_depth;
use crate::{Error, Location, Result};

/// What the parser, the planner and the evaluator can all follow on a stack of 1 MB.
const MAX_HEIGHT: usize = 2048;

pub fn query(text: &str) -> Result<Query> {
    check_depth(text, MAX_HEIGHT)?;
    SparqlParser::new().parse_query(text).map_err(|error| syntax_error(text, &error))
}

pub fn update(text: &str) -> Result<Update> {
    check_depth(text, MAX_HEIGHT)?;
    SparqlParser::new().parse_update(text).map_err(|error| syntax_error(text, &error))
}

/// The parser gives its place only in its message, as `error at 3:7: expected …`, with columns in characters.
fn syntax_error(text: &str, error: &SparqlSyntaxError) -> Error {
    let message = error.to_string();
    let placed = || {
        let (place, expected) = message.strip_prefix("error at ")?.split_once(": ")?;
        let (line, column) = place.split_once(':')?;
        let offset = offset_at(text, line.parse().ok()?, column.parse().ok()?);
        // A list of character classes helps nobody.
        let hint = if expected.len() < 100 && !expected.contains('[') { expected } else { "it cannot go on like this" };
        Some(Error::syntax(format!("invalid SPARQL: {hint}")).at(Location::of(text, offset)))
    };
    placed().unwrap_or_else(|| Error::syntax(format!("invalid SPARQL: {message}")))
}
