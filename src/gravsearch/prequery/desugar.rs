//! Desugars the match functions and `standoffLink` into the statements that they imply, so that those get the same
//! deletion and permission checks as any other statement.
//!
//! ```text
//! before: FILTER api:matchLabel(?sheet, "fern")
//! after:  FILTER api:matchLabel(?sheet, "fern") ?sheet a api:Resource .
//! ```
//!
//! A function may bind a variable that nothing else binds. If an `OPTIONAL` may have left the variable unbound, the
//! function must only test it, so no statement is added.

use std::borrow::Cow;

use oxrdf::Variable;

use super::matching::Matching;
use crate::gravsearch::query::{Block, Filter, Group, Query};

/// `query`, with the statements that its functions imply.
pub(super) fn with_implied_statements<'a>(query: &'a Query, model: &dyn Matching) -> Cow<'a, Query> {
    if query.block.all_filters().iter().all(|filter| filter.arguments().is_empty()) {
        return Cow::Borrowed(query);
    }
    let mut desugared = query.clone();
    desugar(&mut desugared.block, &[], query, model);
    Cow::Owned(desugared)
}

/// `outer` has what each block around this one may bind.
fn desugar(block: &mut Block, outer: &[&[Variable]], query: &Query, model: &dyn Matching) {
    let (possible, bound) = (possibly_bound(block), certainly_bound(block));
    let is_in_scope =
        |variable: &Variable| possible.contains(variable) || outer.iter().any(|scope| scope.contains(variable));
    let may_bind =
        |variable: &Variable| *variable == query.main_resource || bound.contains(variable) || !is_in_scope(variable);
    let calls = block.filters.iter().filter(|filter| filter.arguments().into_iter().all(may_bind));
    for statement in calls.flat_map(|call| model.implied_statements(call, query)) {
        if !block.statements.contains(&statement) {
            block.statements.push(statement);
        }
    }

    let possible = possibly_bound(block);
    let in_scope = [outer, &[&possible]].concat();
    for group in &mut block.groups {
        match group {
            Group::Optional(nested) => desugar(nested, &in_scope, query, model),
            Group::Union(branches) => branches.iter_mut().for_each(|branch| desugar(branch, &[], query, model)),
            Group::Minus(nested) => desugar(nested, &[], query, model),
        }
    }
    for filter in &mut block.filters {
        if let Filter::NotExists(nested) = filter {
            desugar(nested, &in_scope, query, model);
        }
    }
}

fn own_variables(block: &Block) -> Vec<Variable> {
    let ends = block.statements.iter().flat_map(|statement| [&statement.subject, &statement.object]);
    ends.filter_map(|end| end.as_variable()).chain(block.binds.iter().map(|(variable, _)| variable)).cloned().collect()
}

/// The variables that some solution of `block` binds.
fn possibly_bound(block: &Block) -> Vec<Variable> {
    let nested = block.groups.iter().filter(|group| !matches!(group, Group::Minus(_))).flat_map(Group::blocks);
    own_variables(block).into_iter().chain(nested.flat_map(possibly_bound)).collect()
}

/// The variables that every solution of `block` binds.
fn certainly_bound(block: &Block) -> Vec<Variable> {
    let mut variables = own_variables(block);
    for group in &block.groups {
        if let Group::Union(branches) = group {
            let shared = branches.iter().map(certainly_bound).reduce(|mut shared, next| {
                shared.retain(|variable| next.contains(variable));
                shared
            });
            variables.extend(shared.into_iter().flatten());
        }
    }
    variables
}
