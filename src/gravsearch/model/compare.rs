//! The comparisons that both data models share, in forms on which all stores agree.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, Variable};

use crate::gravsearch::prequery::Context;
use crate::gravsearch::query::Type;
use crate::sparql::{Comparison, Expression, Node};

/// `left comparison right`, with two exceptions to SPARQL's rules. URIs are compared as text, because SPARQL finds two
/// different `xsd:anyURI`s neither equal nor unequal. Booleans are spelt out, because not every store orders them.
pub(super) fn compare_terms(
    left: &Variable,
    comparison: Comparison,
    right: &Node,
    context: &Context<'_>,
) -> Expression {
    let datatype = match (right, context.type_of(right)) {
        (Node::Literal(literal), _) if matches!(literal.datatype(), xsd::ANY_URI | xsd::BOOLEAN) => {
            Some(literal.datatype())
        }
        (_, Some(Type::Literal(datatype))) => Some(datatype.as_ref()),
        _ => None,
    };
    let left_text = || Expression::call("STR", left);
    match (datatype, right) {
        (Some(xsd::ANY_URI), Node::Literal(uri)) if uri.datatype() == xsd::ANY_URI => {
            Expression::compare(left_text(), comparison, Expression::string(uri.value()))
        }
        (Some(xsd::ANY_URI), _) => Expression::compare(left_text(), comparison, Expression::call("STR", right)),
        (Some(xsd::BOOLEAN), _) => compare_booleans(&left.into(), comparison, right),
        _ => Expression::compare(left, comparison, right),
    }
}

/// `left comparison right`, where `false` is less than `true`, in terms of equality alone.
fn compare_booleans(left: &Node, comparison: Comparison, right: &Node) -> Expression {
    let is = |boolean: &Node, value: bool| Expression::equal(boolean, Literal::from(value));
    let less = |lesser, greater| Expression::And(vec![is(lesser, false), is(greater, true)]);
    match comparison {
        Comparison::Equal | Comparison::NotEqual => Expression::compare(left, comparison, right),
        Comparison::Less => less(left, right),
        Comparison::Greater => less(right, left),
        Comparison::LessOrEqual => Expression::Or(vec![Expression::equal(left, right), less(left, right)]),
        Comparison::GreaterOrEqual => Expression::Or(vec![Expression::equal(left, right), less(right, left)]),
    }
}

/// Compares the language tag of `literal` with `language`, ignoring case, as stores differ in the case that they give.
pub(super) fn compare_tag(literal: &Variable, comparison: Comparison, language: &str) -> Expression {
    let tag = Expression::call("LCASE", Expression::call("LANG", literal));
    Expression::compare(tag, comparison, Literal::from(language.to_lowercase()))
}

/// Where one range of days lies, seen from another.
#[derive(Clone, Copy)]
pub(super) enum Position {
    Before,
    NotBefore,
    After,
    NotAfter,
}

/// Compares two ranges of days, where `=` means that they overlap. `lies` builds the test that the left range has a
/// given position relative to the right one.
pub(super) fn compare_ranges(comparison: Comparison, mut lies: impl FnMut(Position) -> Expression) -> Expression {
    match comparison {
        Comparison::Equal => Expression::And(vec![lies(Position::NotAfter), lies(Position::NotBefore)]),
        Comparison::NotEqual => Expression::Or(vec![lies(Position::Before), lies(Position::After)]),
        Comparison::Less => lies(Position::Before),
        Comparison::LessOrEqual => lies(Position::NotAfter),
        Comparison::Greater => lies(Position::After),
        Comparison::GreaterOrEqual => lies(Position::NotBefore),
    }
}
