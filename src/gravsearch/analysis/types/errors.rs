//! The errors for a missing type and for conflicting ones, with advice on how to fix them.

use oxrdf::vocab::xsd;

use super::describe::{description, noun};
use super::reason::{Reason, reason};
use super::{Conclusion, Rule};
use crate::ErrorCode;
use crate::gravsearch::analysis::check::{Meaning, NamedTree};
use crate::gravsearch::analysis::tree::{Compare, Statement, Term};
use crate::gravsearch::date::DateRange;
use crate::gravsearch::diagnostic::{Diagnostic, Fix, Span};
use crate::gravsearch::query::Type;
use crate::gravsearch::schema::Schema;
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::{complex, kb, simple};
use crate::sparql::Node;

const COMMON_VALUES: [ValueType; 4] = [ValueType::Text, ValueType::Integer, ValueType::Decimal, ValueType::Date];

/// The error for a term without a type, with the lines that would give it one.
pub fn unknown(named: &NamedTree<'_>, term: Term) -> Diagnostic {
    let name = named.text(term);
    let is_property = named.statements().any(|statement| statement.predicate.id == term.id);
    let verb = if is_property { named.spell(kb::OBJECT_CLASS_CONSTRAINT.as_str()) } else { "a".into() };
    let line = |class: &str| format!("{name} {verb} {}", named.spell(class));
    // In the simple schema, nothing else has properties.
    let is_subject = |statement: &Statement| statement.subject.id == term.id && named.schema == Schema::Simple;
    let is_resource = named.main_resource().is_some_and(|main| main.id == term.id)
        || !is_property && named.blocks.iter().any(|(block, _)| named.patterns(block).any(is_subject));
    let values = COMMON_VALUES.iter().filter(|_| !is_resource).map(|kind| kind.class());
    let lines: Vec<_> = [kb::RESOURCE].into_iter().chain(values).map(|class| line(class.as_str())).collect();

    let other_server = match (named.meaning(term), named.node(term)) {
        (Meaning::Foreign, Node::Iri(iri)) if iri.as_str().contains("/v2#") => ", as its ontology is on another server",
        _ => "",
    };
    let advice = match &lines[..] {
        [resource, text, ..] => format!("{text} (for a text), {resource} (for a resource), or the like"),
        _ => lines.concat(),
    };
    let message = format!("the type of {name} is not known{other_server}; add {advice}");
    let mistake = Diagnostic::error(ErrorCode::TypeUnknown, term.span, message);
    let Some(statement) = named.statements().find(|statement| statement.terms().iter().any(|it| it.id == term.id))
    else {
        return named.with_nearest_variable(mistake, term);
    };
    let insert = |mistake: Diagnostic, line: &String| {
        mistake.with_fix_or_suggestion(line_before(named, statement, line), is_resource)
    };
    lines.iter().fold(mistake, insert)
}

/// Puts `line` before `statement`, in the same block and as far indented.
fn line_before(named: &NamedTree<'_>, statement: &Statement, line: &str) -> Fix {
    let start = statement.span().start;
    let before = named.tree.text[..start].rsplit('\n').next().unwrap_or_default();
    Fix::insert(start, &if before.trim().is_empty() { format!("{line} .\n{before}") } else { format!("{line} . ") })
}

/// The error for the term at position `id`, which is both `first` and `second`.
pub fn conflict(named: &NamedTree<'_>, id: usize, first: &Conclusion, second: &Conclusion) -> Diagnostic {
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
    if second.rule == Rule::Literal { with_comparison_advice(named, conflict, &first.of, second) } else { conflict }
}

/// Adds advice to the `conflict` between something of the type `actual` and the literal that `given` is about.
fn with_comparison_advice(
    named: &NamedTree<'_>,
    conflict: Diagnostic,
    actual: &Type,
    given: &Conclusion,
) -> Diagnostic {
    let mut comparisons = named.blocks.iter().flat_map(|(block, _)| block.comparisons());
    let compare = comparisons.find(|compare| compare.right.span == given.cause);
    let Some((advice, fix)) = compare.and_then(|compare| advice(named, compare, actual)) else { return conflict };
    Diagnostic { message: format!("{}; {advice}", conflict.message), fixes: Vec::from_iter(fix), ..conflict }
}

