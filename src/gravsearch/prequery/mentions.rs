//! Finds the variables that a part of a prequery uses, which tells what other parts can be left out.

use hashbrown::HashSet;
use oxrdf::Variable;

use super::{Block, Group, Step};
use crate::sparql::{Expression, Node, Pattern};

/// The variables that some expressions and blocks mention, at any depth.
#[derive(Debug, Default)]
pub struct Mentions<'a>(pub HashSet<&'a Variable>);

impl<'a> Mentions<'a> {
    /// Adds the variables of `expression`.
    pub fn expression(&mut self, expression: &'a Expression) {
        match expression {
            Expression::Node(node) => self.nodes([node]),
            Expression::And(operands) | Expression::Or(operands) | Expression::Call(_, operands) => {
                operands.iter().for_each(|operand| self.expression(operand));
            }
            Expression::Not(operand) | Expression::Cast(_, operand) | Expression::Aggregate(_, operand) => {
                self.expression(operand);
            }
            Expression::Compare(left, _, right) | Expression::Add(left, right) | Expression::Subtract(left, right) => {
                [left, right].into_iter().for_each(|side| self.expression(side));
            }
            Expression::In(left, list) => list.iter().chain([&**left]).for_each(|it| self.expression(it)),
            Expression::Exists(patterns) | Expression::NotExists(patterns) => self.patterns(patterns),
        }
    }

    fn patterns(&mut self, patterns: &'a [Pattern]) {
        for pattern in patterns {
            match pattern {
                Pattern::Triple(triple) => self.nodes([&triple.subject, &triple.predicate, &triple.object]),
                Pattern::Path(start, _, end) => self.nodes([start, end]),
                Pattern::Collection(subject, _, members) => self.nodes(members.iter().chain([subject])),
                Pattern::Group(nested) | Pattern::Optional(nested) | Pattern::Minus(nested) => self.patterns(nested),
                Pattern::Union(branches) => branches.iter().for_each(|branch| self.patterns(branch)),
                Pattern::Graph(name, nested) => {
                    self.nodes([name]);
                    self.patterns(nested);
                }
                Pattern::Filter(condition) => self.expression(condition),
                Pattern::Bind(expression, variable) => {
                    self.expression(expression);
                    self.0.insert(variable);
                }
                Pattern::Values(variables, _) => self.0.extend(variables),
                Pattern::Select(select) => self.patterns(&select.patterns),
            }
        }
    }

    fn nodes(&mut self, nodes: impl IntoIterator<Item = &'a Node>) {
        self.0.extend(nodes.into_iter().filter_map(Node::as_variable));
    }

    /// Adds the variables of the filters and negations of `block`. Its checks look only at what its steps bind.
    fn conditions(&mut self, block: &'a Block) {
        block.filters.iter().for_each(|filter| self.expression(filter));
        block.absent.iter().for_each(|negated| self.block(negated));
    }

    fn block(&mut self, block: &'a Block) {
        self.0.extend(block.steps.iter().flat_map(Step::variables));
        self.conditions(block);
        for group in &block.groups {
            match group {
                Group::Optional(nested) | Group::Minus(nested) => self.block(nested),
                Group::Union(branches) => branches.iter().for_each(|branch| self.block(branch)),
            }
        }
    }
}

impl Block {
    /// Whether the nested blocks are all `OPTIONAL`, and bind nothing that a condition or one of `keys` uses. Such
    /// blocks affect neither which main resources match nor their order.
    pub fn has_only_idle_groups<'a>(&'a self, keys: impl IntoIterator<Item = &'a Expression>) -> bool {
        let (mut used, mut optional) = (Mentions::default(), Mentions::default());
        used.conditions(self);
        keys.into_iter().for_each(|key| used.expression(key));
        for group in &self.groups {
            let Group::Optional(nested) = group else { return false };
            optional.block(nested);
        }
        used.0.iter().all(|variable| !optional.0.contains(variable) || self.binds(variable))
    }
}
