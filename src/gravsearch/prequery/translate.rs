//! Walks the blocks of a query, and has the data model translate what is in them.
//!
//! Each block is translated by itself, so none can lack a pattern because another one has it.

use super::{Block, Group, Step, condition};
use crate::gravsearch::model::{Context, Matching};
use crate::gravsearch::query::{self, Filter};
use crate::{Error, Result};

pub(super) fn block(source: &query::Block, model: &dyn Matching, context: &Context<'_>) -> Result<Block> {
    let nested = |source| block(source, model, context);
    let mut block = model.statements(source, context);
    let binds = source.binds.iter().map(|(variable, iri)| Step::Values(variable.clone(), vec![iri.clone()]));
    block.steps.splice(..0, binds);

    for group in &source.groups {
        block.groups.push(match group {
            query::Group::Optional(source) => Group::Optional(nested(source)?),
            query::Group::Union(branches) => Group::Union(branches.iter().map(nested).collect::<Result<_>>()?),
            query::Group::Minus(source) => Group::Minus(nested(source)?),
        });
    }
    for filter in &source.filters {
        match filter {
            Filter::Condition(source) => block = condition::test(source, &block, model, context).added_to(block),
            Filter::NotExists(source) => block.absent.push(nested(source)?),
            _ => return Err(Error::unsupported("the match functions and standoffLink are not supported")),
        }
    }
    Ok(block)
}
