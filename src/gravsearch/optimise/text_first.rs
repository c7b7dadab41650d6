//! Moves text queries to the front of their block. There a store can start from the hits of its text index. Any later,
//! it has to test every row.
//!
//! ```text
//! before: ?sheet a herb:Specimen . ?sheet herb:hasNote ?note . ?note text:query "moss" .
//! after:  ?note text:query "moss" . ?sheet a herb:Specimen . ?sheet herb:hasNote ?note .
//! ```

use crate::gravsearch::prequery::Block;

pub(super) fn start_from_text(mut block: Block) -> Block {
    block.steps.sort_by_key(|step| !step.is_text_query());
    block.map_nested(|nested, _| start_from_text(nested))
}
