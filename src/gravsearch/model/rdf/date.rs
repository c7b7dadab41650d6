//! Compares XML Schema dates of any precision with a range of days.
//!
//! SPARQL has no way to compare a year with a day, so the comparison is made on the date as it is written:
//! its year as a number, then its month and day as text. A time of day and a time zone play no part.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNodeRef, Variable};

use crate::gravsearch::date::{Calendar, DateRange};
use crate::gravsearch::model::compare::{Position, compare_ranges};
use crate::sparql::{Comparison, Expression};

const DATATYPES: [NamedNodeRef<'static>; 5] =
    [xsd::DATE, xsd::DATE_TIME, xsd::DATE_TIME_STAMP, xsd::G_YEAR_MONTH, xsd::G_YEAR];

/// Captures the year, and then as much of `-MM-DD` as there is.
const PARTS: &str = r"^(-?[0-9]+)((-[0-9][0-9])*)([TZ+].*|-[0-9][0-9]:.*)?$";

pub(super) fn is_date(term: &Variable) -> Expression {
    let is_well_formed = Expression::Call("REGEX", vec![Expression::call("STR", term), Expression::string(PARTS)]);
    Expression::And(vec![has_datatype(term, &DATATYPES), is_well_formed])
}

fn is_instant(term: &Variable) -> Expression {
    has_datatype(term, &[xsd::DATE_TIME, xsd::DATE_TIME_STAMP])
}

/// The `xsd:dateTime` at which `date` starts. A year, month or day is taken to be in UTC.
pub(super) fn start(date: &Variable) -> Expression {
    let text = || Expression::call("STR", date);
    let padded = replace(text(), PARTS, "$1$2-01-01");
    let day = replace(padded, "^(-?[0-9]+-[0-9][0-9]-[0-9][0-9]).*$", "$1");
    // In the template, Oxigraph would take `$1T00` for the name of a group.
    let midnight = Expression::Call("CONCAT", vec![day, Expression::string("T00:00:00Z")]);
    instant(Expression::if_else(is_instant(date), text(), midnight))
}

/// Uses `STRDT` and not a cast, because Virtuoso fails the whole query if one cast text is not a date.
fn instant(text: Expression) -> Expression {
    Expression::Call("STRDT", vec![text, xsd::DATE_TIME.into()])
}

fn replace(text: Expression, pattern: &str, template: &str) -> Expression {
    Expression::Call("REPLACE", vec![text, Expression::string(pattern), Expression::string(template)])
}

fn has_datatype(term: &Variable, datatypes: &[NamedNodeRef<'_>]) -> Expression {
    Expression::one_of(Expression::call("DATATYPE", term), datatypes.iter().copied())
}

/// Compares `date` with `literal`, if that is an XML Schema date. Two instants are compared exactly, and all else by
/// days.
pub(super) fn compare_literal(date: &Variable, comparison: Comparison, literal: &Literal) -> Option<Expression> {
    let by_days = compare(date, comparison, days_of(literal)?);
    if literal.datatype() != xsd::DATE_TIME {
        return Some(by_days);
    }
    let instant = instant(Expression::call("STR", date));
    Some(Expression::Or(vec![
        Expression::And(vec![is_instant(date), Expression::compare(instant, comparison, literal)]),
        Expression::And(vec![!is_instant(date), by_days]),
    ]))
}

/// The year, month or day that `literal` names.
fn days_of(literal: &Literal) -> Option<DateRange> {
    let within_year = match literal.datatype() {
        xsd::G_YEAR => "",
        xsd::G_YEAR_MONTH => "-MM",
        xsd::DATE | xsd::DATE_TIME => "-MM-DD",
        _ => return None,
    };
    let text = literal.value();
    let year_length = text.bytes().skip(1).take_while(u8::is_ascii_digit).count() + 1;
    let year: i32 = text.get(..year_length)?.parse().ok()?;
    let rest = text.get(year_length..year_length + within_year.len())?;
    let (year, era) = if year > 0 { (i64::from(year), "CE") } else { (1 - i64::from(year), "BCE") };
    format!("GREGORIAN:{year}{rest} {era}").parse().ok()
}

pub(super) fn compare(date: &Variable, comparison: Comparison, range: DateRange) -> Expression {
    // With a `~` after it, a year or month sorts after each of its days; as it is, it sorts before them.
    let before = || compare_with_day(date, "$2~", Comparison::Less, range.first);
    let after = || compare_with_day(date, "$2", Comparison::Greater, range.last);
    let holds = compare_ranges(comparison, |position| match position {
        Position::Before => before(),
        Position::NotBefore => !before(),
        Position::After => after(),
        Position::NotAfter => !after(),
    });
    Expression::And(vec![is_date(date), holds])
}

/// Tests that `date` lies before or after a day, as `side` says. `rest` is the replacement template that extracts its
/// month and day.
fn compare_with_day(date: &Variable, rest: &str, side: Comparison, day_number: i32) -> Expression {
    let part = |template| replace(Expression::call("STR", date), PARTS, template);
    let day = Calendar::Gregorian.day(day_number);
    let year = Expression::Cast(xsd::INTEGER.into(), Box::new(part("$1")));
    // Without `STR`, Virtuoso takes the comparison for one of unlike types.
    let rest = Expression::call("STR", part(rest));
    let within_year = Expression::compare(rest, side, Literal::from(format!("-{:02}-{:02}", day.month, day.day)));
    Expression::Or(vec![
        Expression::compare(year.clone(), side, Literal::from(day.year)),
        Expression::And(vec![Expression::equal(year, Literal::from(day.year)), within_year]),
    ])
}
