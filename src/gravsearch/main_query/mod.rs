//! The main query: the second request of a page, which fetches what CONSTRUCT asks for and nothing else.

pub(super) mod knora;
pub(super) mod list;
pub(super) mod rdf;

use oxrdf::NamedNodeRef;

use crate::sparql::{Construct, Pattern, Triple, var};

/// The query for every triple that has one of `properties`.
pub(super) fn triples_with(properties: &[NamedNodeRef<'_>]) -> Construct {
    let triple = Triple::new(var("s"), var("p"), var("o"));
    let patterns = vec![Pattern::values(var("p"), properties.iter().copied()), Pattern::Triple(triple.clone())];
    Construct { template: vec![triple], patterns, ..Construct::default() }
}
