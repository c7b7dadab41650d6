//! What has to hold for a resource, value or standoff tag to match at all: it is current, not deleted, and visible.
//!
//! Every block checks every node that it mentions. The checks therefore also apply inside `OPTIONAL` and negations,
//! where a hidden node must behave exactly like a missing one.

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
    // A node keeps the first check that it gets, so the cheap ones come first: those of nodes whose owner a statement
    // names.
    for statement @ query::Statement { subject, object, .. } in &source.statements {
        match (statement.kind, context.type_of(object)) {
            (StatementKind::Value, _) => block.check(object, || {
                let is_value = if leads_only_to_values(statement, context) { Vec::new() } else { is_value(object) };
                is_value.into_iter().chain(conditions.is_accessible(object, subject)).collect()
            }),
            (StatementKind::Link, _) => {
                let value = link_value(statement, context).into();
                block.check(&value, || {
                    let source = viewer.and_then(|_| conditions.standoff_link_source(statement, &value, context));
                    conditions.is_accessible(&value, subject).into_iter().chain(source).collect()
                });
            }
            // A tag needs no check if it is reached from a text, or from a tag that is checked. Two tags that only
            // point at each other are checked below, by type.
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
    // A filter or a sort key can read a value that only `BIND` names, so that value needs a check too. A resource can
    // be read only through a statement, which is checked above.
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

/// Builds the conditions for one viewer. Without a viewer, only deletion is checked.
pub(super) struct Conditions<'a> {
    pub viewer: Option<&'a Viewer>,
}

impl Conditions<'_> {
    /// A node's type may come from an annotation, or from a block that matches nothing, and so cannot be trusted. Each
    /// of these checks therefore also verifies that the node has that type.
    fn check_by_type(&self, node: &Node, context: &Context<'_>, block: &mut Block) {
        match context.type_of(node) {
            Some(Type::Resource(_)) => block.check(node, || self.resource(node)),
            Some(Type::Value(_)) => block.check(node, || vec![self.value_of_any_resource(node)]),
            Some(Type::Standoff(_)) => block.check(node, || vec![self.tag_of_any_text(node)]),
            Some(Type::ListNode) => {
                block.check(node, || vec![names_data(node), exists((node, rdf::TYPE, kb::LIST_NODE), [])]);
            }
            _ => {}
        }
    }

    /// `node` is neither deleted nor hidden. It is `resource`, or a value of it.
    ///
    /// `kb:isDeleted false` would say much the same, but a store might start from it and scan everything.
    pub fn is_accessible(&self, node: &Node, resource: &Node) -> Vec<Expression> {
        let not_deleted = Expression::NotExists(vec![Pattern::triple(node, kb::IS_DELETED, Literal::from(true))]);
        let restricted = self.viewer.filter(|viewer| !viewer.sees_everything);
        [not_deleted].into_iter().chain(restricted.map(|viewer| visibility::visible(node, resource, viewer))).collect()
    }

    /// Requires that a standoff link comes from a tag in a text that the viewer can see. DSP-API makes the link value
    /// of every standoff link public, so without this it would reveal what a hidden text links to. Gives `None` if
    /// `link` cannot match a standoff link.
    fn standoff_link_source(&self, link: &query::Statement, value: &Node, context: &Context<'_>) -> Option<Expression> {
        if let Node::Iri(property) = &link.predicate
            && !matched_properties(property, context).any(|(matched, _)| *matched == kb::HAS_STANDOFF_LINK_TO)
        {
            return None;
        }
        let (source, target) = (&link.subject, &link.object);
        let [property, text, tag] = ["textProperty", "linkingText", "linkTag"].map(|name| Node::from(generated(name)));
        let has_link_tag =
            exists((&text, kb::VALUE_HAS_STANDOFF, &tag), [exists((&tag, kb::STANDOFF_TAG_HAS_LINK, target), [])]);
        let has_linking_text =
            exists((source, property, &text), [has_link_tag].into_iter().chain(self.is_accessible(&text, source)));
        let is_other_link = Expression::NotExists(vec![Pattern::triple(source, kb::HAS_STANDOFF_LINK_TO_VALUE, value)]);
        Some(Expression::Or(vec![is_other_link, has_linking_text]))
    }

    fn resource(&self, resource: &Node) -> Vec<Expression> {
        [names_data(resource)].into_iter().chain(self.is_accessible(resource, resource)).collect()
    }

    /// Checks a value whose resource the block does not name, by finding that resource. An earlier version of a value
    /// belongs to the next version and not to a resource, so it fails.
    fn value_of_any_resource(&self, value: &Node) -> Expression {
        let owner = Node::from(generated("owner"));
        let is_resource = exists((&owner, kb::CREATION_DATE, generated("created")), []);
        let conditions = [vec![is_resource], self.resource(&owner), is_value(value), self.is_accessible(value, &owner)];
        exists((&owner, generated("ownerProperty"), value), conditions.into_iter().flatten())
    }

    /// Checks a standoff tag whose text the block does not name, by finding that text.
    fn tag_of_any_text(&self, tag: &Node) -> Expression {
        let text = Node::from(generated("text"));
        exists((&text, kb::VALUE_HAS_STANDOFF, tag), [self.value_of_any_resource(&text)])
    }
}

/// Whether `statement` leads from a text or one of its tags to a tag of that text. A variable as the property may also
/// lead to a resource that a tag links to.
fn stays_in_text(statement: &query::Statement) -> bool {
    [kb::VALUE_HAS_STANDOFF, kb::STANDOFF_TAG_HAS_START_PARENT, kb::STANDOFF_TAG_HAS_END_PARENT]
        .into_iter()
        .any(|property| statement.predicate == property.into())
}

/// Whether the object is sure to be a value. A variable, a foreign property or `kb:hasValue` may also lead to a
/// literal, a resource or a link value.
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
