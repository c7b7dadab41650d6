//! Keeps deferred checks where they are written. Jena pushes each filter down to the first place where all its
//! variables are bound, so these checks are given a variable that is never bound.
//!
//! ```text
//! before: FILTER NOT EXISTS { ?sheet kb:isDeleted true }
//! after:  FILTER(COALESCE(?__unbound, NOT EXISTS { ?sheet kb:isDeleted true }))
//! ```

use crate::gravsearch::prequery::{Block, generated};
use crate::sparql::Expression;

pub(super) fn prevent_pushdown(mut block: Block) -> Block {
    for check in block.checks.iter_mut().filter(|check| check.is_deferred && !check.conditions.is_empty()) {
        let all = Expression::And(std::mem::take(&mut check.conditions));
        check.conditions.push(Expression::coalesce(generated("unbound"), all));
    }
    block
}
