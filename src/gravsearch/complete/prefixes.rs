//! Reads and writes prefixed names, also with prefixes that the query has yet to declare.

use hashbrown::HashMap;

use super::iri::usual_prefix;
use super::scope::Scope;
use super::vocabulary::Vocabulary;
use crate::gravsearch::Model;
use crate::gravsearch::analysis::Language;
use crate::gravsearch::schema::{IriKind, Schema};
use crate::gravsearch::vocab::{PREDECLARED, complex, simple};

pub struct Prefixes<'q> {
    declared: HashMap<&'q str, &'q str>,
    /// The first prefix of each declared namespace.
    by_namespace: HashMap<&'q str, &'q str>,
    vocabulary: &'q Vocabulary,
    /// The namespace of `knora-api` that the query uses.
    pub api: &'static str,
}

/// The prefix to write for a namespace.
#[derive(Clone)]
pub struct Prefix {
    pub name: String,
    pub is_declared: bool,
}

impl<'q> Prefixes<'q> {
    pub fn new(language: &Language, scope: &Scope<'q>, vocabulary: &'q Vocabulary, schema: Schema) -> Self {
        let declared: HashMap<_, _> = PREDECLARED.iter().chain(&scope.prefixes).copied().collect();
        let in_force = scope.prefixes.iter().chain(&PREDECLARED).filter(|(name, iri)| declared[name] == *iri);
        let by_namespace: HashMap<_, _> = in_force.rev().map(|&(name, iri)| (iri, name)).collect();
        let is_complex = match language.model {
            Model::Knora => schema == Schema::Complex,
            Model::Rdf => {
                by_namespace.contains_key(complex::NAMESPACE) && !by_namespace.contains_key(simple::NAMESPACE)
            }
        };
        let api = if is_complex { complex::NAMESPACE } else { simple::NAMESPACE };
        Self { declared, by_namespace, vocabulary, api }
    }

    /// The namespace that `prefix` has, or would get from a completion.
    pub fn namespace(&self, prefix: &str) -> Option<&'q str> {
        self.declared.get(prefix).copied().or_else(|| self.known().find(|known| known.0 == prefix).map(|known| known.1))
    }

    pub fn is_declared(&self, prefix: &str) -> bool {
        self.declared.contains_key(prefix)
    }

    /// The namespaces of the ontologies and of `knora-api`, with their usual prefixes.
    pub fn known(&self) -> impl Iterator<Item = (&'q str, &'q str)> {
        let api = self.api;
        let own = self.vocabulary.namespaces.iter().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
        [("knora-api", api)].into_iter().chain(own.filter(move |(_, namespace)| *namespace != api))
    }

    /// The IRI of a term as it is written.
    pub fn expand(&self, term: &str) -> Option<String> {
        if term == "a" {
            return Some(oxrdf::vocab::rdf::TYPE.as_str().into());
        }
        if let Some(iri) = term.strip_prefix('<') {
            return iri.strip_suffix('>').map(str::to_owned);
        }
        let (prefix, local) = term.split_once(':').filter(|_| !term.contains(char::is_control))?;
        Some([self.namespace(prefix)?].into_iter().chain(local.split('\\')).collect())
    }

    /// The local name of a term that is in `knora-api`.
    pub fn in_api(&self, term: &str) -> Option<String> {
        self.expand(term)?.strip_prefix(self.api).map(str::to_owned)
    }

    /// The prefix that `namespace` has, or else one that is free.
    pub fn prefix(&self, namespace: &str) -> Prefix {
        if let Some(&name) = self.by_namespace.get(namespace) {
            return Prefix { name: name.into(), is_declared: true };
        }
        let known = self.known().find(|known| known.1 == namespace);
        let usual = known.map_or_else(|| usual_prefix(namespace), |known| known.0.into());
        let (mut name, mut number) = (usual.clone(), 1);
        if namespace == simple::NAMESPACE && self.api != namespace {
            name.push_str("-simple");
        }
        while self.declared.contains_key(name.as_str()) {
            number += 1;
            name = format!("{usual}{number}");
        }
        Prefix { name, is_declared: false }
    }
}

/// The schema of the names that the query uses, or else of the prefixes that it declares.
pub fn schema(language: &Language, scope: &Scope<'_>, typed: &str) -> Schema {
    if language.model == Model::Rdf {
        return Schema::Simple;
    }
    let of_iri = |iri: &str| match language.schemas.classify(iri) {
        IriKind::External(name) => Some(name.schema),
        _ => None,
    };
    let declared: HashMap<_, _> =
        scope.prefixes.iter().filter_map(|&(prefix, iri)| Some((prefix, of_iri(&[iri, "_"].concat())?))).collect();
    let of_term = |term: &str| match term.strip_prefix('<') {
        Some(iri) => of_iri(iri),
        None => declared.get(term.split_once(':')?.0).copied(),
    };
    let terms = scope.statements.iter().flat_map(|statement| [statement.verb, statement.object]);
    let used = terms.filter_map(of_term).max_by_key(|&schema| schema == Schema::Complex);
    let unused = || declared.values().copied().max_by_key(|&schema| schema == Schema::Complex);
    used.or_else(|| of_term(typed)).or_else(unused).unwrap_or(Schema::Simple)
}
