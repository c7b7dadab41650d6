//! Keeps deferred checks where they are written. Jena moves each filter up to the first place where its variables are
//! bound, so these are given one that never is.
//!
//! ```text
//! before: FILTER NOT EXISTS { ?sheet kb:isDeleted true }
//! after:  FILTER(COALESCE(?__unbound, NOT EXISTS { ?sheet kb:isDeleted true }))
//! ```

use crate::gravsearch::prequery::{Block, generated};
use crate::sparql::Expression;

pub(super) fn held_back(mut block: Block) -> Block {
    for check in block.checks.iter_mut().filter(|check| check.is_deferred && !check.conditions.is_empty()) {
        let all = Expression::And(std::mem::take(&mut check.conditions));
        check.conditions.push(Expression::Call("COALESCE", vec![generated("unbound").into(), all]));
    }
    block
}
