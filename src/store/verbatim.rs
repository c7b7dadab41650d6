//! Literals that are stored under a datatype which no store interprets. Revisioning wraps those that a store cannot
//! take as they are, and whoever reads them unwraps them.

use oxrdf::{Literal, NamedNode, Term};

/// A wrapped literal's datatype is this, and then the IRI of its own.
pub const PREFIX: &str = "urn:recension:verbatim:";

/// `term` as it was before it was wrapped, if it is a wrapped literal.
pub fn original(term: &Term) -> Option<Term> {
    let Term::Literal(literal) = term else { return None };
    let datatype = NamedNode::new(literal.datatype().as_str().strip_prefix(PREFIX)?).ok()?;
    Some(Literal::new_typed_literal(literal.value(), datatype).into())
}
