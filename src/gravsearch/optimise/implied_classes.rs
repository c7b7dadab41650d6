//! Drops the test for a class that another statement guarantees.
//!
//! ```text
//! before: ?sheet a herb:Specimen . ?sheet herb:collectedOn ?day .
//! after:  ?sheet herb:collectedOn ?day .
//! ```
//!
//! Only a statement that every solution matches is a guarantee: one of the same block, or of the block
//! directly around it. One inside an `OPTIONAL`, a `UNION` branch or a negation says nothing about the rest.

use oxrdf::NamedNode;

use crate::gravsearch::ontology::Ontology;
use crate::gravsearch::prequery::{Block, Purpose, Statement, Step};
use crate::sparql::Node;

type Proof = (Node, NamedNode);

pub(super) fn drop_implied_classes(block: Block, ontology: &Ontology) -> Block {
    rewrite(block, &[], ontology)
}

fn rewrite(mut block: Block, outer: &[Proof], ontology: &Ontology) -> Block {
    let own: Vec<Proof> = block.steps.iter().flat_map(proofs).cloned().collect();
    // Steps are removed one at a time, or two statements that imply each other would both go.
    for index in (0..block.steps.len()).rev() {
        if is_implied(index, &block.steps, outer, ontology) {
            block.steps.remove(index);
        }
    }
    block.map_nested(|nested, _| rewrite(nested, &own, ontology))
}

fn is_implied(index: usize, steps: &[Step], outer: &[Proof], ontology: &Ontology) -> bool {
    let Step::Statement(Statement { subject, purpose: Purpose::Class(class), .. }) = &steps[index] else {
        return false;
    };
    let others = || steps[..index].iter().chain(&steps[index + 1..]);
    let implies = |(node, known): &Proof| node == subject && ontology.classes.descends(known.as_str(), class.as_str());
    // The subject has to stay in the block: a `MINUS` that shares no variable removes nothing.
    let stays = others().filter_map(Step::ends).any(|(start, end)| start == subject || end == subject);
    stays && others().flat_map(proofs).chain(outer).any(implies)
}

fn proofs(step: &Step) -> &[Proof] {
    match step {
        Step::Statement(statement) => &statement.proves,
        _ => &[],
    }
}
