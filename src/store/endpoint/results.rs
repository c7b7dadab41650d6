//! Reads the body of an answer.

use std::borrow::Cow;

use oxrdf::Triple;
use sparesults::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput};

use super::http::Response;
use super::message::own_message;
use super::xml_results::{self, VIRTUOSO_LABEL};
use crate::rdf::{self, Format, ReadOptions, Terms};
use crate::store::Solutions;
use crate::{Error, Result};

/// Only formats with a closing bracket will do: a table of text that is cut short still looks whole.
pub const ACCEPT_SOLUTIONS: &str = "application/sparql-results+json, application/sparql-results+xml;q=0.5";
pub const ACCEPT_TRIPLES: &str = "application/n-triples, text/turtle;q=0.8";

pub fn solutions(response: &Response) -> Result<Solutions> {
    let read = match (response.body.trim_ascii_start().first(), response.media_type().as_str()) {
        (Some(b'{'), _) => json_solutions,
        (Some(b'<'), _) => xml_results::solutions,
        (None, _) => return Err(unreadable("it is empty")),
        (_, "" | "text/plain") => return Err(unreadable(format!("it says: {}", own_message(response)))),
        (_, other) => return Err(unreadable(format!("it has the type {other:?}, and is not JSON or XML"))),
    };
    let solutions = read(std::str::from_utf8(&response.body).map_err(unreadable)?).map_err(unreadable)?;
    solutions.ok_or_else(|| Error::invalid("select() needs a SELECT query"))
}

/// `None` if it is the answer to an `ASK`.
fn json_solutions(body: &str) -> Result<Option<Solutions>, String> {
    let body = with_valid_labels(body);
    let output = QueryResultsParser::from_format(QueryResultsFormat::Json).for_slice(body.as_bytes());
    let SliceQueryResultsParserOutput::Solutions(parser) = output.map_err(|error| error.to_string())? else {
        return Ok(None);
    };
    let variables = parser.variables().to_vec();
    let rows = parser.map(|row| row.map(|row| row.values().to_vec()).map_err(|error| error.to_string()));
    Ok(Some(Solutions { variables, rows: rows.collect::<Result<_, _>>()? }))
}

/// Virtuoso starts the labels of blank nodes with `nodeID://`, which no label may hold. In a literal, the quotation marks
/// that come before it would be escaped.
fn with_valid_labels(body: &str) -> Cow<'_, str> {
    let starts_a_label = |before: &str| {
        let mut tokens = ["\"", ":", "\"value\"", ",", "\"bnode\""].into_iter();
        tokens.try_fold(before, |text, token| text.strip_suffix(token).map(str::trim_end)).is_some()
    };
    if !body.contains(VIRTUOSO_LABEL) {
        return body.into();
    }
    let pieces = body.split_inclusive(VIRTUOSO_LABEL);
    pieces.map(|piece| piece.strip_suffix(VIRTUOSO_LABEL).filter(|it| starts_a_label(it)).unwrap_or(piece)).collect()
}

pub fn triples(response: &Response) -> Result<Vec<Triple>> {
    match response.media_type().as_str() {
        "application/n-triples" | "text/turtle" | "application/x-turtle" | "text/ntriples" | "text/plain" => {}
        other => return Err(unreadable(format!("its type is {other:?}, and not N-Triples or Turtle"))),
    }
    let mut terms = Terms::new();
    let options = ReadOptions { format: Some(Format::Turtle), ..ReadOptions::default() };
    let text = rdf::decode(&response.body).map_err(unreadable)?;
    let document = rdf::parse(&mut terms, &text, options).map_err(unreadable)?;
    Ok(document.quads.iter().map(|quad| terms.triple_ref(quad).into_owned()).collect())
}

fn unreadable(reason: impl std::fmt::Display) -> Error {
    Error::endpoint(format!("the store's answer cannot be read: {reason}"))
}
