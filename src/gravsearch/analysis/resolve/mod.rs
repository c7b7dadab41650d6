//! Applies the rules that depend on types, and builds the [`Query`] that the later stages get.

mod condition;
mod output;
mod resolver;
mod statement;

use hashbrown::HashSet;
use oxrdf::vocab::xsd;

use super::check::NamedTree;
use super::tree::{self, Test};
use super::types::{Conclusion, Types};
use crate::gravsearch::diagnostic::{Diagnostic, Report};
use crate::gravsearch::query::{Block, Filter, Group, Query, Type};
use crate::sparql::Node;
use resolver::Resolver;

/// The query, unless it breaks a rule.
pub(super) fn resolve(named: &NamedTree<'_>, types: &Types, report: &mut Report) -> Option<Query> {
    let resolver = Resolver::new(named, types);
    let main = named.main_resource()?;
    report.keep(resolver.check_main_resource(main));
    let block = resolver.block(&named.tree.block, report);
    let construct = resolver.construct(report);
    let order_by = named.tree.order_by.iter().filter_map(|key| report.keep(resolver.sort_key(key, main))).collect();
    resolver.warn_of_unbound_operands(report);
    let typed = |(id, conclusion): (usize, &Conclusion)| {
        let of = if resolver.is_label[id] { Type::Literal(xsd::STRING.into()) } else { conclusion.of.clone() };
        (named.names[id].node.clone(), of)
    };
    let query = Query {
        schema: named.schema,
        main_resource: report.keep(resolver.variable(main))?,
        construct,
        block,
        order_by,
        page: named.tree.page,
        inference: named.uses_inference(),
        types: types.iter().map(typed).collect(),
    };
    (!report.has_errors()).then_some(query)
}

impl<'a> Resolver<'a> {
    fn block(&self, written: &'a tree::Block, report: &mut Report) -> Block {
        let mut block = Block::default();
        for bind in &written.binds {
            if let (Node::Variable(variable), Node::Iri(iri)) =
                (self.named.node(bind.variable), self.named.node(bind.value))
            {
                block.binds.push((variable.clone(), iri.clone()));
            }
        }
        let mut seen = HashSet::new();
        for statement in self.named.patterns(written).filter(|statement| seen.insert(statement.ids())) {
            if let Some(kind) = report.keep(self.kind(statement)) {
                self.add_statement(&mut block, statement, kind);
            }
        }
        for group in &written.groups {
            block.groups.push(match group {
                tree::Group::Optional(inner) => Group::Optional(self.block(inner, report)),
                tree::Group::Minus(inner) => Group::Minus(self.block(inner, report)),
                tree::Group::Union(branches) => Group::Union(branches.iter().map(|b| self.block(b, report)).collect()),
            });
        }
        block.filters = written.filters.iter().filter_map(|filter| self.filter(filter, report)).collect();
        block
    }

    fn filter(&self, filter: &'a tree::Filter, report: &mut Report) -> Option<Filter> {
        match filter {
            tree::Filter::NotExists(block) => Some(Filter::NotExists(self.block(block, report))),
            tree::Filter::Test(test) => report.keep(self.condition(test)).map(Filter::Condition),
            tree::Filter::Call(call) => report.keep(self.call(call)),
        }
    }

    fn warn_of_unbound_operands(&self, report: &mut Report) {
        let operands = self.named.blocks.iter().flat_map(|(block, _)| block.tests()).flat_map(Test::operands);
        for term in operands.filter(|&term| self.named.variable(term).is_some() && !self.is_bound[term.id]) {
            let message = format!("{} is in no statement, so this condition never holds", self.named.text(term));
            report.add(self.named.with_nearest_variable(Diagnostic::warning(term.span, message), term));
        }
    }
}
