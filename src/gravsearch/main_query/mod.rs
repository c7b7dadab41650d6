//! The main query: the second request of a page, which fetches what CONSTRUCT asks for and nothing else.

pub(super) mod knora;
pub(super) mod rdf;

use oxrdf::{NamedNodeRef, Variable};

use crate::sparql::Expression;

/// `?predicate IN (properties)`
fn is_one_of(predicate: Variable, properties: &[NamedNodeRef<'_>]) -> Expression {
    Expression::In(Box::new(predicate.into()), properties.iter().map(|&property| property.into()).collect())
}
