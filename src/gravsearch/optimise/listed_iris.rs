//! Turns a filter that compares a variable with IRIs into a `VALUES`, which a store can start from.
//!
//! ```text
//! before: ?letter ?role ?person . FILTER(?role = beol:hasAuthor || ?role = beol:hasRecipient)
//! after:  ?letter ?role ?person . VALUES ?role { beol:hasAuthor beol:hasRecipient }
//! ```

use oxrdf::{NamedNode, Variable};

use crate::gravsearch::prequery::{Block, Step};
use crate::sparql::{Comparison, Expression, Node};

pub(super) fn list_compared_iris(mut block: Block) -> Block {
    for filter in std::mem::take(&mut block.filters) {
        // If the block leaves the variable unbound, the filter fails, whereas `VALUES` would bind it.
        match listed(&filter).filter(|(variable, _)| block.binds(variable)) {
            Some((variable, iris)) => block.steps.push(Step::Values(variable.clone(), iris)),
            None => block.filters.push(filter),
        }
    }
    block.map_nested(|nested, _| list_compared_iris(nested))
}

/// The variable and the IRIs, if `filter` has the form `?variable = <a> || ?variable = <b> || …`.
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
