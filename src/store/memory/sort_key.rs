//! A total order of terms, for `ORDER BY`.
//!
//! `spareval` compares numbers with each other by value, and with strings by their text. That goes in circles
//! (`9 < 10 < "5" < 9`), and Rust's sort may panic on such an order. So rows are sorted by a string made from each term.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNodeRef, Term};
use oxsdatatypes::{Date, DateTime, DayTimeDuration, Decimal, Double, GYear, GYearMonth, TimezoneOffset};
use spargebra::algebra::{Expression, Function};

/// The name of [`compute`] in a query. It is no valid IRI, so only the planner can call it.
pub const FUNCTION: NamedNodeRef<'static> = NamedNodeRef::new_unchecked(" sort-key");

/// The expression that gives the key of `expression`.
pub fn of(expression: Expression) -> Expression {
    Expression::FunctionCall(Function::Custom(FUNCTION.into()), vec![expression])
}

/// Blank nodes come first, then IRIs, numbers, instants, durations, and all other literals by their text.
pub fn compute(arguments: &[Term]) -> Option<Term> {
    let key = match arguments.first()? {
        Term::BlankNode(node) => ["1", node.as_str()].concat(),
        Term::NamedNode(iri) => ["2", iri.as_str()].concat(),
        Term::Literal(literal) => by_value(literal).unwrap_or_else(|| {
            let datatype = Some(literal.datatype()).filter(|&it| it != xsd::STRING).map_or("", NamedNodeRef::as_str);
            ["6", literal.value(), "\0", literal.language().unwrap_or(datatype)].concat()
        }),
    };
    Some(Literal::from(key).into())
}

fn by_value(literal: &Literal) -> Option<String> {
    let text = literal.value();
    match literal.datatype() {
        xsd::INTEGER | xsd::DECIMAL | xsd::FLOAT | xsd::DOUBLE => number(text),
        xsd::DATE_TIME => instant(text.parse().ok()?),
        xsd::DATE => day(text.parse().ok()?),
        xsd::G_YEAR_MONTH => first_day(text, text.parse::<GYearMonth>().ok()?.timezone_offset(), "-01"),
        xsd::G_YEAR => first_day(text, text.parse::<GYear>().ok()?.timezone_offset(), "-01-01"),
        xsd::DAY_TIME_DURATION => Some(format!("5{}", digits(text.parse::<DayTimeDuration>().ok()?.as_seconds()))),
        _ => None,
    }
}

/// The nearest double, and then the exact value, which tells apart the numbers that share one.
fn number(text: &str) -> Option<String> {
    let double: Double = text.parse().ok()?;
    // Adding zero makes -0 into 0.
    let bits = (f64::from(double) + 0.0).to_bits();
    let ordered = if bits >> 63 == 0 { bits | (1 << 63) } else { !bits };
    let exact = text.parse().ok().or_else(|| Decimal::try_from(double).ok());
    Some(format!("3{ordered:016x}{}", exact.map(digits).unwrap_or_default()))
}

/// The start of a year or a month, whose text is a date but for the `missing` parts.
fn first_day(text: &str, zone: Option<TimezoneOffset>, missing: &str) -> Option<String> {
    let zone = zone.map(|zone| zone.to_string()).unwrap_or_default();
    day([text.strip_suffix(&zone)?, missing, &zone].concat().parse().ok()?)
}

fn day(date: Date) -> Option<String> {
    instant(date.try_into().ok()?)
}

/// A time with no zone is taken to be in UTC.
fn instant(time: DateTime) -> Option<String> {
    let epoch = if time.timezone_offset().is_some() { "1970-01-01T00:00:00Z" } else { "1970-01-01T00:00:00" };
    Some(format!("4{}", digits(time.checked_sub(epoch.parse::<DateTime>().ok()?)?.as_seconds())))
}

/// Digits that sort as the number does.
fn digits(number: Decimal) -> String {
    format!("{:032x}", u128::from_be_bytes(number.to_be_bytes()) ^ (1 << 127))
}
