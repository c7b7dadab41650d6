//! Splits a large insertion, because stores and the proxies before them limit the size of an operation and a request.

use super::quirks::virtuoso;
use crate::sparql::{Node, Operation, Quad};

/// A request is full once its literals have this many bytes.
pub const MAX_REQUEST_BYTES: usize = 250_000;
/// It is also full with this many triples. Together that stays below the megabyte that proxies commonly allow.
const MAX_REQUEST_TRIPLES: usize = 4000;

/// Requests that insert `quads`, each small enough for the store.
pub fn chunked_inserts(quads: Vec<Quad>, is_virtuoso: bool) -> Vec<Vec<Operation>> {
    let (per_operation, per_request) = match is_virtuoso {
        true => (virtuoso::MAX_INSERT_TRIPLES, 4 * virtuoso::MAX_INSERT_TRIPLES),
        false => (MAX_REQUEST_TRIPLES, MAX_REQUEST_TRIPLES),
    };
    let mut requests: Vec<Vec<Operation>> = Vec::new();
    let (mut bytes, mut count) = (0, per_request);
    for quad in quads {
        let size = literal_bytes(&quad.triple.object);
        bytes += size;
        if count == per_request || bytes >= MAX_REQUEST_BYTES {
            requests.push(Vec::new());
            (bytes, count) = (size, 0);
        }
        count += 1;
        let Some(request) = requests.last_mut() else { continue };
        match request.last_mut() {
            Some(Operation::InsertData(quads)) if quads.len() < per_operation => quads.push(quad),
            _ => request.push(Operation::InsertData(vec![quad])),
        }
    }
    requests
}

fn literal_bytes(object: &Node) -> usize {
    match object {
        Node::Literal(literal) => literal.value().len(),
        #[cfg(feature = "rdf-12")]
        Node::Triple(triple) => literal_bytes(&triple.object),
        _ => 0,
    }
}
