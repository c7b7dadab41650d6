//! Compares XML Schema dates of any precision with a range of days.
//!
//! SPARQL has no way to compare a year with a day, so the comparison is made on the date as it is written:
//! its year as a number, then its month and day as text. A time of day and a time zone play no part.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNodeRef, Variable};

use crate::gravsearch::date::{Calendar, DateRange};
use crate::gravsearch::model::{Position, compare_ranges};
use crate::sparql::{Comparison, Expression};

const DATATYPES: [NamedNodeRef<'static>; 5] =
    [xsd::DATE, xsd::DATE_TIME, xsd::DATE_TIME_STAMP, xsd::G_YEAR_MONTH, xsd::G_YEAR];

/// Captures the year, and then as much of `-MM-DD` as there is.
const PARTS: &str = r"^(-?[0-9]+)((-[0-9][0-9])*)([TZ+].*|-[0-9][0-9]:.*)?$";

pub(super) fn compare(date: &Variable, comparison: Comparison, range: DateRange) -> Expression {
    let is_date = Expression::In(Box::new(Expression::call("DATATYPE", date)), DATATYPES.map(Into::into).into());
    // With a `~` after it, a year or month sorts after each of its days; as it is, it sorts before them.
    let before = || beyond(date, "$2~", Comparison::Less, range.first);
    let after = || beyond(date, "$2", Comparison::Greater, range.last);
    let holds = compare_ranges(comparison, |position| match position {
        Position::Before => before(),
        Position::NotBefore => !before(),
        Position::After => after(),
        Position::NotAfter => !after(),
    });
    Expression::And(vec![is_date, holds])
}

/// `date` lies on one `side` of a day, with its month and day written as the template `rest` says.
fn beyond(date: &Variable, rest: &str, side: Comparison, day_number: i32) -> Expression {
    let part = |template| {
        let [parts, template] = [PARTS, template].map(|text| Literal::from(text).into());
        Expression::Call("REPLACE", vec![Expression::call("STR", date), parts, template])
    };
    let day = Calendar::Gregorian.day(day_number);
    let year = Expression::Cast(xsd::INTEGER.into(), Box::new(part("$1")));
    let within_year = Expression::compare(part(rest), side, Literal::from(format!("-{:02}-{:02}", day.month, day.day)));
    Expression::Or(vec![
        Expression::compare(year.clone(), side, Literal::from(day.year)),
        Expression::And(vec![Expression::equal(year, Literal::from(day.year)), within_year]),
    ])
}
