//! Workarounds for Fuseki.
//!
//! It makes a new blank node for each one in a template, except inside a triple term. So such a term is staged.
//!
//! Its TDB2 returns the decimal `1.50` as `1.5`, and then finds no `1.5` to delete.
//!
//! A commit that was staged copies its triples within the store, so they have the lexical forms that the store returns.
//! Data that was loaded directly need not, and is deleted by trying each number of trailing zeros.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term, Triple, Variable};

use crate::revision::model::triple_term::{blank_nodes, inner};
use crate::revision::model::{rcn, wsf};
use crate::revision::storage::quad;
use crate::sparql::{Expression, Pattern, var};
use crate::store::Dialect;

/// TDB2 keeps the lexical form of a decimal with more digits than this.
const MAX_ZEROS: usize = 15;

/// Whether a store that is not Virtuoso is Fuseki, or is of no known dialect and could be.
pub fn may_be_fuseki(dialect: Dialect) -> bool {
    matches!(dialect, Dialect::Fuseki | Dialect::Generic)
}

pub fn is_decimal(term: &Term) -> bool {
    matches!(term, Term::Literal(literal) if literal.datatype() == xsd::DECIMAL)
}

/// Whether `term` can be inserted as it is, and later be deleted: it is no decimal, or has the form that TDB2 returns,
/// and it is no triple term with a blank node.
pub fn is_safe_to_insert(term: &Term) -> bool {
    let Term::Literal(literal) = term else { return inner(term).is_none() || blank_nodes(term).next().is_none() };
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_canonical = literal.value().split_once('.').is_some_and(|(whole, fraction)| {
        let whole = whole.strip_prefix('-').unwrap_or(whole);
        let has_no_padding = (whole == "0" || !whole.starts_with('0')) && (fraction == "0" || !fraction.ends_with('0'));
        is_digits(whole) && is_digits(fraction) && has_no_padding && literal.value() != "-0.0"
    });
    is_canonical || !is_decimal(term)
}

/// Takes the trailing zeros off the time in `triple`, if it is one of those that revisioning itself writes.
pub fn trim_time(triple: &mut Triple) {
    let times = [rcn::TIME, rcn::CLOCK_TIME, rcn::PREVIOUS_TIME, wsf::REVISION_TIME];
    if let Term::Literal(time) = &mut triple.object
        && times.contains(&triple.predicate.as_ref())
        && time.datatype() == xsd::DECIMAL
        && let Some((seconds, fraction)) = time.value().split_once('.')
    {
        *time = Literal::new_typed_literal(format!("{seconds}.{:0<1}", fraction.trim_end_matches('0')), xsd::DECIMAL);
    }
}

/// Binds three variables to each triple of `subjects` that has a decimal, once for each number of trailing zeros.
pub fn padded_decimals(
    subjects: Vec<Pattern>,
    graph: &NamedNode,
    [subject, predicate, object]: [Variable; 3],
) -> Vec<Pattern> {
    let text = || Expression::call("STR", var("decimal"));
    let whole_part = Expression::Call("STRBEFORE", vec![text(), Literal::from(".").into()]);
    let padded = Expression::Call("CONCAT", vec![text(), var("zeros").into()]);
    let lexical_form =
        Expression::Call("IF", vec![Expression::equal(var("zeros"), Literal::from("")), whole_part, padded]);
    let is_decimal = Expression::equal(Expression::call("DATATYPE", var("decimal")), xsd::DECIMAL);
    vec![
        Pattern::Group(
            [subjects, vec![quad(graph, subject, predicate, var("decimal")), Pattern::Filter(is_decimal)]].concat(),
        ),
        Pattern::values(var("zeros"), (0..=MAX_ZEROS).map(|count| Literal::from("0".repeat(count)))),
        Pattern::Bind(Expression::Call("STRDT", vec![lexical_form, xsd::DECIMAL.into()]), object),
    ]
}
