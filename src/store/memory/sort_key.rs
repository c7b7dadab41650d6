//! A total order of terms, for `ORDER BY`.
//!
//! `spareval` compares numbers with each other by value, and with strings by their text. That goes in circles
//! (`9 < 10 < "5" < 9`), and Rust's sort may panic on such an order. So rows are sorted by a key made from each term.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNodeRef, Term};
use oxsdatatypes::{Date, DateTime, Decimal, Double, TimezoneOffset};
use spareval::ExpressionTerm;
use spargebra::algebra::{Expression, Function};

/// The name of [`compute`] in a query. It is no valid IRI, so only the planner can call it.
pub const FUNCTION: NamedNodeRef<'static> = NamedNodeRef::new_unchecked(" sort-key");

/// The expression that gives the key of `expression`.
pub fn of(expression: Expression) -> Expression {
    Expression::FunctionCall(Function::Custom(FUNCTION.into()), vec![expression])
}

/// The key of a term, as a string with one character for each byte.
pub fn compute(arguments: &[Term]) -> Option<Term> {
    let mut key = Vec::new();
    append(arguments.first(), false, &mut key);
    Some(Literal::from(String::from_iter(key.into_iter().map(char::from))).into())
}

/// Adds the key of `term` to `key`. No key is the start of another, so several in a row sort as a tuple does.
///
/// Unbound comes first, then blank nodes, IRIs, numbers, instants, durations, all other literals by their text,
/// and triple terms.
pub fn append(term: Option<&Term>, descends: bool, key: &mut Vec<u8>) {
    let start = key.len();
    match term {
        None => key.push(0),
        Some(Term::BlankNode(node)) => append_text(1, node.as_str(), key),
        Some(Term::NamedNode(iri)) => append_text(2, iri.as_str(), key),
        #[cfg(feature = "rdf-12")]
        Some(Term::Triple(triple)) => {
            key.push(7);
            append(Some(&triple.subject.clone().into()), false, key);
            append_text(2, triple.predicate.as_str(), key);
            append(Some(&triple.object), false, key);
        }
        Some(literal) => append_literal(literal.clone().into(), key),
    }
    if descends {
        key[start..].iter_mut().for_each(|byte| *byte = !*byte);
    }
}

fn append_literal(literal: ExpressionTerm, key: &mut Vec<u8>) {
    if let Some(Magnitude { kind, nearest, exact }) = by_value(&literal) {
        key.push(kind);
        key.extend_from_slice(&nearest.to_be_bytes());
        key.extend_from_slice(&(u128::from_be_bytes(exact.to_be_bytes()) ^ (1 << 127)).to_be_bytes());
    } else if let Term::Literal(canonical) = literal.into() {
        let datatype = Some(canonical.datatype()).filter(|&it| it != xsd::STRING).map_or("", NamedNodeRef::as_str);
        append_text(6, canonical.value(), key);
        append_text(6, canonical.language().unwrap_or(datatype), key);
    }
}

/// UTF-8 has no byte 255, so adding one to each leaves zero free to end the text.
fn append_text(kind: u8, text: &str, key: &mut Vec<u8>) {
    key.push(kind);
    let start = key.len();
    key.extend_from_slice(text.as_bytes());
    key[start..].iter_mut().for_each(|byte| *byte += 1);
    key.push(0);
}

/// The place of a number, an instant or a duration.
struct Magnitude {
    kind: u8,
    /// For a number, bits that sort as its nearest double does.
    nearest: u64,
    /// This also tells apart the numbers that share a double.
    exact: Decimal,
}

fn by_value(literal: &ExpressionTerm) -> Option<Magnitude> {
    let inexact = |double: Double| number(double, double.try_into().unwrap_or_default());
    match *literal {
        ExpressionTerm::IntegerLiteral(integer) => Some(number(integer.into(), integer.into())),
        ExpressionTerm::DecimalLiteral(decimal) => Some(number(decimal.to_string().parse().ok()?, decimal)),
        ExpressionTerm::FloatLiteral(float) => Some(inexact(float.into())),
        ExpressionTerm::DoubleLiteral(double) => Some(inexact(double)),
        ExpressionTerm::DateTimeLiteral(time) => instant(time),
        ExpressionTerm::DateLiteral(date) => day(date),
        ExpressionTerm::GYearMonthLiteral(month) => first_day(&month.to_string(), month.timezone_offset(), "-01"),
        ExpressionTerm::GYearLiteral(year) => first_day(&year.to_string(), year.timezone_offset(), "-01-01"),
        ExpressionTerm::DayTimeDurationLiteral(span) => {
            Some(Magnitude { kind: 5, nearest: 0, exact: span.as_seconds() })
        }
        _ => None,
    }
}

fn number(nearest: Double, exact: Decimal) -> Magnitude {
    // Adding zero makes -0 into 0.
    let bits = (f64::from(nearest) + 0.0).to_bits();
    Magnitude { kind: 3, nearest: if bits >> 63 == 0 { bits | (1 << 63) } else { !bits }, exact }
}

/// The start of a year or a month, whose text is a date but for the `missing` parts.
fn first_day(text: &str, zone: Option<TimezoneOffset>, missing: &str) -> Option<Magnitude> {
    let zone = zone.map(|zone| zone.to_string()).unwrap_or_default();
    day([text.strip_suffix(&zone)?, missing, &zone].concat().parse().ok()?)
}

fn day(date: Date) -> Option<Magnitude> {
    instant(date.try_into().ok()?)
}

/// A time with no zone is taken to be in UTC.
fn instant(time: DateTime) -> Option<Magnitude> {
    let epoch = if time.timezone_offset().is_some() { "1970-01-01T00:00:00Z" } else { "1970-01-01T00:00:00" };
    Some(Magnitude { kind: 4, nearest: 0, exact: time.checked_sub(epoch.parse::<DateTime>().ok()?)?.as_seconds() })
}
