//! Types, in words and as IRIs.

use oxrdf::vocab::xsd;

use super::Conclusion;
use crate::gravsearch::analysis::check::NamedTree;
use crate::gravsearch::query::Type;
use crate::gravsearch::schema::Schema;
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::kb;

/// The IRI of a type, in the query's schema.
pub fn type_iri(named: &NamedTree<'_>, of: &Type) -> String {
    let internal = match of {
        Type::Literal(datatype) => return datatype.as_str().into(),
        Type::Resource(class) if !named.is_knora() && *class != kb::RESOURCE => return class.as_str().into(),
        Type::Resource(class) | Type::Standoff(class) => class.as_ref(),
        Type::Value(kind) => kind.class(),
        Type::ListNode => kb::LIST_NODE,
    };
    named.language.schemas.to_external(internal.as_str(), named.schema).into_owned()
}

/// What messages call something of this type, with its article.
pub fn noun(named: &NamedTree<'_>, of: &Type) -> String {
    match of {
        Type::Resource(_) => "a resource".into(),
        Type::Standoff(_) => "a standoff tag".into(),
        Type::ListNode => "a list node".into(),
        Type::Value(kind) if named.schema == Schema::Complex => format!("{} value", kind.noun()),
        Type::Value(kind) => kind.noun().into(),
        Type::Literal(datatype) => match ValueType::of_datatype(datatype.as_str()) {
            Some(kind) => kind.noun().into(),
            None if *datatype == xsd::DATE => "a date".into(),
            None => format!("a literal of the type {datatype}"),
        },
    }
}

/// What messages call the thing that `conclusion` is about.
pub fn description(named: &NamedTree<'_>, conclusion: &Conclusion) -> String {
    let noun = noun(named, &conclusion.of);
    if conclusion.is_property { format!("a property that points to {noun}") } else { noun }
}
