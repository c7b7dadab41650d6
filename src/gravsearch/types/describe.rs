//! Types and type errors, in words and as IRIs.

use oxrdf::vocab::xsd;

use super::{Conclusion, Rule};
use crate::ErrorCode;
use crate::gravsearch::check::{Meaning, Named};
use crate::gravsearch::diagnostic::Diagnostic;
use crate::gravsearch::query::Type;
use crate::gravsearch::schema::Schema;
use crate::gravsearch::tree::Term;
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::{kb, simple};
use crate::sparql::Node;

/// The IRI of a type, in the query's schema.
pub fn type_iri(named: &Named<'_>, of: &Type) -> String {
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
pub fn noun(named: &Named<'_>, of: &Type) -> String {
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

fn description(named: &Named<'_>, conclusion: &Conclusion) -> String {
    let noun = noun(named, &conclusion.of);
    if conclusion.is_property { format!("a property that points to {noun}") } else { noun }
}

/// The error for a term without a type.
pub fn unknown(named: &Named<'_>, term: Term) -> Diagnostic {
    let name = named.text(term);
    let value_type = if named.schema == Schema::Simple { "xsd:string" } else { "knora-api:TextValue" };
    let is_property = named.statements().any(|statement| statement.predicate.id == term.id);
    let verb = if is_property { "knora-api:objectType" } else { "a" };
    let other_server = match (named.meaning(term), named.node(term)) {
        (Meaning::Foreign, Node::Iri(iri)) if iri.as_str().contains("/v2#") => ", as its ontology is on another server",
        _ => "",
    };
    let message = format!(
        "the type of {name} is not known{other_server}; add {name} {verb} knora-api:Resource, or a value type such as {value_type}"
    );
    Diagnostic::error(ErrorCode::TypeUnknown, term.span, message)
}

/// The error for the term at position `id`, which is both `first` and `second`.
pub fn conflict(named: &Named<'_>, id: usize, first: &Conclusion, second: &Conclusion) -> Diagnostic {
    let text = named.tree.text;
    let (name, cause) = (named.tree.nodes[id].1.of(text), second.cause.of(text));
    let (was, is) = (description(named, first), description(named, second));
    let message = match second.rule {
        Rule::Literal => format!("{name} is {was}, but is compared with {is}{}", advice(&first.of, &second.of, name)),
        Rule::Comparison => format!("{name} is {was}, but is compared with {cause}, which is {is}"),
        Rule::Annotation | Rule::Class => format!("{name} is {was}, but is said here to be {is}"),
        Rule::PropertyFilter | Rule::ObjectType => format!("{name} is {was}, but {cause} is {is}"),
        Rule::SubjectType | Rule::Argument => format!("{name} is {was}, but {cause} needs {is}"),
        Rule::ObjectOfProperty => format!("{name} is used as {was}, but {cause} points to {is}"),
        Rule::PropertyOfObject => format!("{name} is {was}, but {cause} is {}", noun(named, &second.of)),
    };
    Diagnostic::error(ErrorCode::TypeConflict, second.cause, message)
}

/// How to compare `variable`, which has the type `actual`, where a literal of the type `given` was tried.
fn advice(actual: &Type, given: &Type, variable: &str) -> String {
    match (actual, given) {
        (Type::Value(ValueType::Date), Type::Value(ValueType::Text)) => "; add ^^knora-api:Date".into(),
        (Type::Value(ValueType::List), Type::Value(ValueType::Text)) => "; add ^^knora-api:ListNode".into(),
        (Type::Value(ValueType::Uri), Type::Value(ValueType::Text)) => "; add ^^xsd:anyURI".into(),
        (Type::Value(ValueType::Time), Type::Value(ValueType::Text)) => "; add ^^xsd:dateTimeStamp".into(),
        (Type::Value(ValueType::Date), Type::Literal(datatype)) if *datatype == simple::DATE => {
            format!("; compare knora-api:toSimpleDate({variable})")
        }
        (Type::Value(_), Type::Literal(datatype)) if ValueType::of_datatype(datatype.as_str()).is_some() => {
            "; first reach its content with a property such as knora-api:valueAsString or knora-api:intValueAsInt"
                .into()
        }
        _ => String::new(),
    }
}
