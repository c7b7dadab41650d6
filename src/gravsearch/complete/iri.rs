//! The parts of an IRI that a prefixed name is made from.

use crate::gravsearch::vocab::{CUSTOMARY, PREDECLARED};

/// The namespace and the local name of `iri`, if it can be written as a prefixed name without escapes.
pub fn split_iri(iri: &str) -> Option<(&str, &str)> {
    let (namespace, local) = iri.split_at(iri.rfind(['#', '/', ':'])? + 1);
    let is_plain = local.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && !local.ends_with('.')
        && local.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '.'));
    is_plain.then_some((namespace, local))
}

/// A prefix for `namespace`: `foaf` for `http://xmlns.com/foaf/0.1/`, and `schema` for `https://schema.org/`.
pub fn usual_prefix(namespace: &str) -> String {
    if let Some((prefix, _)) = PREDECLARED.iter().chain(&CUSTOMARY).find(|known| known.1 == namespace) {
        return (*prefix).into();
    }
    let segments = namespace.rsplit(['/', '#', ':']).map(|segment| segment.trim_start_matches("www."));
    let mut words = segments.filter_map(|segment| segment.split(|c: char| !c.is_ascii_alphabetic()).next());
    words.find(|word| word.len() > 1 && !matches!(*word, "ns" | "ontology")).unwrap_or("ns").to_ascii_lowercase()
}
