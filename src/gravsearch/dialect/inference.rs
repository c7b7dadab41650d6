//! Inference without a reasoner: a class or property becomes the list of itself and all that lies below it.
//!
//! The lists come from every ontology, because a subclass may be defined in one that the query does not name.

use oxrdf::NamedNode;
use oxrdf::vocab::rdf;

use crate::gravsearch::ontology::{Hierarchy, Ontology};
use crate::gravsearch::prequery::{Predicate, Statement};
use crate::sparql::Node;

/// What may be stored in one place of a triple.
pub(super) enum Choice {
    /// This term, or whatever this variable takes.
    One(Node),
    /// Any of these IRIs. A list of exactly one is a [`One`](Self::One) instead.
    AnyOf(Vec<NamedNode>),
}

impl From<Vec<NamedNode>> for Choice {
    fn from(iris: Vec<NamedNode>) -> Self {
        <[NamedNode; 1]>::try_from(iris).map_or_else(Self::AnyOf, |[only]| Self::One(only.into()))
    }
}

/// The predicates and the objects of the stored triples that match `statement`.
pub(super) fn expand(statement: &Statement, ontology: &Ontology) -> (Choice, Choice) {
    let object = || Choice::One(statement.object.clone());
    match (&statement.predicate, &statement.object) {
        (Predicate::Explicit(predicate), _) => (Choice::One(predicate.clone()), object()),
        (Predicate::OneOf(properties), _) => (properties.clone().into(), object()),
        (Predicate::Inferred(property), Node::Iri(class)) if *property == rdf::TYPE => {
            (Choice::One(property.into()), with_descendants(class, &ontology.classes))
        }
        (Predicate::Inferred(property), _) => (with_descendants(property, &ontology.properties), object()),
    }
}

fn with_descendants<T>(iri: &NamedNode, hierarchy: &Hierarchy<T>) -> Choice {
    let below = hierarchy.descendants(iri.as_str()).into_iter().filter(|descendant| *descendant != iri);
    [iri].into_iter().chain(below).cloned().collect::<Vec<_>>().into()
}
