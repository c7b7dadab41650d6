//! Turns a filter that lists the IRIs a variable may be into a list that a store can start from.
//!
//! ```text
//! before: ?letter ?role ?person . FILTER(?role = beol:hasAuthor || ?role = beol:hasRecipient)
//! after:  ?letter ?role ?person . VALUES ?role { beol:hasAuthor beol:hasRecipient }
//! ```

use oxrdf::{NamedNode, Variable};

use crate::gravsearch::ontology::Ontology;
use crate::gravsearch::prequery::{Block, Step};
use crate::sparql::{Comparison, Expression, Node};

pub(super) fn list_compared_iris(block: Block, _: &Ontology) -> Block {
    rewrite(block)
}

fn rewrite(mut block: Block) -> Block {
    for filter in std::mem::take(&mut block.filters) {
        // A list would bind a variable that the block leaves unbound, where the filter fails.
        match listed(&filter).filter(|(variable, _)| block.binds(variable)) {
            Some((variable, iris)) => block.steps.push(Step::Values(variable.clone(), iris)),
            None => block.filters.push(filter),
        }
    }
    block.map_nested(|nested, _| rewrite(nested))
}

/// The variable and the IRIs, if all that `filter` says is that the one is among the others.
fn listed(filter: &Expression) -> Option<(&Variable, Vec<NamedNode>)> {
    match filter {
        Expression::Compare(left, Comparison::Equal, right) => match (&**left, &**right) {
            (Expression::Node(Node::Variable(variable)), Expression::Node(Node::Iri(iri))) => {
                Some((variable, vec![iri.clone()]))
            }
            _ => None,
        },
        Expression::Or(operands) => {
            let (variables, iris): (Vec<_>, Vec<_>) = operands.iter().map(listed).collect::<Option<_>>()?;
            let variable = *variables.first()?;
            variables.iter().all(|other| *other == variable).then(|| (variable, iris.concat()))
        }
        _ => None,
    }
}
