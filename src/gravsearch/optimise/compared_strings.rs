//! Adds a triple for a string that a filter compares with, so that the store can look it up instead of scanning.
//!
//! ```text
//! before: ?name kb:valueHasString ?text . FILTER(?text = "Haller")
//! after:  ?name kb:valueHasString ?text . ?name kb:valueHasString "Haller" . FILTER(?text = "Haller")
//! ```
//!
//! This applies only to the outermost block. A nested block starts from bound variables, and scans nothing.

use oxrdf::vocab::{rdfs, xsd};

use crate::gravsearch::prequery::{Block, Predicate, Purpose, Statement, Step};
use crate::gravsearch::vocab::kb;
use crate::sparql::{Comparison, Expression, Node};

pub(super) fn look_up_compared_strings(mut block: Block) -> Block {
    let shortcuts: Vec<_> = block.filters.iter().filter_map(|filter| shortcut(filter, &block.steps)).collect();
    shortcuts.into_iter().for_each(|statement| block.add(statement));
    block
}

fn shortcut(filter: &Expression, steps: &[Step]) -> Option<Statement> {
    let Expression::Compare(left, Comparison::Equal, right) = filter else { return None };
    let (Expression::Node(text), Expression::Node(Node::Literal(string))) = (&**left, &**right) else { return None };
    steps.iter().find_map(|step| match step {
        // Other strings, such as a language, are shared by too many subjects to be a good start.
        Step::Statement(Statement { subject, predicate: Predicate::Explicit(Node::Iri(property)), object, .. })
            if object == text
                && string.datatype() == xsd::STRING
                && [kb::VALUE_HAS_STRING, rdfs::LABEL].contains(&property.as_ref()) =>
        {
            Some(Statement { purpose: Purpose::Shortcut, ..Statement::explicit(subject, property, string) })
        }
        _ => None,
    })
}
