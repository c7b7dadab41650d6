//! The small patterns and variables from which the Knora model builds its larger ones.

use oxrdf::{NamedNodeRef, Variable};

use crate::gravsearch::prequery::{Context, Statement, derived};
use crate::gravsearch::query;
use crate::gravsearch::vocab::kb;
use crate::sparql::{Expression, Node, Pattern};

/// The variable for the link value that goes with a link.
pub(super) fn link_value(link: &query::Statement, context: &Context<'_>) -> Variable {
    context.names.variable("link", link)
}

/// The statement `?value kb:property ?value__property`, and its object. A value has each such property at most once, so
/// the join adds no rows.
pub(super) fn read(value: &Variable, property: NamedNodeRef<'_>) -> (Statement, Variable) {
    let content = derived(value, property.as_str().trim_start_matches(kb::NAMESPACE));
    (Statement::explicit(value, property, &content), content)
}

/// `EXISTS { subject predicate object FILTER(condition) … }`
///
/// Each `EXISTS` has one triple, and further triples are nested in the conditions. That leaves the store no join that
/// it could plan badly.
pub(super) fn exists(
    (subject, predicate, object): (impl Into<Node>, impl Into<Node>, impl Into<Node>),
    conditions: impl IntoIterator<Item = Expression>,
) -> Expression {
    let triple = Pattern::triple(subject, predicate, object);
    Expression::Exists([triple].into_iter().chain(conditions.into_iter().map(Pattern::Filter)).collect())
}
