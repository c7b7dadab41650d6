//! Hides `||` and `IN` from Jena's optimiser, which would expand them into a union. It would then run the whole block,
//! with its text query, once for each combination of the alternatives of all filters.
//!
//! ```text
//! before: FILTER(?class IN (herb:Specimen, herb:TypeSpecimen))
//! after:  FILTER(COALESCE(?class IN (herb:Specimen, herb:TypeSpecimen)))
//! ```

use crate::sparql::{Expression, Pattern};

pub(super) fn prevent_expansion(patterns: &mut [Pattern]) {
    for pattern in patterns {
        match pattern {
            Pattern::Group(nested) | Pattern::Optional(nested) | Pattern::Minus(nested) => prevent_expansion(nested),
            Pattern::Union(branches) => branches.iter_mut().for_each(|branch| prevent_expansion(branch)),
            Pattern::Select(select) => prevent_expansion(&mut select.patterns),
            Pattern::Filter(condition) => wrap(condition),
            _ => {}
        }
    }
}

fn wrap(condition: &mut Expression) {
    match condition {
        Expression::And(operands) | Expression::Call("COALESCE", operands) => operands.iter_mut().for_each(wrap),
        Expression::Exists(nested) | Expression::NotExists(nested) => prevent_expansion(nested),
        Expression::Or(_) | Expression::In(..) => *condition = Expression::call("COALESCE", condition.clone()),
        _ => {}
    }
}
