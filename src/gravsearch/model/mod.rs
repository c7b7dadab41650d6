//! How data is laid out: which stored triples stand for a statement or a condition of a query.
//!
//! This is the only part of the prequery's making that tells Knora's value objects from plain RDF.

mod knora;
mod rdf;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, Variable};

use super::prequery::{Context, Matching, Predicate, Statement, Wanted};
use super::query::{self, StatementKind, Type};
use super::vocab::kb;
use super::{Model, Viewer};
use crate::sparql::{Comparison, Expression, Node, Pattern};

/// The matching of `model`. With a `viewer`, what is hidden from that viewer does not match.
pub fn matching(model: Model, viewer: Option<&Viewer>) -> Box<dyn Matching + '_> {
    match model {
        Model::Knora => Box::new(knora::Knora { viewer }),
        Model::Rdf => Box::new(rdf::Rdf),
    }
}

impl Context<'_> {
    fn type_of(&self, node: &Node) -> Option<&Type> {
        self.query.types.get(node)
    }

    /// The predicate of `statement`, open to inference unless it is a variable or the query turns that off.
    fn predicate(&self, statement: &query::Statement) -> Predicate {
        match &statement.predicate {
            Node::Iri(property) if self.query.inference => Predicate::Inferred(property.clone()),
            predicate => Predicate::Explicit(predicate.clone()),
        }
    }

    /// `statement` as it stands.
    fn as_written(&self, statement: &query::Statement) -> Statement {
        Statement::new(&statement.subject, self.predicate(statement), &statement.object)
    }

    /// `left comparison right` as SPARQL has it, except that URIs are compared as text:
    /// to SPARQL, two different `xsd:anyURI`s are neither equal nor unequal. And not every store orders booleans.
    fn compare(&self, left: Variable, comparison: Comparison, right: &Node) -> Expression {
        let text = |node: Node| Expression::call("STR", node);
        match (right, self.type_of(right)) {
            (Node::Literal(uri), _) if uri.datatype() == xsd::ANY_URI => {
                Expression::compare(text(left.into()), comparison, Literal::from(uri.value()))
            }
            (_, Some(Type::Literal(datatype))) if *datatype == xsd::ANY_URI => {
                Expression::compare(text(left.into()), comparison, text(right.clone()))
            }
            (Node::Literal(boolean), _) if boolean.datatype() == xsd::BOOLEAN => {
                compare_booleans(&left.into(), comparison, right)
            }
            (_, Some(Type::Literal(datatype))) if *datatype == xsd::BOOLEAN => {
                compare_booleans(&left.into(), comparison, right)
            }
            _ => Expression::compare(left, comparison, right),
        }
    }
}

/// `resource a knora-api:Resource`
fn is_a_resource(resource: &Variable) -> query::Statement {
    let (predicate, object) = (oxrdf::vocab::rdf::TYPE.into(), kb::RESOURCE.into());
    query::Statement { subject: resource.into(), predicate, object, kind: StatementKind::Class }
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

/// The language tag of `literal` against `language`. Stores differ in the case that they give a tag.
fn compare_tag(literal: &Variable, comparison: Comparison, language: &str) -> Expression {
    let tag = Expression::call("LCASE", Expression::call("LANG", literal));
    Expression::compare(tag, comparison, Literal::from(language.to_lowercase()))
}

/// Where one range of days lies, seen from another.
#[derive(Clone, Copy)]
enum Position {
    Before,
    NotBefore,
    After,
    NotAfter,
}

/// A comparison of two ranges of days, where `=` means that they overlap, in terms of where the left one `lies`.
fn compare_ranges(comparison: Comparison, mut lies: impl FnMut(Position) -> Expression) -> Expression {
    match comparison {
        Comparison::Equal => Expression::And(vec![lies(Position::NotAfter), lies(Position::NotBefore)]),
        Comparison::NotEqual => Expression::Or(vec![lies(Position::Before), lies(Position::After)]),
        Comparison::Less => lies(Position::Before),
        Comparison::LessOrEqual => lies(Position::NotAfter),
        Comparison::Greater => lies(Position::After),
        Comparison::GreaterOrEqual => lies(Position::NotBefore),
    }
}

/// `EXISTS { subject predicate object FILTER(condition) … }`
///
/// One triple to an `EXISTS`, and further ones nested in the conditions, leaves a store no join to plan badly.
fn exists(
    (subject, predicate, object): (impl Into<Node>, impl Into<Node>, impl Into<Node>),
    conditions: impl IntoIterator<Item = Expression>,
) -> Expression {
    let triple = Pattern::triple(subject, predicate, object);
    Expression::Exists([triple].into_iter().chain(conditions.into_iter().map(Pattern::Filter)).collect())
}
