//! Where the match functions look in ordinary triples.

use oxrdf::vocab::rdfs;

use crate::gravsearch::prequery::{Block, Context, Predicate, Statement};
use crate::gravsearch::query::Filter;
use crate::sparql::Expression;

pub(super) fn call(call: &Filter, context: &Context<'_>) -> Block {
    let mut block = Block::default();
    let found = context.names.of_call("literal", call);
    let literal = match call {
        Filter::MatchText { text, .. } => text,
        Filter::MatchLabel { resource, .. } if context.query.inference => {
            block.add(Statement::new(resource, Predicate::Inferred(rdfs::LABEL.into()), &found));
            &found
        }
        Filter::MatchLabel { resource, .. } => {
            block.add(Statement::explicit(resource, rdfs::LABEL, &found));
            &found
        }
        Filter::MatchFulltext { resource, .. } => {
            block.add(Statement::explicit(resource, context.names.of_call("property", call), &found));
            &found
        }
        // Plain RDF has no standoff.
        _ => return Block { filters: vec![Expression::Or(Vec::new())], ..block },
    };
    block.filters.push(Expression::call("isLiteral", literal));
    block.filters.extend(call.terms().and_then(|terms| terms.test(literal)));
    block
}
