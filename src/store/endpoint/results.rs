//! Reads the body of an answer.

use oxrdf::Triple;

use super::http::Response;
use super::message::server_message;
use super::{graph_results, json_results, xml_results};
use crate::rdf;
use crate::store::Solutions;
use crate::{Error, Result};

/// Only formats with a closing bracket will do: a table of text that is cut short still looks whole.
pub const ACCEPT_SOLUTIONS: &str = "application/sparql-results+json, application/sparql-results+xml;q=0.5";
pub const ACCEPT_TRIPLES: &str = "application/n-triples, text/turtle;q=0.8";

pub fn solutions(response: &Response) -> Result<Solutions> {
    let read = match (response.body.trim_ascii_start().first(), response.media_type().as_str()) {
        (Some(b'{'), _) => json_results::solutions,
        (Some(b'<'), _) => xml_results::solutions,
        (None, _) => return Err(unreadable("it is empty")),
        (_, "" | "text/plain") => return Err(unreadable(format!("it says: {}", server_message(response)))),
        (_, other) => return Err(unreadable(format!("it has the type {other:?}, and is not JSON or XML"))),
    };
    let solutions = read(std::str::from_utf8(&response.body).map_err(unreadable)?).map_err(unreadable)?;
    solutions.ok_or_else(|| Error::invalid("select() needs a SELECT query"))
}

pub fn triples(response: &Response) -> Result<Vec<Triple>> {
    match response.media_type().as_str() {
        "application/n-triples" | "text/turtle" | "application/x-turtle" | "text/ntriples" | "text/plain" => {}
        other => return Err(unreadable(format!("its type is {other:?}, and not N-Triples or Turtle"))),
    }
    graph_results::triples(&rdf::decode(&response.body).map_err(unreadable)?).map_err(unreadable)
}

fn unreadable(reason: impl std::fmt::Display) -> Error {
    Error::endpoint(format!("the store's answer cannot be read: {reason}"))
}