fn advice(named: &NamedTree<'_>, compare: &Compare, actual: &Type) -> Option<(String, Option<Fix>)> {
    let (literal, spell) = (named.literal(compare.right)?, |iri: &str| named.tree.prefixes.spell(iri));
    let (value, span) = (literal.value(), compare.right.span);
    let is_plain = literal.datatype() == xsd::STRING && named.text(compare.right).ends_with(['"', '\'']);
    let is_date = value.parse::<DateRange>().is_ok();
    let datatype = match (actual, named.schema) {
        (Type::Value(ValueType::Date), Schema::Complex) => {
            let call =
                format!("{}({})", spell(&format!("{}toSimpleDate", complex::NAMESPACE)), named.text(compare.left));
            let mut fix = Fix::replace(compare.left.span, &call);
            fix.edits.extend(is_plain.then(|| (Span::at(span.end), format!("^^{}", spell(simple::DATE.as_str())))));
            let is_certain = is_date && (is_plain || literal.datatype() == simple::DATE);
            return Some((format!("compare {call}"), is_certain.then_some(fix)));
        }
        (Type::Value(kind), Schema::Complex) => {
            let (name, content) = (named.text(compare.left), named.spell(content_property(*kind)?));
            return Some((format!("add {name} {content} ?content, and compare ?content"), None));
        }
        (Type::Value(kind), Schema::Simple) => kind.datatype(),
        (Type::Literal(datatype), _) => datatype.as_ref(),
        _ => return None,
    };
    let is_number = value.bytes().all(|byte| byte.is_ascii_digit()) && !value.is_empty();
    let is_decimal = value
        .split_once('.')
        .is_some_and(|(whole, part)| !part.is_empty() && [whole, part].concat().parse::<u64>().is_ok());
    let is_bare = match datatype {
        xsd::BOOLEAN => matches!(value, "true" | "false"),
        xsd::DECIMAL | xsd::DOUBLE | xsd::FLOAT => is_number || is_decimal,
        _ => is_number && ["nteger", "#int", "#long"].iter().any(|end| datatype.as_str().ends_with(end)),
    };
    let suffix = format!("^^{}", spell(datatype.as_str()));
    let is_well_formed = match datatype {
        _ if is_plain && is_bare => return Some(("leave out the quotes".into(), Some(Fix::replace(span, value)))),
        xsd::STRING if literal.datatype() == xsd::INTEGER => {
            return Some(("put it in quotes".into(), Some(Fix::replace(span, &format!("\"{value}\"")))));
        }
        simple::DATE if !(is_plain && is_date) => {
            return Some((format!("write a date like \"GREGORIAN:1850-03-21\"{suffix}"), None));
        }
        xsd::INTEGER | xsd::DECIMAL | xsd::BOOLEAN => return None,
        _ if !is_plain => return None,
        xsd::DATE => value.parse::<oxsdatatypes::Date>().is_ok(),
        xsd::DATE_TIME | xsd::DATE_TIME_STAMP => value.parse::<oxsdatatypes::DateTime>().is_ok(),
        _ => matches!(actual, Type::Value(_)),
    };
    Some((format!("add {suffix}"), is_well_formed.then(|| Fix::insert(span.end, &suffix))))
}

/// The property that leads from a value to what a literal can be compared with.
fn content_property(kind: ValueType) -> Option<&'static str> {
    let property = match kind {
        ValueType::Text => kb::VALUE_HAS_STRING,
        ValueType::Integer => kb::VALUE_HAS_INTEGER,
        ValueType::Decimal => kb::VALUE_HAS_DECIMAL,
        ValueType::Boolean => kb::VALUE_HAS_BOOLEAN,
        ValueType::Uri => kb::VALUE_HAS_URI,
        ValueType::Time => kb::VALUE_HAS_TIME_STAMP,
        ValueType::Color => kb::VALUE_HAS_COLOR,
        ValueType::Geoname => kb::VALUE_HAS_GEONAME_CODE,
        ValueType::List => kb::VALUE_HAS_LIST_NODE,
        _ => return None,
    };
    Some(property.as_str())
}
