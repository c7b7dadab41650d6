//! Carries a literal through `TRIPLE` unchanged. `spareval` would turn `01` into `1`, but leaves a literal alone if it
//! does not know its datatype. So the datatype is masked on the way in, and unmasked in the triple term that comes out.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term};

/// With the space, a masked datatype is no valid IRI.
const MASK: &str = " masked ";

/// Masks the datatype of `literal`, unless it is a string.
pub fn mask(literal: &mut Literal) {
    if literal.language().is_none() && literal.datatype() != xsd::STRING {
        let datatype = NamedNode::new_unchecked([MASK, literal.datatype().as_str()].concat());
        *literal = Literal::new_typed_literal(literal.value(), datatype);
    }
}

pub fn unmask(literal: &mut Literal) {
    if let Some(datatype) = literal.datatype().as_str().strip_prefix(MASK) {
        *literal = Literal::new_typed_literal(literal.value(), NamedNode::new_unchecked(datatype));
    }
}

/// `term`, after `edit` has changed the literal that it is or ends with.
pub fn with_literal(mut term: Term, edit: fn(&mut Literal)) -> Term {
    let mut last = &mut term;
    while let Term::Triple(triple) = last {
        last = &mut triple.object;
    }
    if let Term::Literal(literal) = last {
        edit(literal);
    }
    term
}
