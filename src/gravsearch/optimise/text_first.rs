//! Moves text queries to the front of their block. A store can start from the hits of its text index, but to come to
//! a text query later is to test every row.
//!
//! ```text
//! before: ?sheet a herb:Specimen . ?sheet herb:hasNote ?note . ?note text:query "moss" .
//! after:  ?note text:query "moss" . ?sheet a herb:Specimen . ?sheet herb:hasNote ?note .
//! ```

use crate::gravsearch::ontology::Ontology;
use crate::gravsearch::prequery::Block;

pub(super) fn start_from_text(block: Block, _: &Ontology) -> Block {
    rewrite(block)
}

fn rewrite(mut block: Block) -> Block {
    block.steps.sort_by_key(|step| !step.is_text_query());
    block.map_nested(|nested, _| rewrite(nested))
}
