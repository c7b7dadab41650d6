//! Types and type errors, in words and as IRIs.

use oxrdf::vocab::xsd;

use super::{Conclusion, Reason, Rule, advice, reason};
use crate::ErrorCode;
use crate::gravsearch::diagnostic::Diagnostic;
use crate::gravsearch::language::check::Named;
use crate::gravsearch::query::Type;
use crate::gravsearch::schema::Schema;
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::kb;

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

/// What messages call the thing that `conclusion` is about.
pub fn description(named: &Named<'_>, conclusion: &Conclusion) -> String {
    let noun = noun(named, &conclusion.of);
    if conclusion.is_property { format!("a property that points to {noun}") } else { noun }
}

/// The error for the term at position `id`, which is both `first` and `second`.
pub fn conflict(named: &Named<'_>, id: usize, first: &Conclusion, second: &Conclusion) -> Diagnostic {
    let text = named.tree.text;
    let (name, cause) = (named.tree.nodes[id].1.of(text), second.cause.of(text));
    let (was, is) = (description(named, first), description(named, second));
    let message = match second.rule {
        Rule::Literal => format!("{name} is {was}, but is compared with {is}"),
        Rule::Comparison => format!("{name} is {was}, but is compared with {cause}, which is {is}"),
        Rule::Annotation | Rule::Class => format!("{name} is {was}, but is said here to be {is}"),
        Rule::PropertyFilter | Rule::ObjectType => format!("{name} is {was}, but {cause} is {is}"),
        Rule::SubjectType | Rule::Argument => format!("{name} is {was}, but {cause} needs {is}"),
        Rule::ObjectOfProperty => format!("{name} is used as {was}, but {cause} points to {is}"),
        Rule::PropertyOfObject => format!("{name} is {was}, but {cause} is {}", noun(named, &second.of)),
    };
    let Reason { message: why, place, .. } = reason(named, name, first);
    let conflict = Diagnostic::error(ErrorCode::TypeConflict, second.cause, message).with_related(place, why);
    if second.rule == Rule::Literal { advice::comparison(named, conflict, &first.of, second) } else { conflict }
}
