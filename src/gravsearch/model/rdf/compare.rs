//! Comparisons of plain literals, where SPARQL's own are not what a reader expects, or differ between stores.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, Variable};

use super::date;
use crate::gravsearch::model::compare::{compare_tag, compare_terms};
use crate::gravsearch::prequery::Context;
use crate::gravsearch::query::Type;
use crate::sparql::{Comparison, Expression, Node};

/// `left comparison right`
pub(super) fn compare(left: &Variable, comparison: Comparison, right: &Node, context: &Context<'_>) -> Expression {
    let is_ordering = !matches!(comparison, Comparison::Equal | Comparison::NotEqual);
    let as_written = || compare_terms(left, comparison, right, context);
    match right {
        // As with Knora's texts, a string that names no language stands for that text in any language.
        Node::Literal(text) if text.datatype() == xsd::STRING && !is_ordering => {
            Expression::compare(without_language(left), comparison, text)
        }
        Node::Literal(text) if is_ordering && (text.datatype() == xsd::STRING || text.language().is_some()) => {
            let in_order = Expression::compare(Expression::call("STR", left), comparison, Literal::from(text.value()));
            let fits = text.language().map_or_else(|| is_text(left), |tag| compare_tag(left, Comparison::Equal, tag));
            Expression::And(vec![fits, in_order])
        }
        // Virtuoso would find a text greater than any number.
        Node::Literal(number)
            if is_ordering && [xsd::INTEGER, xsd::DECIMAL, xsd::DOUBLE].contains(&number.datatype()) =>
        {
            Expression::And(vec![Expression::call("isNumeric", left), as_written()])
        }
        Node::Literal(literal) => date::compare_literal(left, comparison, literal).unwrap_or_else(as_written),
        Node::Variable(other) if is_ordering && may_be_text(context.type_of(right)) => {
            Expression::compare(without_language(left), comparison, without_language(other))
        }
        _ => as_written(),
    }
}

fn may_be_text(of: Option<&Type>) -> bool {
    of.is_none_or(|of| matches!(of, Type::Literal(datatype) if *datatype == xsd::STRING))
}

fn has_language(term: &Variable) -> Expression {
    Expression::compare(Expression::call("LANG", term), Comparison::NotEqual, Literal::from(""))
}

fn is_text(term: &Variable) -> Expression {
    Expression::Or(vec![has_language(term), Expression::equal(Expression::call("DATATYPE", term), xsd::STRING)])
}

/// `term` without its language tag, if it has one. SPARQL cannot order such literals.
fn without_language(term: &Variable) -> Expression {
    let literal = Expression::if_else(has_language(term), Expression::call("STR", term), term);
    Expression::coalesce(literal, term)
}
