//! Shortens the IRIs of well-known vocabularies, so that people can read generated SPARQL.

use std::fmt;

const WELL_KNOWN: [(&str, &str); 7] = [
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("wsf", "http://purl.org/ontology/wsf#"),
    ("knora-base", "http://www.knora.org/ontology/knora-base#"),
    ("text", "http://jena.apache.org/text#"),
];

/// Which prefixes a request has used. It prints as their declarations.
#[derive(Default)]
pub(super) struct Prefixes([bool; WELL_KNOWN.len()]);

impl Prefixes {
    /// The prefix and local name for `iri`, if it has a short form that every store reads.
    pub(super) fn shorten<'a>(&mut self, iri: &'a str) -> Option<(&'static str, &'a str)> {
        let (namespace, local) = iri.split_at(iri.rfind('#')? + 1);
        let index = WELL_KNOWN.iter().position(|&(_, known)| known == namespace)?;
        if !local.starts_with(|c: char| c.is_ascii_alphabetic()) || !local.bytes().all(|b| b.is_ascii_alphanumeric()) {
            return None;
        }
        self.0[index] = true;
        Some((WELL_KNOWN[index].0, local))
    }
}

impl fmt::Display for Prefixes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut used = WELL_KNOWN.iter().zip(self.0).filter(|&(_, used)| used);
        used.try_for_each(|((prefix, namespace), _)| writeln!(f, "PREFIX {prefix}: <{namespace}>"))
    }
}
