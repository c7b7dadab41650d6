//! Hides `||` and `IN` from Jena's optimiser. It would run the whole block once for each alternative, text query and
//! all, and so once for each combination of the alternatives of several filters.
//!
//! ```text
//! before: FILTER(?class IN (herb:Specimen, herb:TypeSpecimen))
//! after:  FILTER(COALESCE(?class IN (herb:Specimen, herb:TypeSpecimen)))
//! ```

use crate::sparql::{Expression, Pattern};

pub(super) fn keep_whole(patterns: &mut [Pattern]) {
    for pattern in patterns {
        match pattern {
            Pattern::Group(nested) | Pattern::Optional(nested) | Pattern::Minus(nested) => keep_whole(nested),
            Pattern::Union(branches) => branches.iter_mut().for_each(|branch| keep_whole(branch)),
            Pattern::Select(select) => keep_whole(&mut select.patterns),
            Pattern::Filter(condition) => hide(condition),
            _ => {}
        }
    }
}

fn hide(condition: &mut Expression) {
    match condition {
        Expression::And(operands) | Expression::Call("COALESCE", operands) => operands.iter_mut().for_each(hide),
        Expression::Exists(nested) | Expression::NotExists(nested) => keep_whole(nested),
        Expression::Or(_) | Expression::In(..) => *condition = Expression::call("COALESCE", condition.clone()),
        _ => {}
    }
}
