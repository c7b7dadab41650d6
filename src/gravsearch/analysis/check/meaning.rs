//! What a name in a query can mean.

use oxrdf::NamedNodeRef;
use oxrdf::vocab::{rdf, xsd};

use crate::gravsearch::Model;
use crate::gravsearch::ontology::{Class, Property};
use crate::gravsearch::query::Type;
use crate::gravsearch::schema::Schema;
use crate::gravsearch::value_type::ValueType;
use crate::sparql::Node;

/// A term in the internal schema, and what it means.
pub struct Name<'a> {
    pub node: Node,
    pub meaning: Meaning<'a>,
}

#[derive(Debug)]
pub enum Meaning<'a> {
    Variable,
    Literal,
    Keyword(Keyword),
    /// A type that an annotation can name.
    Type(Type),
    /// A class of a Knora ontology.
    Class(&'a Class),
    /// A property of a Knora ontology.
    Property(&'a Property),
    /// A Knora resource, value, list node or project.
    Data,
    /// An IRI from outside Knora. In plain RDF, that is nearly every IRI.
    Foreign,
    /// A name that has been reported as wrong.
    Mistake,
}

/// An IRI to which the language itself gives a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Type,
    Label,
    IsMainResource,
    ObjectType,
    Options,
    UseInference,
}

/// The type of what has `datatype`. In Knora's simple schema, that is a value.
pub fn datatype_type(datatype: NamedNodeRef<'_>, model: Model, schema: Schema) -> Type {
    let datatype = match (model, datatype) {
        (_, rdf::LANG_STRING) => xsd::STRING,
        (Model::Knora, xsd::DATE_TIME) => xsd::DATE_TIME_STAMP,
        (Model::Knora, xsd::INT | xsd::LONG | xsd::NON_NEGATIVE_INTEGER | xsd::POSITIVE_INTEGER) => xsd::INTEGER,
        _ => datatype,
    };
    let value = ValueType::of_datatype(datatype.as_str()).filter(|_| (model, schema) == (Model::Knora, Schema::Simple));
    value.map_or_else(|| Type::Literal(datatype.into_owned()), Type::Value)
}
