//! Workarounds for Virtuoso.
//!
//! Virtuoso turns literals into values as it parses an update. It refuses `"many"^^xsd:integer` and any `xsd:duration`,
//! and a `NaN` corrupts its index. Such a literal is therefore *wrapped*: stored under a datatype that no store
//! interprets.
//!
//! Three more of its faults shape code that runs on every store:
//! - A subquery with a limit can give wrong rows once it is joined, so `read::paging` also asks it alone.
//! - An `OPTIONAL` can lose its values after one that matches nothing, so `read::log` puts the rarest last.
//! - It merges equal values of different datatypes, which the literal probe allows for.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term};
use oxsdatatypes::DateTime;

use crate::Error;
use crate::revision::model::Time;
use crate::sparql::{Expression, Pattern, var};
use crate::store::Dialect;
use crate::store::verbatim::{PREFIX, original};

/// The most triples in one `INSERT DATA`. Virtuoso refuses one of about 1,500.
pub const MAX_INSERT_TRIPLES: usize = 500;

/// The most characters of a decimal that is left as it is.
const MAX_DECIMAL_LENGTH: usize = 20;

const GEOMETRIES: [&str; 2] =
    ["http://www.opengis.net/ont/geosparql#wktLiteral", "http://www.openlinksw.com/schemas/virtrdf#Geometry"];

/// Whether a store is Virtuoso. If no dialect was given, it is recognised by its `spelling` of `true`, which is `1`.
pub fn is_virtuoso(dialect: Dialect, spelling: Option<&str>) -> bool {
    dialect == Dialect::Virtuoso || (dialect == Dialect::Generic && spelling == Some("1"))
}

/// Whether `error` says that an update lost a deadlock, as those of writers with nothing in common often do.
pub fn is_deadlock(error: &Error) -> bool {
    error.message().contains("40001")
}

/// Keeps the solutions in which `?name` is `number`. Virtuoso's index can miss a number that a pattern asks for.
pub fn is_number(name: &str, number: u64) -> Pattern {
    Pattern::Filter(Expression::equal(Expression::call("STR", var(name)), Expression::string(&number.to_string())))
}

/// `STR(iri)`. Virtuoso compares a literal with the text of an IRI wrongly unless both are ASCII.
pub fn text_of(iri: &NamedNode) -> Expression {
    Expression::call("STR", iri)
}

/// Parses the result of `NOW()`. Virtuoso gives its local time without a zone, which is read as the latest instant that
/// it could be.
pub fn parse_now(date_time: &str) -> Option<Time> {
    let date_time = date_time.replacen(' ', "T", 1);
    let epoch: DateTime = "1970-01-01T00:00:00Z".parse().ok()?;
    let latest = format!("{date_time}-12:00").parse::<DateTime>().or_else(|_| date_time.parse()).ok()?;
    Time::parse(&latest.checked_sub(epoch)?.as_seconds().to_string())
}

/// Wraps `object` if Virtuoso cannot take it.
pub fn wrap_unsupported(object: &mut Term) {
    if let Some(wrapped) = wrapped(object) {
        *object = wrapped;
    }
}

/// `term` wrapped, if it is a literal that Virtuoso cannot take.
fn wrapped(term: &Term) -> Option<Term> {
    let Term::Literal(literal) = term else { return None };
    let datatype = || NamedNode::new_unchecked(format!("{PREFIX}{}", literal.datatype().as_str()));
    is_unsupported(literal).then(|| Literal::new_typed_literal(literal.value(), datatype()).into())
}

/// `term` as it was before it was [`wrapped`], if it was.
pub fn unwrapped(term: &Term) -> Term {
    original(term).unwrap_or_else(|| term.clone())
}

fn is_unsupported(literal: &Literal) -> bool {
    let text = literal.value();
    let is_number = |letters: &str| {
        text.parse::<f64>().is_ok() && text.chars().all(|c| !c.is_ascii_alphabetic() || letters.contains(c))
    };
    match literal.datatype() {
        xsd::BOOLEAN => !matches!(text, "true" | "false" | "1" | "0"),
        xsd::INTEGER => text.parse::<i64>().is_err(),
        xsd::DECIMAL => !is_number("") || text.len() > MAX_DECIMAL_LENGTH,
        xsd::DOUBLE | xsd::FLOAT => !is_number("eE") && !matches!(text, "INF" | "-INF"),
        xsd::DURATION | xsd::DAY_TIME_DURATION | xsd::YEAR_MONTH_DURATION => true,
        other => GEOMETRIES.contains(&other.as_str()) && !is_plain_shape(text),
    }
}

/// Whether `text` is a word and then coordinates in brackets, as `POINT(17.6 59.8)` is.
fn is_plain_shape(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_uppercase() || c == ' ');
    rest.len() < text.len() && rest.ends_with(')') && rest.chars().all(|c| c.is_ascii_digit() || "(), .-".contains(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_unsupported_literal_is_wrapped_and_it_comes_back() {
        let literal = |(text, datatype)| Term::from(Literal::new_typed_literal(text, datatype));
        for supported in [("01", xsd::INTEGER), ("-1.50", xsd::DECIMAL), ("1e3", xsd::DOUBLE), ("x", xsd::STRING)] {
            assert_eq!(wrapped(&literal(supported)), None);
        }
        for unsupported in [("x", xsd::INTEGER), ("1e3", xsd::DECIMAL), ("NaN", xsd::FLOAT), ("P1Y", xsd::DURATION)] {
            assert_eq!(unwrapped(&wrapped(&literal(unsupported)).unwrap()), literal(unsupported));
        }
    }
}
