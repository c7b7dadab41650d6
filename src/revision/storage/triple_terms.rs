//! Patterns for RDF 1.2's triple terms.
//!
//! Most stores cannot parse one, so a request has them only once an answer has shown a triple term. [`is_triple`] finds
//! those in SPARQL 1.1. Without the feature `rdf-12`, no pattern is given.

use oxrdf::{NamedNode, Variable};

use super::query::quad;
use crate::revision::model::REIFIES;
use crate::sparql::{Expression, Node, Pattern, Triple, var};

/// `<<( subject predicate object )>>`
pub fn term(subject: impl Into<Node>, predicate: impl Into<Node>, object: impl Into<Node>) -> Option<Node> {
    match Triple::new(subject, predicate, object) {
        #[cfg(feature = "rdf-12")]
        triple => Some(Node::Triple(Box::new(triple))),
        #[cfg(not(feature = "rdf-12"))]
        _ => None,
    }
}

/// `isTRIPLE(term)`, as any store can parse it.
pub fn is_triple(term: &Variable) -> Expression {
    !Expression::Or(["isIRI", "isLiteral", "isBlank"].map(|test| Expression::call(test, term)).into())
}

/// Binds `reifier` to each reifier in `graph`, and `triple` to what it reifies. Any store can parse it.
pub fn reifiers(graph: &NamedNode, reifier: &Variable, triple: &Variable) -> Vec<Pattern> {
    vec![quad(graph, reifier, REIFIES, triple), Pattern::Filter(is_triple(triple))]
}

/// `reifier rdf:reifies <<( subject ?reifiedP ?reifiedO )>>`
///
/// No store has an index for this, so it should come first in its group, where it is matched once.
pub fn reifies(reifier: &Variable, subject: &Variable) -> Option<Pattern> {
    Some(Pattern::triple(reifier, REIFIES, term(subject, var("reifiedP"), var("reifiedO"))?))
}

/// For each place of a subject or an object in triple terms that nest up to `nesting` deep, a term with `node` there.
/// The first has it as the outermost subject.
pub fn holding(node: &Variable, nesting: usize) -> Vec<Node> {
    let any = |place: &str, level: usize| var(format!("inner{place}{level}"));
    let wrap =
        |term: Option<Node>, level| (0..level).try_fold(term?, |it, at| self::term(any("S", at), any("P", at), it));
    let places = |level| [term(node, any("P", level), any("O", level)), term(any("S", level), any("P", level), node)];
    (0..nesting).flat_map(|level| places(level).map(|term| wrap(term, level))).flatten().collect()
}
