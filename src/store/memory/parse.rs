//! Parses SPARQL, with a bound on its depth and errors that have a place.

use spargebra::{Query, SparqlParser, SparqlSyntaxError, Update};

use super::imperfect::{self, StandIns};
use crate::error::offset_at;
use crate::sparql::check_depth;
use crate::{Error, Location, Result};

/// What the parser, the planner and the evaluator can all follow on a stack of 1 MB.
const MAX_HEIGHT: usize = 2048;

pub fn query(text: &str) -> Result<Query> {
    parse(text, SparqlParser::parse_query, StandIns::query)
}

pub fn update(text: &str) -> Result<Update> {
    parse(text, SparqlParser::parse_update, StandIns::update)
}

fn parse<T>(
    text: &str,
    read: fn(SparqlParser, &str) -> Result<T, SparqlSyntaxError>,
    restore: fn(&StandIns, &mut T),
) -> Result<T> {
    check_depth(text, MAX_HEIGHT)?;
    let with_stand_ins = || {
        let (valid, stand_ins) = imperfect::replace(text)?;
        check_depth(&valid, MAX_HEIGHT).ok()?;
        let mut tree = read(SparqlParser::new(), &valid).ok()?;
        restore(&stand_ins, &mut tree);
        Some(tree)
    };
    read(SparqlParser::new(), text).or_else(|error| with_stand_ins().ok_or_else(|| syntax_error(text, &error)))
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
