//! Which graphs of a store hold history and bookkeeping, as opposed to data.
//!
//! Revisioning names its graphs here, and search leaves them out by the same rule. A graph is history if
//!
//! - its name starts with `urn:recension:`, or
//! - its name ends with `/revisions/` and it holds a `wsf:Revision`.
//!
//! The name alone does not decide the second case, so a user's own `…/statutes/revisions/` stays visible.

use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNodeRef, Variable};

use crate::sparql::{Expression, Pattern, var};

/// How the name of every bookkeeping graph starts.
pub const BOOKKEEPING_PREFIX: &str = "urn:recension:";

/// How the name of every revisions graph ends.
pub const REVISIONS_SUFFIX: &str = "/revisions/";

/// `wsf:Revision`, the class whose instances mark a revisions graph.
pub const REVISION_CLASS: NamedNodeRef<'static> = NamedNodeRef::new_unchecked("http://purl.org/ontology/wsf#Revision");

/// True when `graph` is bound to the name of a graph that holds data: neither history nor bookkeeping.
///
/// Only a name that ends with `/revisions/` costs a look into the graph.
pub fn holds_data(graph: &Variable) -> Expression {
    let name = |test, text| Expression::Call(test, vec![Expression::call("STR", graph), Literal::from(text).into()]);
    let revision = Pattern::triple(var(format!("{}Revision", graph.as_str())), rdf::TYPE, REVISION_CLASS);
    let no_revision = Expression::NotExists(vec![Pattern::graph(graph, vec![revision])]);
    Expression::And(vec![
        !name("STRSTARTS", BOOKKEEPING_PREFIX),
        Expression::Or(vec![!name("STRENDS", REVISIONS_SUFFIX), no_revision]),
    ])
}
