//! Drops the check of a node that the block directly around checks too.
//!
//! ```text
//! before: ?sheet a herb:Specimen . OPTIONAL { ?sheet herb:hasNote ?note . check(?note) check(?sheet) } check(?sheet)
//! after:  ?sheet a herb:Specimen . OPTIONAL { ?sheet herb:hasNote ?note . check(?note) } check(?sheet)
//! ```
//!
//! A check in a neighbouring block does not count, and neither does one further out: the block between
//! may bind the node in only some of its solutions.

use crate::gravsearch::prequery::Block;
use crate::sparql::Node;

pub(super) fn drop_repeated_checks(block: Block) -> Block {
    rewrite(block, &[])
}

fn rewrite(mut block: Block, outer: &[Node]) -> Block {
    let own: Vec<Node> = block.checks.iter().map(|check| check.node.clone()).collect();
    block.checks.retain(|check| !outer.contains(&check.node));
    block.map_nested(|nested, _| rewrite(nested, &own))
}
