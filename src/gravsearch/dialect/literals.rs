//! Undoes what a store does to the spelling of a literal, so that a response is the same from every store.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, Term, Triple};

use crate::store::Dialect;

/// TDB2 keeps a decimal's value and not its digits, and gives a whole one back with `.0` after it. Other stores that
/// keep only the value give the shortest spelling.
pub fn respell(triples: &mut [Triple], dialect: Dialect) {
    for triple in triples.iter_mut().filter(|_| dialect == Dialect::Fuseki) {
        if let Term::Literal(decimal) = &mut triple.object
            && decimal.datatype() == xsd::DECIMAL
            && let Some(whole) = decimal.value().strip_suffix(".0").filter(|whole| !whole.is_empty())
        {
            *decimal = Literal::new_typed_literal(whole, xsd::DECIMAL);
        }
    }
}
