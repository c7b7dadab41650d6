//! The `@context` of a document, and the compaction of IRIs and numbers that depends on it.

use std::collections::BTreeMap;

use serde_json::Value as Json;

use super::node::{Node, typed};
use crate::gravsearch::response::Number;
use crate::gravsearch::vocab::{RDF_NAMESPACE, RDFS_NAMESPACE, XSD_NAMESPACE};

const STANDARD_PREFIXES: [(&str, &str); 3] = [("rdf", RDF_NAMESPACE), ("rdfs", RDFS_NAMESPACE), ("xsd", XSD_NAMESPACE)];

/// The largest integer that every JSON reader takes exactly.
const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

/// Namespaces by prefix.
pub(super) struct Context(pub BTreeMap<String, String>);

impl Context {
    /// The standard prefixes, and `others`.
    pub fn new(others: &[(&str, &str)]) -> Self {
        Self(STANDARD_PREFIXES.iter().chain(others).map(|&(prefix, iri)| (prefix.into(), iri.into())).collect())
    }

    /// Makes `top` a document, by adding this context to it.
    pub fn document(self, top: Node) -> Json {
        top.with("@context", self.0.into_iter().collect::<Json>()).into()
    }

    pub fn compact(&self, iri: &str) -> String {
        let shortened = self.0.iter().find_map(|(prefix, namespace)| {
            let local = iri.strip_prefix(namespace).filter(|local| !local.is_empty() && !local.starts_with("//"))?;
            Some(format!("{prefix}:{local}"))
        });
        shortened.unwrap_or_else(|| iri.to_owned())
    }

    /// `{"@id": iri}`
    pub fn node(&self, iri: &str) -> Node {
        Node::default().with("@id", self.compact(iri))
    }

    /// A JSON number where that is exact and means the same literal.
    pub fn number(&self, number: &Number) -> Json {
        let datatype = self.compact(&number.datatype);
        let is_native = |it: &i64| it.unsigned_abs() <= MAX_SAFE_INTEGER && it.to_string() == number.lexical;
        let integer = number.lexical.parse().ok().filter(|it| datatype == "xsd:integer" && is_native(it));
        integer.map_or_else(|| typed(&datatype, &number.lexical), Json::from)
    }
}
