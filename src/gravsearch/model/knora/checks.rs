//! What has to hold for a resource, value or standoff tag to match at all: it is current, not deleted, and visible.
//!
//! Every block checks all that it mentions. So the checks hold inside `OPTIONAL` and negations too, where
//! something hidden has to be as good as absent.

use oxrdf::Literal;
use oxrdf::vocab::rdf;

use super::statements::matched_properties;
use super::{link_value, visibility};
use crate::gravsearch::Viewer;
use crate::gravsearch::model::{Context, exists};
use crate::gravsearch::ontology::PropertyKind;
use crate::gravsearch::prequery::{Block, Check, generated};
use crate::gravsearch::query::{self, StatementKind, Type};
use crate::gravsearch::vocab::kb;
use crate::sparql::{Expression, Node, Pattern};
use crate::store::graphs::names_data;

/// The checks for all that the statements of `source` mention.
pub(super) fn of(source: &query::Block, viewer: Option<&Viewer>, context: &Context<'_>) -> Vec<Check> {
    let conditions = Conditions { viewer };
    let mut block = Block::default();
    // First what a statement ties to its owner, since a node keeps the first check that it gets.
    for statement @ query::Statement { subject, object, .. } in &source.statements {
        match (statement.kind, context.type_of(object)) {
            (StatementKind::Value, _) => block.check(object, || {
                let is_value = if leads_only_to_values(statement, context) { Vec::new() } else { is_value(object) };
                [is_value, conditions.live(object, subject)].concat()
            }),
            (StatementKind::Link, _) => {
                let value = link_value(statement, context).into();
                block.check(&value, || conditions.live(&value, subject));
            }
            // Tags that only point at each other vouch for none of them.
            (StatementKind::Plain, Some(Type::Standoff(_)))
                if !matches!(context.type_of(subject), Some(Type::Standoff(_))) || block.has_check(subject) =>
            {
                block.check(object, Vec::new);
            }
            _ => {}
        }
    }
    for statement in &source.statements {
        let object = (statement.kind != StatementKind::Class).then_some(&statement.object);
        for node in [&statement.subject].into_iter().chain(object) {
            match context.type_of(node) {
                Some(Type::Resource(_)) => block.check(node, || conditions.resource(node)),
                Some(Type::Value(_)) => block.check(node, || vec![conditions.stray_value(node)]),
                Some(Type::Standoff(_)) => block.check(node, || vec![conditions.stray_tag(node)]),
                Some(Type::ListNode) if node.as_variable().is_some() => block.check(node, || vec![names_data(node)]),
                _ => {}
            }
        }
    }
    for (main, _) in source.binds.iter().filter(|(variable, _)| *variable == context.query.main_resource) {
        block.check(&main.into(), || conditions.resource(&main.into()));
    }
    block.checks
}

/// The conditions for a `value` that is known to be one of `resource`.
pub(super) fn of_value(value: &Node, resource: &Node, viewer: Option<&Viewer>) -> Vec<Expression> {
    Conditions { viewer }.live(value, resource)
}

struct Conditions<'a> {
    viewer: Option<&'a Viewer>,
}

impl Conditions<'_> {
    /// `node` is neither deleted nor hidden. It is `resource`, or a value of it.
    ///
    /// `kb:isDeleted false` would say much the same, but a store might start from it and scan everything.
    fn live(&self, node: &Node, resource: &Node) -> Vec<Expression> {
        let not_deleted = Expression::NotExists(vec![Pattern::triple(node, kb::IS_DELETED, Literal::from(true))]);
        [not_deleted].into_iter().chain(self.viewer.map(|viewer| visibility::visible(node, resource, viewer))).collect()
    }

    fn resource(&self, resource: &Node) -> Vec<Expression> {
        [vec![names_data(resource)], self.live(resource, resource)].concat()
    }

    /// For a value whose resource the block does not name. An earlier version hangs on a value, not on a resource.
    fn stray_value(&self, value: &Node) -> Expression {
        let owner = Node::from(generated("owner"));
        let is_resource = exists((&owner, kb::CREATION_DATE, generated("created")), []);
        let conditions = [vec![is_resource], self.resource(&owner), is_value(value), self.live(value, &owner)];
        exists((&owner, generated("ownerProperty"), value), conditions.concat())
    }

    /// For a tag whose text the block does not name.
    fn stray_tag(&self, tag: &Node) -> Expression {
        let text = Node::from(generated("text"));
        exists((&text, kb::VALUE_HAS_STANDOFF, tag), [self.stray_value(&text)])
    }
}

/// A variable, a foreign property or `kb:hasValue` may also lead to a literal, a resource or a link value.
fn leads_only_to_values(statement: &query::Statement, context: &Context<'_>) -> bool {
    let Node::Iri(property) = &statement.predicate else { return false };
    let mut kinds = matched_properties(property, context).map(|(_, details)| details.kind).peekable();
    kinds.peek().is_some() && kinds.all(|kind| matches!(kind, PropertyKind::Value | PropertyKind::FileValue))
}

/// `node` is a value, and not a link value.
fn is_value(node: &Node) -> Vec<Expression> {
    vec![
        exists((node, kb::VALUE_CREATION_DATE, generated("created")), []),
        Expression::NotExists(vec![Pattern::triple(node, rdf::OBJECT, generated("target"))]),
    ]
}
