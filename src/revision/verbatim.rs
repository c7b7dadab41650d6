//! Gets a literal into Virtuoso that it cannot take as it is.
//!
//! Virtuoso turns literals into values as it reads an update. It refuses `"many"^^xsd:integer` and any `xsd:duration`,
//! and a `NaN` wrecks its index. There such a literal is *wrapped*: stored under a datatype that no store interprets.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term};

use crate::Result;
use crate::sparql::{Projection, Select, var};
use crate::store::verbatim::{PREFIX, original};
use crate::store::{Dialect, Store};

/// The most characters of a decimal that is left as it is.
const MAX_DECIMAL_LENGTH: usize = 20;

const GEOMETRIES: [&str; 2] =
    ["http://www.opengis.net/ont/geosparql#wktLiteral", "http://www.openlinksw.com/schemas/virtrdf#Geometry"];

/// Whether `store` is Virtuoso. If no dialect was given, it is known by spelling `true` as `1`.
pub async fn is_virtuoso(store: &dyn Store) -> Result<bool> {
    if store.dialect() != Dialect::Generic {
        return Ok(store.dialect() == Dialect::Virtuoso);
    }
    let spelling = Projection::As(Literal::from(true).into(), var("spelling"));
    let solutions = store.select(&Select::new([spelling], Vec::new()).to_string()).await?;
    Ok(solutions.iter().any(|row| row.text("spelling") == Some("1")))
}

/// `term` wrapped, if it is a literal that Virtuoso cannot take.
pub fn wrapped(term: &Term) -> Option<Term> {
    let Term::Literal(literal) = term else { return None };
    let datatype = || NamedNode::new_unchecked(format!("{PREFIX}{}", literal.datatype().as_str()));
    is_unfit(literal).then(|| Literal::new_typed_literal(literal.value(), datatype()).into())
}

/// `term` as it was before it was [`wrapped`], if it was.
pub fn unwrapped(term: &Term) -> Term {
    original(term).unwrap_or_else(|| term.clone())
}

fn is_unfit(literal: &Literal) -> bool {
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
    fn only_an_unfit_literal_is_wrapped_and_it_comes_back() {
        let literal = |(text, datatype)| Term::from(Literal::new_typed_literal(text, datatype));
        for sound in [("01", xsd::INTEGER), ("-1.50", xsd::DECIMAL), ("1e3", xsd::DOUBLE), ("x", xsd::STRING)] {
            assert_eq!(wrapped(&literal(sound)), None);
        }
        for unfit in [("x", xsd::INTEGER), ("1e3", xsd::DECIMAL), ("NaN", xsd::FLOAT), ("P1Y", xsd::DURATION)] {
            assert_eq!(unwrapped(&wrapped(&literal(unfit)).unwrap()), literal(unfit));
        }
    }
}
