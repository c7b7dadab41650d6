//! The types that ontologies declare for classes, and for the two ends of properties.

use oxrdf::NamedNode;
use oxrdf::vocab::{rdf, rdfs, xsd};

use crate::gravsearch::analysis::check::{Keyword, Meaning, NamedTree};
use crate::gravsearch::analysis::tree::Term;
use crate::gravsearch::ontology::{ClassKind, Property, PropertyKind};
use crate::gravsearch::query::Type;
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::{XSD_NAMESPACE, kb};
use crate::sparql::Node;

/// The type of the instances of `class`. In Knora, a foreign class says nothing.
pub fn instance_type(named: &NamedTree<'_>, class: Term) -> Option<Type> {
    let Node::Iri(iri) = named.node(class) else { return None };
    match named.meaning(class) {
        Meaning::Type(named) => Some(named.clone()),
        Meaning::Class(class) if class.kind == ClassKind::Standoff => Some(Type::Standoff(iri.clone())),
        Meaning::Class(_) => Some(Type::Resource(iri.clone())),
        Meaning::Foreign if !named.is_knora() => Some(Type::Resource(iri.clone())),
        _ => None,
    }
}

/// The types of the subjects of `property`.
pub fn subject_types(named: &NamedTree<'_>, property: Term) -> Vec<Type> {
    match named.meaning(property) {
        Meaning::Property(property) => {
            let declared = property.subject_constraint.as_ref().and_then(|class| constraint_type(named, class));
            Vec::from_iter(declared.or_else(|| (property.kind != PropertyKind::Other).then(any_resource)))
        }
        Meaning::Foreign if !named.is_knora() => inherited(named, property, |property| &property.domains),
        _ => Vec::new(),
    }
}

/// The types of the objects of `property`.
pub fn object_types(named: &NamedTree<'_>, property: Term) -> Vec<Type> {
    match named.meaning(property) {
        Meaning::Keyword(Keyword::Label) => vec![named.datatype(xsd::STRING)],
        Meaning::Property(property) => {
            let declared = property.object_constraint.as_ref().and_then(|class| constraint_type(named, class));
            Vec::from_iter(match property.kind {
                PropertyKind::FileValue => Some(Type::Value(ValueType::File)),
                PropertyKind::Link => declared.or_else(|| Some(any_resource())),
                _ => declared,
            })
        }
        Meaning::Foreign if !named.is_knora() => inherited(named, property, |property| &property.ranges),
        _ => Vec::new(),
    }
}

pub fn any_resource() -> Type {
    Type::Resource(kb::RESOURCE.into())
}

/// The type that a Knora constraint stands for. `Value` and the `…Base` classes stand for none.
fn constraint_type(named: &NamedTree<'_>, class: &NamedNode) -> Option<Type> {
    if let Some(kind) = ValueType::of_class(class.as_str()) {
        return Some(Type::Value(kind));
    }
    match named.language.ontology.classes.get(class.as_str()).map(|class| class.kind) {
        Some(ClassKind::Resource) => Some(Type::Resource(class.clone())),
        Some(ClassKind::Standoff) => Some(Type::Standoff(class.clone())),
        _ if *class == kb::LIST_NODE => Some(Type::ListNode),
        _ if class.as_str().starts_with(XSD_NAMESPACE) => Some(named.datatype(class.as_ref())),
        // Projects, users, licences and kinds of text are known by their IRIs alone.
        _ if ["#knoraProject", "#User", "#License", "#TextValueType"]
            .iter()
            .any(|end| class.as_str().ends_with(end)) =>
        {
            Some(named.datatype(xsd::ANY_URI))
        }
        _ => None,
    }
}

/// The domains or ranges of a property of plain RDF, and those of the properties above it.
fn inherited(named: &NamedTree<'_>, property: Term, end: fn(&Property) -> &Vec<NamedNode>) -> Vec<Type> {
    let Node::Iri(iri) = named.node(property) else { return Vec::new() };
    let properties = &named.language.ontology.properties;
    let ancestors = properties.ancestors(iri.as_str()).into_iter().filter_map(|iri| properties.get(iri.as_str()));
    ancestors.flat_map(end).filter_map(|class| rdfs_type(named, class)).collect()
}

fn rdfs_type(named: &NamedTree<'_>, class: &NamedNode) -> Option<Type> {
    match class.as_ref() {
        rdfs::RESOURCE | rdfs::LITERAL => None,
        rdf::LANG_STRING | rdf::HTML | rdf::XML_LITERAL => Some(named.datatype(class.as_ref())),
        _ if class.as_str().starts_with(XSD_NAMESPACE) => Some(named.datatype(class.as_ref())),
        _ if is_class_of_literals(named, class) => None,
        _ => Some(Type::Resource(class.clone())),
    }
}

/// Whether `class` is one of those, like `schema:Text`, whose instances are literals of some datatype.
fn is_class_of_literals(named: &NamedTree<'_>, class: &NamedNode) -> bool {
    let ancestors = named.language.ontology.classes.ancestors(class.as_str());
    ancestors.into_iter().chain([class]).any(|class| {
        let in_schema_org = class.as_str().split_once("://schema.org/").map(|(_, local)| local);
        *class == rdfs::LITERAL
            || matches!(in_schema_org, Some("Text" | "Number" | "Boolean" | "Date" | "DateTime" | "Time"))
    })
}
