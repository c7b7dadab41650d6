//! A set of triples that is indexed by subject, and by the links that decide which record a node belongs to.

use std::collections::{HashMap, HashSet};

use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedNodeRef, NamedOrBlankNode, Term, Triple};

use super::time::Time;

/// A set of triples: a document, or a store's answer.
#[derive(Debug, Default)]
pub struct TripleSet {
    subjects: Vec<NamedOrBlankNode>,
    by_subject: HashMap<NamedOrBlankNode, Vec<Triple>>,
    /// For each blank node, and each object of `rdf:subject`, the triples that point at it.
    by_object: HashMap<NamedOrBlankNode, Vec<Triple>>,
}

impl TripleSet {
    /// Every subject, in the order in which they came.
    pub fn subjects(&self) -> &[NamedOrBlankNode] {
        &self.subjects
    }

    pub fn iter(&self) -> impl Iterator<Item = &Triple> {
        self.subjects.iter().flat_map(|subject| self.about(subject))
    }

    pub fn about(&self, subject: &NamedOrBlankNode) -> &[Triple] {
        self.by_subject.get(subject).map_or(&[], Vec::as_slice)
    }

    /// The triples that point at `node`. For an IRI, only those whose predicate is `rdf:subject`.
    pub fn pointing_at(&self, node: &NamedOrBlankNode) -> &[Triple] {
        self.by_object.get(node).map_or(&[], Vec::as_slice)
    }

    pub fn objects(&self, subject: &NamedNode, predicate: NamedNodeRef<'static>) -> impl Iterator<Item = &Term> {
        let triples = self.about(&subject.clone().into()).iter();
        triples.filter(move |triple| triple.predicate == predicate).map(|triple| &triple.object)
    }

    pub fn iri(&self, subject: &NamedNode, predicate: NamedNodeRef<'static>) -> Option<NamedNode> {
        self.objects(subject, predicate).find_map(as_iri).cloned()
    }

    pub fn texts(&self, subject: &NamedNode, predicate: NamedNodeRef<'static>) -> impl Iterator<Item = &str> {
        self.objects(subject, predicate).filter_map(|object| match object {
            Term::Literal(literal) => Some(literal.value()),
            _ => None,
        })
    }

    pub fn text(&self, subject: &NamedNode, predicate: NamedNodeRef<'static>) -> Option<String> {
        self.texts(subject, predicate).next().map(str::to_owned)
    }

    pub fn time(&self, subject: &NamedNode, predicate: NamedNodeRef<'static>) -> Option<Time> {
        self.texts(subject, predicate).find_map(Time::parse)
    }
}

impl FromIterator<Triple> for TripleSet {
    fn from_iter<I: IntoIterator<Item = Triple>>(triples: I) -> Self {
        let mut set = Self::default();
        let mut seen = HashSet::new();
        for triple in triples.into_iter().filter(|triple| seen.insert(triple.clone())) {
            if (triple.object.is_blank_node() || triple.predicate == rdf::SUBJECT)
                && let Some(object) = as_node(&triple.object)
            {
                set.by_object.entry(object).or_default().push(triple.clone());
            }
            let about = set.by_subject.entry(triple.subject.clone()).or_default();
            if about.is_empty() {
                set.subjects.push(triple.subject.clone());
            }
            about.push(triple);
        }
        set
    }
}

pub fn as_iri(term: &Term) -> Option<&NamedNode> {
    match term {
        Term::NamedNode(iri) => Some(iri),
        _ => None,
    }
}

/// `term`, if it can be a subject.
pub fn as_node(term: &Term) -> Option<NamedOrBlankNode> {
    match term {
        Term::NamedNode(iri) => Some(iri.clone().into()),
        Term::BlankNode(blank) => Some(blank.clone().into()),
        Term::Literal(_) => None,
    }
}
