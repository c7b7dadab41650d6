//! What has to hold for a resource, value or standoff tag to match at all: it is current, not deleted, and visible.
//!
//! Every block checks all that it mentions. So the checks hold inside `OPTIONAL` and negations too, where
//! something hidden has to be as good as absent.

use oxrdf::Literal;
use oxrdf::vocab::rdf;

use super::patterns::{exists, link_value};
use super::statements::matched_properties;
use super::visibility;
use crate::gravsearch::Viewer;
use crate::gravsearch::ontology::PropertyKind;
use crate::gravsearch::prequery::{Block, Check, Context, generated};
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
                block.check(&value, || {
                    let mention = viewer.and_then(|_| conditions.mention(statement, &value, context));
                    conditions.live(&value, subject).into_iter().chain(mention).collect()
                });
            }
            // Tags that only point at each other vouch for none of them.
            (StatementKind::Plain, Some(Type::Standoff(_)))
                if stays_in_text(statement)
                    && (matches!(context.type_of(subject), Some(Type::Value(_))) || block.has_check(subject)) =>
            {
                block.check(object, Vec::new);
            }
            (StatementKind::ListNode, _) if object.as_variable().is_some() => {
                block.check(object, || vec![names_data(object)]);
            }
            _ => {}
        }
    }
    for statement in &source.statements {
        let has_object = !matches!(statement.kind, StatementKind::Class | StatementKind::ListNode);
        for node in [&statement.subject].into_iter().chain(has_object.then_some(&statement.object)) {
            conditions.check_by_type(node, context, &mut block);
        }
    }
    // A filter or a sort key can read a value that only `BIND` names. It takes a statement to read a resource.
    for (variable, _) in &source.binds {
        let node = &variable.into();
        if *variable == context.query.main_resource {
            block.check(node, || conditions.resource(node));
        } else if !matches!(context.type_of(node), Some(Type::Resource(_))) {
            conditions.check_by_type(node, context, &mut block);
        }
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
    /// A node has one type in the whole query, which may come from an annotation or from a block that matches nothing.
    /// So each of these checks also makes sure that the node is what its type says.
    fn check_by_type(&self, node: &Node, context: &Context<'_>, block: &mut Block) {
        match context.type_of(node) {
            Some(Type::Resource(_)) => block.check(node, || self.resource(node)),
            Some(Type::Value(_)) => block.check(node, || vec![self.stray_value(node)]),
            Some(Type::Standoff(_)) => block.check(node, || vec![self.stray_tag(node)]),
            Some(Type::ListNode) => {
                block.check(node, || vec![names_data(node), exists((node, rdf::TYPE, kb::LIST_NODE), [])]);
            }
            _ => {}
        }
    }

    /// `node` is neither deleted nor hidden. It is `resource`, or a value of it.
    ///
    /// `kb:isDeleted false` would say much the same, but a store might start from it and scan everything.
    fn live(&self, node: &Node, resource: &Node) -> Vec<Expression> {
        let not_deleted = Expression::NotExists(vec![Pattern::triple(node, kb::IS_DELETED, Literal::from(true))]);
        let restricted = self.viewer.filter(|viewer| !viewer.sees_everything);
        [not_deleted].into_iter().chain(restricted.map(|viewer| visibility::visible(node, resource, viewer))).collect()
    }

    /// If `value` is that of a standoff link, a live text of the link's source has a tag that points at its target.
    /// DSP-API makes every such link value public, whoever may see the text. `None` if `link` matches no such link.
    fn mention(&self, link: &query::Statement, value: &Node, context: &Context<'_>) -> Option<Expression> {
        if let Node::Iri(property) = &link.predicate
            && !matched_properties(property, context).any(|(matched, _)| *matched == kb::HAS_STANDOFF_LINK_TO)
        {
            return None;
        }
        let (source, target) = (&link.subject, &link.object);
        let [property, text, tag] = ["textProperty", "linkingText", "linkTag"].map(|name| Node::from(generated(name)));
        let points =
            exists((&text, kb::VALUE_HAS_STANDOFF, &tag), [exists((&tag, kb::STANDOFF_TAG_HAS_LINK, target), [])]);
        let is_mentioned = exists((source, property, &text), [points].into_iter().chain(self.live(&text, source)));
        let is_other_link = Expression::NotExists(vec![Pattern::triple(source, kb::HAS_STANDOFF_LINK_TO_VALUE, value)]);
        Some(Expression::Or(vec![is_other_link, is_mentioned]))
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

/// Whether `statement` leads from a text or one of its tags to a tag of that text. A variable as the property may also
/// lead to a resource that a tag links to.
fn stays_in_text(statement: &query::Statement) -> bool {
    [kb::VALUE_HAS_STANDOFF, kb::STANDOFF_TAG_HAS_START_PARENT, kb::STANDOFF_TAG_HAS_END_PARENT]
        .into_iter()
        .any(|property| statement.predicate == property.into())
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
