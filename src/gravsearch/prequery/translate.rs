//! Walks the blocks of a query, and has the data model translate what is in them.
//!
//! Each block is translated independently. With state shared between blocks, a check that one `UNION` branch already
//! has could go missing from the next.

use super::matching::{Context, Matching};
use super::{Block, Group, Step, Test};
use crate::gravsearch::query::{self, Condition, Filter};
use crate::sparql::Expression;

pub(super) fn block(source: &query::Block, model: &dyn Matching, context: &Context<'_>) -> Block {
    let nested = |source| block(source, model, context);
    let mut block = model.statements(source, context);
    let binds = source.binds.iter().map(|(variable, iri)| Step::Values(variable.clone(), vec![iri.clone()]));
    block.steps.splice(..0, binds);

    for group in &source.groups {
        block.groups.push(match group {
            query::Group::Optional(source) => Group::Optional(nested(source)),
            query::Group::Union(branches) => Group::Union(branches.iter().map(nested).collect()),
            query::Group::Minus(source) => Group::Minus(nested(source)),
        });
    }
    for filter in &source.filters {
        match filter {
            Filter::Condition(source) => block = condition_test(source, &block, model, context).added_to(block),
            Filter::NotExists(source) => block.absent.push(nested(source)),
            call => add_call(call, &mut block, model, context),
        }
    }
    block
}

/// If the block binds all the arguments of a function, its patterns are joined into the block. Otherwise they must not
/// bind the arguments, and so go into a double negation, which is an `EXISTS`.
fn add_call(call: &Filter, block: &mut Block, model: &dyn Matching, context: &Context<'_>) {
    let matched = model.call(call, context);
    let mut unbound = call.arguments();
    unbound.retain(|variable| !block.binds(variable));
    if unbound.is_empty() {
        block.steps.extend(matched.steps);
        return block.filters.extend(matched.filters);
    }
    let statements = model.implied_statements(call, context.query);
    let mut tested = model.statements(&query::Block { statements, ..query::Block::default() }, context);
    tested.steps.extend(matched.steps);
    tested.filters.extend(matched.filters);
    block.filters.extend(unbound.into_iter().map(|variable| Expression::call("BOUND", variable)));
    block.absent.push(Block { absent: vec![tested], ..Block::default() });
}

/// The test for a `condition` that stands in `block`.
fn condition_test(condition: &Condition, block: &Block, model: &dyn Matching, context: &Context<'_>) -> Test {
    let each = |operands: &[Condition]| operands.iter().map(|it| condition_test(it, block, model, context)).collect();
    let single = match condition {
        Condition::And(operands) => return Test::all(each(operands)),
        Condition::Or(operands) => return Test::any(each(operands)),
        Condition::Property { property, iri } => Expression::equal(property, iri).into(),
        Condition::Compare { left, comparison, right } => model.compare(left, *comparison, right, context),
        Condition::Date { date, comparison, range } => model.date(date, *comparison, *range),
        Condition::ListLabel { value, label } => model.list_label(value, label),
        Condition::Language { text, comparison, language } => model.language(text, *comparison, language),
        Condition::Regex { text, pattern, flags } => {
            let (read, text) = model.content(text);
            let constants = [Some(pattern), flags.as_ref()].into_iter().flatten();
            let constants = constants.map(|constant| Expression::string(constant));
            let arguments = [text.into()].into_iter().chain(constants).collect();
            Test::new(Vec::from_iter(read), Expression::Call("REGEX", arguments))
        }
    };
    single.guarded_for(block)
}
