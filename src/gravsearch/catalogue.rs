//! What a search reads once and keeps: ontologies, projects, groups and XML mappings.

use oxrdf::{NamedOrBlankNode, Triple};

use super::definitions::Definitions;
use super::directory::Directory;
use super::ontology::Ontology;
use super::prequery::Graphs;
use super::response::Mappings;
use super::vocab::{STANDOFF_NAMESPACE, kb};
use super::{Model, dialect, main_query};
use crate::Result;
use crate::sparql::{Construct, Expression, Pattern};
use crate::store::{Store, construct_all};

/// The built-in ontologies whose classes and properties a query can name.
const BUILT_IN: [&str; 2] = [kb::NAMESPACE, STANDOFF_NAMESPACE];

pub(super) struct Catalogue {
    pub ontology: Ontology,
    pub definitions: Definitions,
    pub directory: Directory,
    pub mappings: Mappings,
}

impl Catalogue {
    /// `given` takes the place of the store's ontologies, except for the built-in ones that it lacks.
    pub async fn read(store: &dyn Store, model: Model, given: Option<&[Triple]>) -> Result<Self> {
        let mut parts = Vec::from_iter(match (given, model) {
            (None, Model::Knora) => Some(Definitions::extend_query(Ontology::query())),
            (None, Model::Rdf) => Some(Ontology::query()),
            (Some(given), Model::Knora) => missing_built_ins(given),
            (Some(_), Model::Rdf) => None,
        });
        if model == Model::Knora {
            parts.push(main_query::triples_with(&[&Directory::PROPERTIES[..], &Mappings::PROPERTIES].concat()));
        }
        let stored = if parts.is_empty() { vec![] } else { construct_all(store, union_of(parts, store)).await? };
        Ok(Self {
            definitions: match model {
                Model::Knora => Definitions::read(stored.iter().chain(given.unwrap_or_default())),
                Model::Rdf => Definitions::default(),
            },
            directory: Directory::read(&stored),
            mappings: Mappings::read(&stored),
            ontology: Ontology::from_triples(stored.into_iter().chain(given.into_iter().flatten().cloned())),
        })
    }
}

/// The query for the built-in ontologies of which `given` says nothing, if there are any.
fn missing_built_ins(given: &[Triple]) -> Option<Construct> {
    let is_given = |namespace: &str| {
        let is_in = |it: &Triple| matches!(&it.subject, NamedOrBlankNode::NamedNode(iri) if iri.as_str().starts_with(namespace));
        given.iter().any(is_in)
    };
    let mut query = Definitions::extend_query(Ontology::query());
    let entity = &query.template.first()?.subject;
    let is_in =
        |namespace| Expression::Call("STRSTARTS", vec![Expression::call("STR", entity), Expression::string(namespace)]);
    let mut wanted: Vec<_> = BUILT_IN.into_iter().filter(|namespace| !is_given(namespace)).map(is_in).collect();
    if wanted.is_empty() {
        return None;
    }
    // The restrictions of a class are blank nodes.
    wanted.insert(0, Expression::call("isBlank", entity));
    query.patterns.push(Pattern::Filter(Expression::Or(wanted)));
    Some(query)
}

/// One query for the triples of all `parts`, which share no variable. It looks beyond the graphs that are searched,
/// but not into history.
fn union_of(parts: Vec<Construct>, store: &dyn Store) -> Construct {
    let (templates, branches): (Vec<_>, Vec<_>) = parts.into_iter().map(|part| (part.template, part.patterns)).unzip();
    let patterns = dialect::restrict(vec![Pattern::Union(branches)], &Graphs::Live, store.dialect());
    Construct { template: templates.concat(), patterns, ..Construct::default() }
}
