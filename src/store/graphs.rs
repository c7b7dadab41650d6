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

use crate::sparql::{Expression, Node, Pattern, var};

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

/// True unless `subject` is named like a revision, or like what a write has staged. Such a copy has the triples of a
/// record under another IRI, so this keeps it out of a search of the union of all graphs.
///
/// Only for data whose own IRIs cannot look like that, such as Knora's.
pub fn names_data(subject: &Node) -> Expression {
    let name = |test, text| Expression::Call(test, vec![Expression::call("STR", subject), Literal::from(text).into()]);
    Expression::And(vec![!name("CONTAINS", REVISIONS_SUFFIX), !name("STRSTARTS", BOOKKEEPING_PREFIX)])
}
