//! The statements that the match functions and `standoffLink` imply. Written out, they get the same checks as any other.
//!
//! ```text
//! before: FILTER api:matchLabel(?sheet, "fern")
//! after:  FILTER api:matchLabel(?sheet, "fern") ?sheet a api:Resource .
//! ```
//!
//! A function binds a variable that nothing else does. It only tests one that an `OPTIONAL` may have left unbound.

use oxrdf::Variable;

use super::matching::Matching;
use crate::gravsearch::query::{Block, Filter, Group, Query};

/// `query`, with the statements that its functions imply.
pub(super) fn with_implied_statements(query: &Query, model: &dyn Matching) -> Query {
    let mut written = query.clone();
    write_out(&mut written.block, &[], query, model);
    written
}

/// `outer` is what the blocks around this one may bind.
fn write_out(block: &mut Block, outer: &[Variable], query: &Query, model: &dyn Matching) {
    let in_scope = [outer.to_vec(), possible(block)].concat();
    let bound = certain(block);
    let may_bind = |variable: &Variable| {
        *variable == query.main_resource || bound.contains(variable) || !in_scope.contains(variable)
    };
    let calls = block.filters.iter().filter(|filter| filter.arguments().into_iter().all(may_bind));
    for statement in calls.flat_map(|call| model.implied_statements(call, query)) {
        if !block.statements.contains(&statement) {
            block.statements.push(statement);
        }
    }

    let in_scope = [outer.to_vec(), possible(block)].concat();
    for group in &mut block.groups {
        match group {
            Group::Optional(nested) => write_out(nested, &in_scope, query, model),
            Group::Union(branches) => branches.iter_mut().for_each(|branch| write_out(branch, &[], query, model)),
            Group::Minus(nested) => write_out(nested, &[], query, model),
        }
    }
    for filter in &mut block.filters {
        if let Filter::NotExists(nested) = filter {
            write_out(nested, &in_scope, query, model);
        }
    }
}

fn own(block: &Block) -> Vec<Variable> {
    let ends = block.statements.iter().flat_map(|statement| [&statement.subject, &statement.object]);
    ends.filter_map(|end| end.as_variable()).chain(block.binds.iter().map(|(variable, _)| variable)).cloned().collect()
}

/// The variables that some solution of `block` binds.
fn possible(block: &Block) -> Vec<Variable> {
    let nested = block.groups.iter().flat_map(|group| match group {
        Group::Optional(nested) => std::slice::from_ref(nested),
        Group::Union(branches) => branches,
        Group::Minus(_) => &[],
    });
    own(block).into_iter().chain(nested.flat_map(possible)).collect()
}

/// The variables that every solution of `block` binds.
fn certain(block: &Block) -> Vec<Variable> {
    let mut variables = own(block);
    for group in &block.groups {
        if let Group::Union(branches) = group {
            let shared = branches.iter().map(certain).reduce(|mut shared, next| {
                shared.retain(|variable| next.contains(variable));
                shared
            });
            variables.extend(shared.into_iter().flatten());
        }
    }
    variables
}
