//! Splits a large insertion, because stores limit the size of an operation and of a request.

use super::quirks::virtuoso;
use crate::sparql::{Node, Operation, Quad};

/// A request is full once its literals have this many bytes.
pub const MAX_REQUEST_BYTES: usize = 200_000;

const INSERTS_PER_REQUEST: usize = 4;

/// Requests that insert `quads`, each small enough for any store.
pub fn chunked_inserts(quads: Vec<Quad>) -> Vec<Vec<Operation>> {
    let mut requests: Vec<Vec<Quad>> = Vec::new();
    let mut bytes = 0;
    for quad in quads {
        let size = if let Node::Literal(literal) = &quad.triple.object { literal.value().len() } else { 0 };
        bytes += size;
        match requests.last_mut() {
            Some(request)
                if request.len() < virtuoso::MAX_INSERT_TRIPLES * INSERTS_PER_REQUEST && bytes < MAX_REQUEST_BYTES =>
            {
                request.push(quad);
            }
            _ => {
                requests.push(vec![quad]);
                bytes = size;
            }
        }
    }
    let operations = |quads: Vec<Quad>| {
        quads.chunks(virtuoso::MAX_INSERT_TRIPLES).map(|it| Operation::InsertData(it.into())).collect()
    };
    requests.into_iter().map(operations).collect()
}
