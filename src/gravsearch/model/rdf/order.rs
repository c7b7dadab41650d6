//! An order of all terms that is the same on every store.
//!
//! One property may have numbers, dates, texts and IRIs as its values. SPARQL leaves their order to the store, and some
//! stores have no consistent one, so that a resource turns up on two pages. Three keys in turn settle it:
//!
//! | Value | Rank and text | Number | Date |
//! |---|---|---|---|
//! | none, or a blank node | `"0"` | | |
//! | `<urn:red>` | `"1urn:red"` | | |
//! | `9.5` | `"2"` | `9.5` | |
//! | `"1753"^^xsd:gYear` | `"3"` | | `"1753-01-01T00:00:00Z"^^xsd:dateTime` |
//! | `"Fern"@en` | `"4Fern"` | | |

use oxrdf::vocab::xsd;
use oxrdf::{Literal, Variable};

use super::date::{is_date, start};
use crate::sparql::Expression;

/// The three keys for `value`. Where the table has no entry, the key is an extreme that `MIN` or `MAX` passes over in
/// favour of the resource's other values.
pub(super) fn keys(value: &Variable, descending: bool) -> Vec<Expression> {
    let is = |test| Expression::call(test, value);
    let rank = Expression::string;
    let ranked_text = |digit| Expression::Call("CONCAT", vec![rank(digit), Expression::call("STR", value)]);
    // `NaN` is not equal to itself, and has no place among the numbers.
    let is_number = || Expression::And(vec![is("isNumeric"), Expression::equal(value, value)]);
    let cases = [
        (Expression::Or(vec![!is("BOUND"), is("isBlank")]), rank("0")),
        (is("isIRI"), ranked_text("1")),
        (is_number(), rank("2")),
        (is_date(value), rank("3")),
    ];
    let text = cases.into_iter().rfold(ranked_text("4"), |rest, (test, key)| Expression::if_else(test, key, rest));

    let (number, instant) =
        if descending { ("-1e308", "0001-01-01T00:00:00Z") } else { ("1e308", "9999-12-31T00:00:00Z") };
    let only_if = |test, key, otherwise: Literal| {
        let chosen = Expression::if_else(test, key, otherwise.clone());
        Expression::coalesce(chosen, otherwise)
    };
    vec![
        Expression::coalesce(text, rank("0")),
        only_if(is_number(), value.into(), Literal::new_typed_literal(number, xsd::DOUBLE)),
        only_if(is_date(value), start(value), Literal::new_typed_literal(instant, xsd::DATE_TIME)),
    ]
}
