//! Moves the deletion and permission checks behind the query's own conditions. Each check costs a look-up and
//! seldom rules anything out, so it is best spent on the rows that are left.
//!
//! ```text
//! before: ?sheet herb:sheetCount ?n . check(?n) check(?sheet) FILTER(?n > 2)
//! after:  ?sheet herb:sheetCount ?n . FILTER(?n > 2) check(?n) check(?sheet)
//! ```

use crate::gravsearch::prequery::{Block, Step};

pub(super) fn defer_checks(mut block: Block) -> Block {
    block.checks.iter_mut().for_each(|check| check.is_deferred = true);
    for step in &mut block.steps {
        if let Step::Union(_, branches) = step {
            *branches = std::mem::take(branches).into_iter().map(defer_checks).collect();
        }
    }
    block.map_nested(|nested, _| defer_checks(nested))
}
